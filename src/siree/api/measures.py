"""Turns the measures that a user sets against the nodes' influence into a score for each node."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from siree.api.model import SIR
from siree.api.node_columns import as_mapping_if_view, is_mapping, is_missing
from siree.api.remarks import remark
from siree.api.user_strategy import load_function, names_function, users_code
from siree.core.errors import InputError
from siree.core.network import Network, locate
from siree.core.pairs import Floats
from siree.files.nodes import node_attribute, read_node_table
from siree.files.read import is_path
from siree.files.tables.frames import is_frame
from siree.files.weights import as_numbers
from siree.planning.centrality.measures import MEASURES


def scores_of(network: Network, model: SIR, measures: Any) -> dict[str, Floats]:
    """From a mapping of names to measures, a list of measures, or a single one."""
    if isinstance(measures, Mapping):
        named = [(str(name), measure) for name, measure in measures.items()]
    elif isinstance(measures, list | tuple | set):
        named = [("", measure) for measure in measures]
    else:
        named = [("", measures)]
    scores = {}
    for given_name, measure in named:
        columns = _columns(network, model, given_name, as_mapping_if_view(measure))
        for own_name, cells in columns.items():
            name = given_name or own_name
            if given_name and len(columns) > 1:
                name += f" {own_name}"
            if name in scores:
                raise InputError(f"two measures are called {name}")
            scores[name] = _numbers(network, name, cells)
    return scores


def _columns(network: Network, model: SIR, name: str, measure: Any) -> dict[str, Any]:
    """The scores by node, under the measure's own name. A table can hold several measures."""
    if isinstance(measure, str) and measure.lower() in MEASURES:
        return {measure.lower(): MEASURES[measure.lower()](network)}
    if isinstance(measure, str) and names_function(measure):
        function = load_function(measure, role="measure")
        return {measure: _call(network, model, name or measure, function)}
    if is_frame(measure) or (is_path(measure) and Path(measure).exists()):
        table = read_node_table(measure)
        remark(table.name, (), table.doubts_in(network))
        bare = Network(network.labels, network.pairs)  # whose own attributes fill no gaps
        return {column: node_attribute(bare, table, column) for column in table.attributes}
    if is_mapping(measure):
        return {"scores": _by_node(network, name or "scores", measure)}
    if callable(measure):
        own_name = getattr(measure, "__name__", "function")
        return {own_name: _call(network, model, name or own_name, measure)}
    raise InputError(
        f"a measure must be one of {', '.join(MEASURES)}, a function such as mine.py:score, or "
        f"a table of scores that exists, not {measure!r:.60}"
    )


def _call(network: Network, model: SIR, name: str, function: Any) -> list[Any]:
    graph = network.to_networkx()
    with users_code(f"the measure {name} failed"):
        scores = as_mapping_if_view(function(graph, model))
    if not is_mapping(scores):
        raise InputError(f"the measure {name} must map each node to a number, not {scores!r:.60}")
    return _by_node(network, name, scores)


def _by_node(network: Network, name: str, scores: Any) -> list[Any]:
    entries = dict(scores.items())
    nodes = locate(network, entries, f"the measure {name}: node")
    by_position = dict(zip(nodes.tolist(), entries.values(), strict=True))
    if len(by_position) < len(scores):
        raise InputError(f"the measure {name} lists a node twice")
    return [by_position.get(node) for node in range(network.number_of_nodes())]


def _numbers(network: Network, name: str, cells: Any) -> Floats:
    numbers = as_numbers(cells)
    if np.isnan(numbers).any():
        node = int(np.isnan(numbers).argmax())
        has = "no score" if is_missing(cells[node]) else f"{cells[node]!r}, which is not a number"
        raise InputError(f"the measure {name}: node {network.labels[node]!r} has {has}")
    return numbers

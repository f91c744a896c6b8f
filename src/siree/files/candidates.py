"""Reads a list of nodes or of pairs: the candidates for a plan, or a plan itself."""

import contextlib
import re
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from siree.core.absent_edges import weighting_of_new
from siree.core.attributes import Column, Columns, SparseColumns, column_named
from siree.core.errors import InputError
from siree.core.model import labels_of
from siree.core.network import Network, locate
from siree.core.node_table import find_nodes
from siree.core.pairs import Floats, Indices, as_pairs
from siree.files import convert
from siree.files.links import arcs
from siree.files.listing import Listing, weight_among
from siree.files.nodes import read_node_list
from siree.files.options import Options
from siree.files.read import is_path, list_source, open_source
from siree.files.tables.frames import is_frame
from siree.files.text.contents import Source
from siree.files.weights import as_numbers, blanks, link_weights
from siree.files.writing.escape import unguard

Describe = Callable[[int], str]  # a row, as a message names it

_ONLY_A_HEADER = re.compile(
    rb"[^\r\n]*\b(source[^\w\r\n]+target|from[^\w\r\n]+to)\b[^\r\n]*\s*", re.I
)


class ListedItems(NamedTuple):
    name: str  # what messages call the list
    items: Indices  # positions of nodes, as listed: with any repeats, loops and existing edges
    weights: Floats | None  # counts if the network's weights are contacts, and else probabilities
    costs: Floats | None
    notes: list[str]
    doubts: list[str]


def read_items(
    given: Any,
    network: Network,
    *,
    ends: int,
    name: str = "candidates",
    new_weight: float | None = None,
    cost_column: str | None = None,
) -> ListedItems:
    """From a path, a table, a graph, a mapping or a list. `ends` is 1 for nodes and 2 for pairs.

    Messages call a file by its path, and anything else by `name`.

    Weights are read only if there is a `new_weight`, which is that of a row that states none, and
    only if the network has weights too. They are None if no row states one.
    """
    name = str(given) if is_path(given) else name
    is_table = is_path(given) or hasattr(given, "columns")
    if ends == 1:
        return _read_nodes(name, given, network, cost_column, is_table=is_table)
    options = Options(
        directed=network.directed,
        weights=None if new_weight is None else weighting_of_new(network),
        cost_column=cost_column,
        keep_zeros=True,
    )
    if is_table or convert.is_networkx(given) or convert.is_igraph(given):
        return _read_pairs(name, given, network, options, wants_weights=new_weight is not None)
    return _read_rows(name, _rows_of(name, given), network, options, new_weight)


def _read_nodes(
    name: str, given: Any, network: Network, cost_column: str | None, *, is_table: bool
) -> ListedItems:
    if not is_table:
        nodes = locate(network, labels_of(name, given), f"{name}: node")
        return ListedItems(name, nodes, None, None, [], [])
    options = Options(cost_column=cost_column, known_labels=set(map(str, network.labels)))
    labels, lines, columns, doubts = read_node_list(given, options, name)
    nodes = _positions(network, labels_of(name, labels), is_our_output="rank" in columns)
    if (nodes < 0).any():
        label = labels[nodes.argmin()]
        raise InputError(f"{name}: node {label!r} is not a node of the network")
    place = "line" if is_path(given) else "row"
    costs = _costs(name, columns, cost_column, lambda k: f"{place} {lines[k]} ({labels[k]!r})")
    return ListedItems(name, nodes, None, costs, [], doubts)


def _read_pairs(
    name: str, given: Any, network: Network, options: Options, *, wants_weights: bool
) -> ListedItems:
    """From a table or a graph."""
    options = replace(options, known_labels=set(map(str, network.labels)))
    source, listing = _listing(name, given, options, network)
    nodes = _positions(network, listing.labels, is_our_output="rank" in listing.link_values)
    if (unknown := nodes[listing.links] < 0).any():
        link, end = divmod(int(unknown.argmax()), 2)
        place = "" if listing.lines is None else f", {listing.place} {listing.lines[link]}"
        label = listing.labels[listing.links[link, end]]
        raise InputError(f"{source.name}{place}: node {label!r} is not a node of the network")
    read, weights = f"read {listing.kind}", None
    if listing.weight is not None and options.weights:
        weights, meaning = link_weights(source, listing)
        read += f", {meaning}"
    elif listing.weight is not None and wants_weights:
        ignored = f"weights ({listing.weight!r}) were ignored: they count only with --weights"
        source.notes.append(ignored)
    costs = _costs(source.name, listing.link_values, options.cost_column, listing.describe)
    links, rows = arcs(listing) if network.directed else (listing.links, None)
    if rows is not None:
        weights, costs = (None if values is None else values[rows] for values in (weights, costs))
    return ListedItems(name, nodes[links], weights, costs, [read, *source.notes], source.doubts)


def _listing(name: str, given: Any, options: Options, network: Network) -> tuple[Source, Listing]:
    """If a column has the same name as the network's weights, it holds the weights here too."""
    source, held = open_source(given, options, name)
    if _has_no_rows(source, held):
        columns: Columns = {} if options.cost_column is None else {str(options.cost_column): []}
        empty = Listing(kind="an empty list", labels=[], links=as_pairs([]), link_values=columns)
        return source, empty
    if (shared := _shared_weight_name(network, options)) is not None:
        told = replace(options, weight_column=shared)
        trial = replace(source, options=told, notes=[*source.notes], doubts=[*source.doubts])
        with contextlib.suppress(InputError):  # any other fault is met again below
            if (listing := list_source(trial, held, is_file=is_path(given))).weight is not None:
                return trial, listing
    return source, list_source(source, held, is_file=is_path(given))


def _has_no_rows(source: Source, held: Any) -> bool:
    if is_frame(held):
        return len(held) == 0 and held.shape[1] >= 2
    return len(source.data) < 2000 and bool(_ONLY_A_HEADER.fullmatch(source.data))


def _shared_weight_name(network: Network, options: Options) -> str | None:
    name = network.attributes.weight
    if name is None or network.weights is None or options.weights is None:
        return None
    is_cost = options.cost_column is not None and column_named([name], options.cost_column)
    return None if is_cost else name


def _positions(network: Network, labels: Sequence[Hashable], *, is_our_output: bool) -> Indices:
    """The node of each label, or -1. Our own files guard a label that could pass for a formula."""
    if is_our_output:
        labels = [unguard(x) if isinstance(x, str) and x[:1] == "'" else x for x in labels]
    nodes = find_nodes(network, labels)
    if (nodes < 0).any():  # reading a cell strips its spaces
        by_text = {str(label).strip(): node for node, label in enumerate(network.labels)}
        for row in np.flatnonzero(nodes < 0).tolist():
            text = str(labels[row])
            nodes[row] = by_text.get(text, by_text.get(unguard(text).strip(), -1))
    return nodes


def _costs(name: str, columns: Columns, wanted: object, describe: Describe) -> Floats | None:
    if wanted is None or (column := column_named(columns, wanted)) is None:
        return None
    cells: Column = columns[column]
    costs = as_numbers(cells)
    if (bad := ~(np.isfinite(costs) & (costs >= 0))).any():
        row = int(bad.argmax())
        if blanks(cells, costs)[row]:
            raise InputError(f"{name}: {describe(row)} has no cost in {column!r}")
        raise InputError(
            f"{name}: {describe(row)} has the cost {str(cells[row])[:40]!r}, which is not a plain "
            "number of 0 or more"
        )
    return costs


def _rows_of(name: str, given: Any) -> list[Any]:
    """Pairs of labels, each of which may have a weight or a dictionary of attributes after it."""
    if isinstance(given, dict) and all(isinstance(key, tuple) for key in given):
        given = [(*pair, weight) for pair, weight in given.items()]
    elif not isinstance(given, Iterable):
        raise InputError(f"{name} must be a list of pairs, a table or a path, not {given!r}")
    rows = given.tolist() if isinstance(given, np.ndarray) else convert.rows_of(given)
    kinds = set(map(type, rows))
    unfit = {kind for kind in kinds if issubclass(kind, str) or not issubclass(kind, Collection)}
    if unfit or not set(map(len, rows)) <= {2, 3}:
        row = next(row for row in rows if type(row) in unfit or len(row) not in (2, 3))
        raise InputError(f"{name}: each edge must be a pair of labels, not {row!r}")
    if isinstance(given, np.ndarray) and given.dtype.kind == "f":  # its weights made the ids floats
        return [[int(x) if x.is_integer() else x for x in row[:2]] + row[2:] for row in rows]
    return rows if kinds <= {tuple, list} else list(map(tuple, rows))


def _read_rows(
    name: str, rows: list[Any], network: Network, options: Options, new_weight: float | None
) -> ListedItems:
    ends = [end for row in rows for end in (row[0], row[1])]
    pairs = as_pairs(locate(network, ends, f"{name}: node"))
    columns = SparseColumns(rows=len(rows))
    for number, row in enumerate(rows):
        if len(row) == 3:
            columns.put(number, row[2] if isinstance(row[2], Mapping) else {"column 3": row[2]})
    costs = _costs(name, columns, options.cost_column, lambda k: repr(tuple(rows[k][:2])))

    column = _shared_weight_name(network, options)
    if column not in columns:
        column = weight_among(columns, options)
    if column is None and "column 3" in columns and options.may_be_weight("column 3"):
        column = "column 3"
    if column is None or new_weight is None:
        return ListedItems(name, pairs, None, costs, [], [])
    if options.weights is None:
        doubt = "the weights are not used: read the network with `weights=` to use them"
        return ListedItems(name, pairs, None, costs, [], [doubt])
    weights = _own_weights(name, rows, column, new_weight, are_counts=options.weights == "contacts")
    return ListedItems(name, pairs, weights, costs, [], [])


def _own_weights(
    name: str, rows: list[Any], column: str, new_weight: float, *, are_counts: bool
) -> Floats:
    def stated(row: Any) -> Any:
        if len(row) == 3 and isinstance(row[2], Mapping):
            return new_weight if row[2].get(column) is None else row[2][column]
        return row[2] if len(row) == 3 else new_weight

    values = list(map(stated, rows))
    if not all(issubclass(kind, Real) for kind in set(map(type, values))):
        values = [value if isinstance(value, Real) else np.nan for value in values]
    weights = np.array(values, float)
    usable = np.isfinite(weights) & (weights >= 0) & (are_counts | (weights <= 1))
    if not usable.all():
        row = rows[usable.argmin()]
        wanted = "a number of contacts, 0 or more" if are_counts else "a probability from 0 to 1"
        raise InputError(f"{name}: the weight of {(*row[:2], stated(row))!r} must be {wanted}")
    return weights

"""A changed copy of the user's own graph, table, matrix or list."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from siree.action import Action
from siree.convert import NAME, is_igraph, is_networkx
from siree.dynamics import Dynamics
from siree.edited.change import Change
from siree.edited.networks import edited, new_weights
from siree.export import ADDED
from siree.files.formats.arrays import in_columns
from siree.files.matrices import array_listing
from siree.files.options import Options
from siree.network import Floats, Indices, Network, as_pairs, position_of


def edited_copy(
    original: Any,
    network: Network,
    dynamics: Dynamics,
    action: Action,
    plan: Indices,
    weights: Floats | None = None,
) -> Any:
    """`original`, which `network` was read from, with the plan carried out.

    The copy is of the same type, and new edges get a weight if weights were read from it. What
    cannot be edited as it stands, such as a path or a spent iterator, gives a `Network`.
    """
    own = None if network.weights is None else new_weights(network, dynamics, len(plan), weights)
    change = Change(network, action, plan if action is Action.REMOVE_NODES else as_pairs(plan), own)
    lists_edges = network.attributes.end_columns is not None
    if is_networkx(original):
        return _networkx(original, change)
    if is_igraph(original):
        return _igraph(original, change)
    if lists_edges and _names_its_nodes(original, network):
        if hasattr(original, "iloc"):
            return _edge_frame(original, change)
        if isinstance(original, np.ndarray):
            return _edge_array(original, change)
        return _rows(original, change)
    if not lists_edges and _has_a_row_for_each_node(original, network):
        if hasattr(original, "iloc"):
            return _adjacency_frame(original, change)
        if isinstance(original, list):
            return _matrix(np.array(original), change).tolist()
        return _matrix(original, change)
    return edited(network, dynamics, action, plan, weights)


def _names_its_nodes(table: Any, network: Network) -> bool:
    """Not so where the labels were given a side's prefix, or rows stood for two arcs."""
    if hasattr(table, "iloc"):
        declared = network.directed and len(network.attributes.links) > len(table)
        first, _ = network.attributes.end_columns or (0, 1)
        sources = table.iloc[:, first]
        return not declared and any(position_of(network, label) is not None for label in sources)
    in_order = network.attributes.end_columns == (0, 1)
    return in_order and isinstance(table, np.ndarray | list | tuple | set | frozenset)


def _has_a_row_for_each_node(matrix: Any, network: Network) -> bool:
    editable = isinstance(matrix, list | np.ndarray) or hasattr(matrix, "tocoo")
    shape: tuple[int, ...] = np.shape(matrix) if editable or hasattr(matrix, "iloc") else ()
    return len(shape) == 2 and network.number_of_nodes() == shape[0] <= shape[1]


def _marks(change: Change, weight: float | None) -> dict[str, Any]:
    return {ADDED: True} | ({} if weight is None else {change.weight_name: weight})


def _networkx(graph: Any, change: Change) -> Any:
    graph = graph.to_directed() if change.needs_direction else graph.copy()
    graph.remove_edges_from([edge for edge in graph.edges if change.removes_link(*edge[:2])])
    graph.remove_nodes_from([node for node in graph if change.removes_node(node)])
    additions = change.labelled_additions(one_way=graph.is_directed())
    graph.add_edges_from((*ends, _marks(change, weight)) for *ends, weight in additions)
    return graph


def _igraph(graph: Any, change: Change) -> Any:
    graph = graph.copy()
    if change.needs_direction:
        graph.to_directed()
    named = "name" in graph.vs.attributes() and "name" not in change.network.attributes.node_values
    labels = graph.vs["name"] if named else range(graph.vcount())
    vertex = {label: number for number, label in enumerate(labels)}
    ends = enumerate(graph.get_edgelist())
    graph.delete_edges([k for k, (i, j) in ends if change.removes_link(labels[i], labels[j])])
    if additions := change.labelled_additions(one_way=graph.is_directed()):
        marks = [_marks(change, weight) for *_, weight in additions]
        columns = {name: [mark[name] for mark in marks] for name in marks[0]}
        graph.add_edges([(vertex[a], vertex[b]) for a, b, _ in additions], columns)
    graph.delete_vertices([vertex[label] for label in labels if change.removes_node(label)])
    return graph


def _rows(rows: Any, change: Change) -> Any:
    """New rows are as wide as the old ones, so that code which unpacks them still can."""
    kept = [row for row in rows if not change.removes_link(*list(row)[:2])]
    sample = next(iter(rows))
    extra = list(sample)[2:]
    for source, target, weight in change.labelled_additions(one_way=False):
        ends: list[Any] = [source, target]
        if extra and isinstance(extra[0], Mapping):
            ends.append(_marks(change, weight))
        elif extra or weight not in (None, 1):
            ends.append(1 if weight is None else weight)
        kept.append(ends if isinstance(sample, list) else tuple(ends))
    return type(rows)(kept)


def _edge_array(array: Any, change: Change) -> Any:
    table = np.asarray(array.T if in_columns(array) else array)
    rows = _rows(table.tolist(), change)
    changed = np.array(rows, object if table.dtype == object else None)
    changed = changed.reshape(-1, len(rows[0]) if rows else table.shape[1])
    return changed.T if in_columns(array) else changed


def _edge_frame(frame: Any, change: Change) -> Any:
    import pandas as pd

    first, second = (frame.columns[k] for k in change.network.attributes.end_columns or (0, 1))
    if change.action is not Action.ADD_EDGES:
        ends = zip(frame[first], frame[second], strict=True)
        return frame.loc[[not change.removes_link(*pair) for pair in ends]].copy()
    new = pd.DataFrame(change.labelled_additions(one_way=False), columns=["from", "to", "weight"])
    columns = {first: new["from"], second: new["to"]}
    old = frame if ADDED in frame else frame.assign(**{ADDED: False})
    if change.weights is not None:
        weight = {str(name): name for name in frame}.get(change.weight_name, change.weight_name)
        if weight in frame or (change.weights != 1).any():
            columns[weight] = new["weight"]
            old = old if weight in frame else old.assign(**{weight: 1.0})
    changed = pd.concat([old, pd.DataFrame(columns).assign(**{ADDED: True})], ignore_index=True)
    return changed.astype({first: frame[first].dtype} if frame[first].dtype.kind in "iuf" else {})


def _adjacency_frame(frame: Any, change: Change) -> Any:
    """The matrix is the last columns, since the labels may be a column of their own."""
    nodes = len(frame)
    changed = frame.copy()
    block = frame.iloc[:, -nodes:]
    cells = block.to_numpy()
    matrix = _matrix(cells.astype(float) if cells.dtype == object else cells, change)
    for k in np.flatnonzero((matrix != cells).any(axis=0)).tolist():
        changed.isetitem(frame.shape[1] - nodes + k, matrix[:, k])
    kept = ~np.isin(np.arange(nodes), list(change.gone_nodes))
    return changed.loc[kept, np.append(np.ones(frame.shape[1] - nodes, bool), kept)]


def _matrix(matrix: Any, change: Change) -> Any:
    """A removed node keeps its row and column, emptied, so that the others keep their numbers."""
    sparse = hasattr(matrix, "tocoo")
    one_way = bool(array_listing("", matrix, Options(), NAME, range).one_way)
    arcs = change.additions(one_way=one_way)
    if not (one_way or change.network.directed):
        arcs += [(j, i, weight) for i, j, weight in arcs]
    values = np.array([1 if weight is None else weight for *_, weight in arcs])
    fits = (values.astype(matrix.dtype) == values).all()
    changed = matrix.astype(matrix.dtype if fits else float)
    changed = changed.tolil() if sparse else changed
    for (i, j, _), value in zip(arcs, values, strict=True):
        changed[i, j] = value
    for i, j in change.gone_arcs:
        changed[i, j] = 0
    if change.gone_nodes:
        rows, columns = changed.nonzero()
        gone = np.isin(rows, change.plan) | np.isin(columns, change.plan)
        changed[rows[gone], columns[gone]] = 0
    return changed.asformat(matrix.format) if sparse else changed

"""A changed copy of the user's own graph, table, matrix or list."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from siree.action import Action
from siree.convert import is_igraph, is_networkx
from siree.edited.change import Change
from siree.export import ADDED
from siree.files.formats.arrays import in_columns
from siree.network import Indices, Network, position_of


def edited_copy(original: Any, network: Network, action: Action, plan: Indices) -> Any:
    """`original` with the plan carried out, or None if it cannot be edited as it stands.

    `network` was read from it without options, so a new edge goes both ways and counts 1.
    """
    change, lists_edges = Change(network, action, plan), network.attributes.end_columns is not None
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
    return None


def _names_its_nodes(table: Any, network: Network) -> bool:
    """Not so where reading changed the labels, as it does with 1.0 beside 1."""
    if hasattr(table, "iloc"):
        cells = {cell for k in _end_columns(network) for cell in table.iloc[:, k].dropna()} - {""}
        return all(position_of(network, cell) is not None for cell in cells)
    return isinstance(table, np.ndarray | list | tuple | set | frozenset)


def _end_columns(network: Network) -> list[int]:
    return list(network.attributes.end_columns or ())


def _has_a_row_for_each_node(matrix: Any, network: Network) -> bool:
    editable = isinstance(matrix, list | np.ndarray) or hasattr(matrix, "tocoo")
    shape: tuple[int, ...] = np.shape(matrix) if editable or hasattr(matrix, "iloc") else ()
    return len(shape) == 2 and network.number_of_nodes() == shape[0] <= shape[1]


def _networkx(graph: Any, change: Change) -> Any:
    graph = graph.copy()
    graph.remove_edges_from([edge for edge in graph.edges if change.removes_link(*edge[:2])])
    graph.remove_nodes_from([node for node in graph if change.removes_node(node)])
    graph.add_edges_from(change.labelled_additions(as_arcs=graph.is_directed()), **{ADDED: True})
    return graph


def _igraph(graph: Any, change: Change) -> Any:
    graph = graph.copy()
    named = "name" in graph.vs.attributes() and "name" not in change.network.attributes.node_values
    labels = graph.vs["name"] if named else range(graph.vcount())
    vertex = {label: number for number, label in enumerate(labels)}
    ends = enumerate(graph.get_edgelist())
    graph.delete_edges([k for k, (i, j) in ends if change.removes_link(labels[i], labels[j])])
    if additions := change.labelled_additions(as_arcs=graph.is_directed()):
        marks = {ADDED: True} | ({"weight": 1} if graph.is_weighted() else {})  # None would fail
        columns = {name: [mark] * len(additions) for name, mark in marks.items()}
        graph.add_edges([(vertex[a], vertex[b]) for a, b in additions], columns)
    graph.delete_vertices([vertex[label] for label in labels if change.removes_node(label)])
    return graph


def _rows(rows: Any, change: Change) -> Any:
    """New rows are as wide as the old ones, so that code which unpacks them still can."""
    kept = [row for row in rows if not change.removes_link(*list(row)[:2])]
    sample = next(iter(rows))
    for ends in change.labelled_additions():
        extra = [{ADDED: True} if isinstance(item, Mapping) else 1 for item in list(sample)[2:]]
        kept.append([*ends, *extra] if isinstance(sample, list) else (*ends, *extra))
    return type(rows)(kept)


def _edge_array(array: Any, change: Change) -> Any:
    table = np.asarray(array.T if in_columns(array) else array)
    rows = (table.astype(str) if table.dtype.kind == "S" else table).tolist()
    changed = np.array(_rows(rows, change), table.dtype).reshape(-1, table.shape[1])
    return changed.T if in_columns(array) else changed


def _edge_frame(frame: Any, change: Change) -> Any:
    import pandas as pd

    ends = frame.iloc[:, _end_columns(change.network)]
    if change.action is not Action.ADD_EDGES:
        return frame.loc[[not change.removes_link(*pair) for pair in ends.to_numpy(object)]].copy()
    new = pd.DataFrame(change.labelled_additions(), columns=ends.columns).assign(**{ADDED: True})
    for name in frame.select_dtypes("number").columns.difference(ends.columns):
        if str(name) == change.network.attributes.weight:
            new[name] = 1
    old = frame if ADDED in frame else frame.assign(**{ADDED: False})
    return pd.concat([old, new], ignore_index=True) if len(new) else old.copy()


def _adjacency_frame(frame: Any, change: Change) -> Any:
    """The labels may be a column of their own, and in another order than those of the columns."""
    labels, changed = change.network.labels, frame.copy()
    skipped = frame.shape[1] - len(labels)
    named = {str(name): k for k, name in enumerate(frame.columns) if k >= skipped}
    column = [named.get(str(label), skipped + node) for node, label in enumerate(labels)]
    for value, arcs in ((1, change.additions(as_arcs=True)), (0, change.gone_arcs)):
        for i, j in arcs:
            changed.iloc[i, column[j]] = bool(value) if _is_boolean(frame, column[j]) else value
    gone = list(change.gone_nodes)
    rows = np.delete(np.arange(len(frame)), gone)
    return changed.iloc[rows, np.delete(np.arange(frame.shape[1]), [column[k] for k in gone])]


def _is_boolean(frame: Any, column: int) -> bool:
    return bool(frame.iloc[:, column].dtype.kind == "b")


def _matrix(matrix: Any, change: Change) -> Any:
    """A removed node keeps its row and column, emptied, so that the others keep their numbers."""
    sparse = hasattr(matrix, "tocoo")
    changed = matrix.tolil(copy=True) if sparse else matrix.copy()
    for value, arcs in ((1, change.additions(as_arcs=True)), (0, change.gone_arcs)):
        for arc in arcs:
            changed[arc] = value
    if change.gone_nodes:
        rows, columns = changed.nonzero()
        gone = np.isin(rows, change.plan) | np.isin(columns, change.plan)
        changed[rows[gone], columns[gone]] = 0
    return changed.asformat(matrix.format) if sparse else changed

"""A changed copy of the user's own graph, table, matrix or list."""

from collections.abc import Mapping
from operator import itemgetter
from typing import Any

import numpy as np

from siree.core.change import Change
from siree.core.export import ADDED
from siree.core.network import Network, position_of
from siree.core.pairs import Floats
from siree.files.convert import is_igraph, is_networkx
from siree.files.edited.edit import Edit
from siree.files.formats.arrays import in_columns


def edited_copy(network: Network, change: Change, weights: Floats | None = None) -> Any:
    """The object that `network` was read from, changed; or None if it cannot hold the change.

    `weights` are the new edges'. Read with the same options, the copy gives the changed network.
    """
    original, lists_edges = network.original, network.attributes.end_columns is not None
    edit = Edit(network, change, None if network.weights is None else weights)
    if is_networkx(original):
        return _networkx(original, edit)
    if is_igraph(original):
        return _igraph(original, edit)
    one_link_for_each_row = network.attributes.link_rows is None
    if lists_edges and one_link_for_each_row and _names_its_nodes(original, network):
        if hasattr(original, "iloc"):
            return _edge_frame(original, edit)
        if _end_columns(network) != [0, 1] and len(change.new_edges):
            return None
        if isinstance(original, np.ndarray):
            return _edge_array(original, edit)
        return _rows(original, edit)
    if not lists_edges and _has_a_row_for_each_node(original, network):
        if hasattr(original, "iloc"):
            return _adjacency_frame(original, edit)
        if isinstance(original, list):
            return _matrix(np.array(original), edit).tolist()
        return _matrix(original, edit)
    return None


def _names_its_nodes(table: Any, network: Network) -> bool:
    """Whether its cells are the labels. Reading can change them, as when it merges 1.0 with 1."""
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


def _networkx(graph: Any, edit: Edit) -> Any:
    needs_arcs = edit.network.directed and not graph.is_directed()
    graph = graph.to_directed() if needs_arcs else graph.copy()
    graph.remove_edges_from([edge for edge in graph.edges if edit.removes_link(*edge[:2])])
    graph.remove_nodes_from([node for node in graph if edit.removes_node(node)])
    new = edit.labelled_additions(among_arcs=graph.is_directed())
    graph.add_edges_from((a, b, _new_attributes(edit, weight)) for a, b, weight in new)
    return graph


def _new_attributes(edit: Edit, weight: float) -> dict[str, Any]:
    return {ADDED: True} | ({} if edit.weight_name is None else {edit.weight_name: weight})


def _igraph(graph: Any, edit: Edit) -> Any:
    graph = graph.as_directed() if edit.network.directed else graph.copy()
    named = "name" in graph.vs.attributes() and "name" not in edit.network.attributes.node_values
    labels = graph.vs["name"] if named else range(graph.vcount())
    vertex = {label: number for number, label in enumerate(labels)}
    ends = enumerate(graph.get_edgelist())
    graph.delete_edges([k for k, (i, j) in ends if edit.removes_link(labels[i], labels[j])])
    if new := edit.labelled_additions(among_arcs=graph.is_directed()):
        columns: dict[str, list[Any]] = {ADDED: [True] * len(new)}
        if graph.is_weighted():  # igraph's algorithms fail on a weight of None
            columns["weight"] = [1] * len(new)
        if (name := edit.weight_name) is not None:
            columns[name] = [weight for *_, weight in new]
            if name not in graph.es.attributes():
                graph.es[name] = 1
        graph.add_edges([(vertex[a], vertex[b]) for a, b, _ in new], columns)
    graph.delete_vertices([vertex[label] for label in labels if edit.removes_node(label)])
    return graph


def _rows(rows: Any, edit: Edit) -> Any:
    """New rows are as wide as the old ones, so that code which unpacks them still can."""
    ends_of = itemgetter(*_end_columns(edit.network))
    kept = [row for row in rows if not edit.removes_link(*ends_of(list(row)))]
    sample = next(iter(rows))
    others = list(sample)[2:]
    if edit.weight_name is not None and len(others) != 1:
        return None
    for *ends, weight in edit.labelled_additions(among_arcs=False):
        extra = [
            _new_attributes(edit, weight) if isinstance(x, Mapping) else weight for x in others
        ]
        kept.append([*ends, *extra] if isinstance(sample, list) else (*ends, *extra))
    return type(rows)(kept)


def _edge_array(array: Any, edit: Edit) -> Any:
    turned = in_columns(array) and edit.network.contacts is None
    table = np.asarray(array.T if turned else array)
    rows = (table.astype(str) if table.dtype.kind == "S" else table).tolist()
    if (rows := _rows(rows, edit)) is None:
        return None
    changed = np.array(rows, _wide_enough(table.dtype, edit)).reshape(-1, table.shape[1])
    return changed.T if turned else changed


def _wide_enough(dtype: np.dtype[Any], edit: Edit) -> np.dtype[Any]:
    """`dtype`, or a wider one if the new weights need it."""
    weights = np.array([weight for *_, weight in edit.additions(among_arcs=False)])
    if dtype.kind in "SU":
        return np.promote_types(dtype, np.array(weights.astype(str).tolist(), dtype.kind).dtype)
    fits = dtype.kind == "f" or np.array_equal(weights.astype(dtype), weights)
    return dtype if fits else np.promote_types(dtype, weights.dtype)


def _edge_frame(frame: Any, edit: Edit) -> Any:
    import pandas as pd

    ends = frame.iloc[:, _end_columns(edit.network)]
    if not len(edit.change.new_edges):
        return frame.loc[[not edit.removes_link(*pair) for pair in ends.to_numpy(object)]].copy()
    rows = edit.labelled_additions(among_arcs=False)
    new = pd.DataFrame([row[:2] for row in rows], columns=ends.columns).assign(**{ADDED: True})
    old = frame.copy() if ADDED in frame else frame.assign(**{ADDED: False})
    wanted = edit.weight_name or edit.network.attributes.weight
    name = {str(name): name for name in frame.columns}.get(wanted or "", edit.weight_name)
    if name is not None and name not in old:
        old[name] = 1
    if name is not None and (edit.weight_name or old[name].dtype.kind in "iuf"):
        new[name] = [weight for *_, weight in rows]
    return pd.concat([old, new], ignore_index=True) if len(new) else old


def _adjacency_frame(frame: Any, edit: Edit) -> Any:
    """The labels may be a column of their own, and in another order than those of the columns."""
    labels, changed = edit.network.labels, frame.copy()
    skipped = frame.shape[1] - len(labels)
    named = {str(name): k for k, name in enumerate(frame.columns) if k >= skipped}
    column = [named.get(str(label), skipped + node) for node, label in enumerate(labels)]
    values = frame.iloc[:, column].to_numpy(float, na_value=0)
    for i, j, value in _changed_cells(values, edit):
        changed.isetitem(column[j], _with_cell(changed.iloc[:, column[j]], i, value, edit))
    gone = list(edit.gone_nodes)
    rows = np.delete(np.arange(len(frame)), gone)
    return changed.iloc[rows, np.delete(np.arange(frame.shape[1]), [column[k] for k in gone])]


def _with_cell(column: Any, row: int, value: float, edit: Edit) -> Any:
    """A copy of a pandas column with one cell changed."""
    import pandas as pd

    if isinstance(column.dtype, pd.SparseDtype):  # which cannot be written to
        dense = _with_cell(column.sparse.to_dense(), row, value, edit)
        return dense.astype(pd.SparseDtype(dense.dtype, column.dtype.fill_value))
    dtype = np.dtype(column.dtype.type)  # also of pandas' own types
    wider = _wide_enough(dtype, edit)
    column = column.copy() if wider == dtype else column.astype(wider)
    column.iloc[row] = bool(value) if wider.kind == "b" else value
    return column


def _changed_cells(matrix: Any, edit: Edit) -> list[tuple[int, int, float]]:
    """The rows, columns and values to write."""
    symmetric = matrix.shape[0] == matrix.shape[1] and not (matrix != matrix.T).sum()
    new = edit.additions(among_arcs=True, symmetric=symmetric)
    return new + [(i, j, 0) for i, j in edit.gone_arcs]


def _matrix(matrix: Any, edit: Edit) -> Any:
    """A removed node keeps its row and column, emptied, so that the others keep their numbers."""
    sparse = hasattr(matrix, "tocoo")
    changed = matrix.astype(_wide_enough(matrix.dtype, edit))
    changed = changed.tolil() if sparse else changed
    for i, j, value in _changed_cells(matrix, edit):
        changed[i, j] = value
    if edit.gone_nodes:
        rows, columns = changed.nonzero()
        removed = edit.change.removed_nodes
        gone = np.isin(rows, removed) | np.isin(columns, removed)
        changed[rows[gone], columns[gone]] = 0
    return changed.asformat(matrix.format) if sparse else changed

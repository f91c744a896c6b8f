"""Lists the graphs, matrices and pairs that users have in memory, and leaves them unchanged."""

from collections.abc import Hashable, Iterable, Mapping, Sequence, Sized
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.core.attributes import Columns, SparseColumns
from siree.core.errors import InputError, counted
from siree.core.network import Network
from siree.core.pairs import as_pairs
from siree.files.build import build
from siree.files.formats.arrays import column_order, in_native_order, read_array
from siree.files.listing import Listing, weight_among
from siree.files.matrices import array_listing
from siree.files.options import Options
from siree.files.tables.frames import read_frame
from siree.files.tables.shapes.matrix import EXAMINED, Grid, is_matrix
from siree.files.text.contents import Source

_SAMPLE = 2000  # rows


def is_networkx(graph: Any) -> bool:
    return hasattr(graph, "is_multigraph") and hasattr(graph, "adj")


def is_igraph(graph: Any) -> bool:
    return hasattr(graph, "get_edgelist") and hasattr(graph, "vcount")


def listing_of(source: Source, graph: Any) -> Listing:
    if is_networkx(graph):
        return _list_networkx(source, graph)
    if is_igraph(graph):
        return _list_igraph(source, graph)
    if hasattr(graph, "tocoo"):
        return array_listing(source, "a sparse matrix", graph, range)
    if isinstance(graph, np.ndarray) or (hasattr(graph, "__array__") and np.ndim(graph) == 2):
        return _list_array(source, in_native_order(np.asanyarray(graph)))  # a tensor too
    if isinstance(graph, Iterable) and not isinstance(graph, str | bytes | dict):
        return _list_rows(source, rows_of(graph))
    raise InputError(
        "expected a path, a NetworkX or igraph graph, a data frame, a NumPy or SciPy matrix, a "
        f"list of pairs or the result of read_network, not {type(graph).__name__}"
    )


def from_networkx(graph: Any) -> Network:
    """Without direction and weights."""
    source = Source("the graph", "", b"", Options())
    return build(source, _list_networkx(source, graph))[0]


def _list_networkx(source: Source, graph: Any) -> Listing:
    """The attributes are copied, since the user may go on changing their graph."""
    position = {node: index for index, node in enumerate(graph)}
    ends: list[int] = []
    link_values = SparseColumns()
    for link, (first, second, data) in enumerate(graph.edges(data=True)):
        ends += position[first], position[second]
        link_values.put(link, data)
    return Listing(
        kind="a NetworkX graph",
        labels=list(position),
        links=as_pairs(ends),
        one_way=graph.is_directed(),
        link_values=link_values,
        node_values=SparseColumns(data for _, data in graph.nodes(data=True)),
        weight=_weight_of_graph(source, link_values),
    )


def _weight_of_graph(source: Source, link_values: Columns) -> str | None:
    """A graph that was made from a matrix has an edge for each of its NaN cells."""
    weight = weight_among(link_values, source.options)
    if weight is not None and (unknown := sum(map(_is_nan, link_values[weight]))):
        edges = counted(unknown, "edge")
        source.doubts.append(f"{edges} of weight NaN counted as present; remove any that are not")
    return weight


def _list_igraph(source: Source, graph: Any) -> Listing:
    """Nodes go by their `name`, as they do in igraph, or else by their number."""
    node_values = {name: graph.vs[name] for name in graph.vs.attributes()}
    link_values = {name: graph.es[name] for name in graph.es.attributes()}
    names = node_values.get("name", [])
    named = len(set(names) - {None}) == graph.vcount()
    if names and not named:
        source.notes.append("names repeat or are missing, so nodes go by their numbers")
    return Listing(
        kind="an igraph graph",
        labels=node_values.pop("name", []) if named else range(graph.vcount()),
        links=as_pairs(graph.get_edgelist()),
        one_way=graph.is_directed(),
        link_values=link_values,
        node_values=node_values,
        weight=_weight_of_graph(source, link_values),
    )


def rows_of(given: Iterable[Any]) -> list[Any]:
    """The edges of a NetworkX multigraph come with keys, which would pass for weights."""
    if _has_edge_keys(given):
        return [(row[0], row[1], *row[3:]) for row in given]
    return list(given)


def _has_edge_keys(rows: Any) -> bool:
    is_view = type(rows).__module__.startswith("networkx") and "Multi" in type(rows).__name__
    return is_view and bool(getattr(rows, "keys", False))


def _list_records(source: Source, records: Any) -> Listing:
    """Dictionaries or NumPy records, whose fields are the columns of a table."""
    import pandas as pd

    # As objects, since a gap would turn a column of integer labels into floats.
    table = pd.DataFrame(records, dtype=object if isinstance(records, list) else None)
    return replace(read_frame(source, table), end_columns=None)


def _list_array(source: Source, array: NDArray[Any]) -> Listing:
    if array.dtype.names:
        return _list_records(source, array)
    if source.options.timed and array.ndim == 2 and array.shape[1] >= 3:
        # Two rows would be taken for one of sources and one of targets.
        if len(array) == 2 or source.options.place_column is not None:
            return _list_rows(source, array.tolist())
        source = _with_timed_columns(source, array[:_SAMPLE].tolist())
    return read_array(source, array, range)


def _with_timed_columns(source: Source, rows: list[Any]) -> Source:
    """Rows have no header, so the ends are the first two columns that are not the time."""
    options = source.options
    if options.columns:
        return source
    if options.time_column is None and len(rows[0]) >= 3:
        first, second, third = (
            {row[k] for row in rows if _is_row(row) and len(row) > 2 and _is_label(row[k])}
            for k in range(3)
        )
        kinds = [set(map(type, column)) for column in (first, second, third)]
        shares_more = len(second & third) > len(first & second) and len(first) >= len(third)
        if shares_more or kinds[0] != kinds[1] == kinds[2]:
            raise source.error(
                "the time could be first or third in each row; say which with "
                "--time-column 1 or --time-column 3"
            )
    ends = [column for column in (1, 2, 3) if str(column) != str(options.time_column)]
    return replace(source, options=replace(options, columns=ends[:2]))


def _list_rows(source: Source, rows: list[Any]) -> Listing:
    """Pairs of labels. A third item is a weight, a time or a dictionary of attributes."""
    if source.options.place_column is not None:  # stays, which are read as a table
        rows = [dict(enumerate(row, start=1)) if _is_row(row) else row for row in rows]
    if rows and all(isinstance(row, dict) for row in rows):
        return _list_records(source, rows)
    if source.options.timed and rows and _is_row(rows[0]):
        source = _with_timed_columns(source, rows[:_SAMPLE])
    if _is_nested_matrix(source, rows):
        return read_array(source, np.array(rows, object), range)
    options = source.options
    width = len(rows[0]) if rows and isinstance(rows[0], Sized) else 2
    order = column_order(source, width) if options.columns else [0, 1]
    names = [f"column {column + 1}" for column in order[2:]]
    if len(names) <= 1:
        names = ["time" if options.timed else "weight"]
    position: dict[Hashable, int] = {}
    ends, link_values = [], SparseColumns()
    for number, row in enumerate(rows, start=1):
        is_row = isinstance(row, Iterable) and not isinstance(row, str | bytes | Mapping)
        items = (row.tolist() if isinstance(row, np.ndarray) else list(row)) if is_row else []
        if options.columns:
            items = [items[column] for column in order] if len(items) == width else []
        if not (2 <= len(items) <= 2 + len(names) and all(map(_is_label, items[:2]))):
            rest = "and a time, like the first" if options.timed else "with or without a weight"
            raise source.error(f"row {number} must be two labels, {rest}, not {repr(row)[:80]}")
        ends += [position.setdefault(label, len(position)) for label in items[:2]]
        values: dict[str, Any] = {}
        for name, item in zip(names, items[2:], strict=False):
            values.update(item if isinstance(item, Mapping) else {name: item})
        link_values.put(number - 1, values)
    return Listing(
        kind="a list of pairs",
        labels=list(position),
        links=as_pairs(ends),
        link_values=link_values,
        weight=weight_among(link_values, options),
        time="time" if options.timed and "time" in link_values else None,
        lines=np.arange(1, len(rows) + 1),
        place="row",
        end_columns=(order[0], order[1]),
    )


def _is_row(row: object) -> bool:
    return isinstance(row, Sequence | np.ndarray) and not isinstance(row, str | bytes)


def _is_nested_matrix(source: Source, rows: list[Any]) -> bool:
    if not rows or not all(isinstance(row, list) and len(row) == len(rows) for row in rows):
        return source.options.format == "adjacency"
    corner = [[x if isinstance(x, Real) else 1 for x in row[:EXAMINED]] for row in rows[:EXAMINED]]
    grid = Grid("frame", len(rows), len(rows), np.array(corner, float))
    return is_matrix(source, grid)


def _is_label(label: object) -> bool:
    try:
        hash(label)
        return label is not None and bool(label == label)  # NaN is unequal to itself
    except TypeError:  # unhashable, or pandas' NA
        return False


def _is_nan(value: object) -> bool:
    return isinstance(value, float | np.floating) and value != value

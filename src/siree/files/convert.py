"""Lists the graphs, matrices and pairs that users have in memory, and leaves them unchanged."""

from collections.abc import Hashable, Iterable, Mapping, Sized
from numbers import Real
from typing import Any

import numpy as np

from siree.core.attributes import Columns, SparseColumns
from siree.core.errors import InputError
from siree.core.network import Network, as_pairs, counted
from siree.files.build import build
from siree.files.formats.arrays import column_order, read_array
from siree.files.listing import Listing, weight_among
from siree.files.matrices import array_listing
from siree.files.options import Options

NAME = "the graph"


def is_networkx(graph: Any) -> bool:
    return hasattr(graph, "is_multigraph") and hasattr(graph, "adj")


def is_igraph(graph: Any) -> bool:
    return hasattr(graph, "get_edgelist") and hasattr(graph, "vcount")


def listing_of(graph: Any, options: Options) -> Listing:
    if is_networkx(graph):
        return _list_networkx(graph, options)
    if is_igraph(graph):
        return _list_igraph(graph, options)
    if hasattr(graph, "tocoo"):
        return array_listing("a sparse matrix", graph, options, NAME, range)
    if isinstance(graph, np.ndarray) or (hasattr(graph, "__array__") and np.ndim(graph) == 2):
        return read_array(np.asanyarray(graph), options, NAME, range)  # a tensor too
    if isinstance(graph, Iterable) and not isinstance(graph, str | bytes | dict):
        return _list_rows(list(graph), options)
    raise InputError(
        "expected a path, a NetworkX or igraph graph, a data frame, a NumPy or SciPy matrix, a "
        f"list of pairs or the result of read_network, not {type(graph).__name__}"
    )


def from_networkx(graph: Any) -> Network:
    """Without direction and weights."""
    return build(_list_networkx(graph, Options()), Options(), NAME)


def _list_networkx(graph: Any, options: Options) -> Listing:
    """The attributes are copied, since the user may go on changing their graph."""
    position = {node: index for index, node in enumerate(graph)}
    ends: list[int] = []
    link_values = SparseColumns()
    for link, (source, target, data) in enumerate(graph.edges(data=True)):
        ends += position[source], position[target]
        link_values.put(link, data)
    weight = weight_among(link_values, options)
    return Listing(
        kind="a NetworkX graph",
        labels=list(position),
        links=as_pairs(ends),
        one_way=graph.is_directed(),
        link_values=link_values,
        node_values=SparseColumns(data for _, data in graph.nodes(data=True)),
        weight=weight,
        doubts=_doubt_unknown(link_values, weight),
    )


def _doubt_unknown(link_values: Columns, weight: str | None) -> list[str]:
    """A graph that was made from a matrix has an edge for each of its NaN cells."""
    unknown = 0 if weight is None else sum(map(_is_nan, link_values[weight]))
    doubt = f"{counted(unknown, 'edge')} of weight NaN counted as present; remove any that are not"
    return [doubt] * bool(unknown)


def _list_igraph(graph: Any, options: Options) -> Listing:
    """Nodes go by their `name`, as they do in igraph, or else by their number."""
    node_values = {name: graph.vs[name] for name in graph.vs.attributes()}
    link_values = {name: graph.es[name] for name in graph.es.attributes()}
    names = node_values.get("name", [])
    named = len(set(names) - {None}) == graph.vcount()
    weight = weight_among(link_values, options)
    return Listing(
        kind="an igraph graph",
        labels=node_values.pop("name", []) if named else range(graph.vcount()),
        links=as_pairs(graph.get_edgelist()),
        one_way=graph.is_directed(),
        link_values=link_values,
        node_values=node_values,
        weight=weight,
        doubts=_doubt_unknown(link_values, weight),
        notes=["names repeat or are missing, so nodes go by their numbers"]
        * (bool(names) and not named),
    )


def _list_rows(rows: list[Any], options: Options) -> Listing:
    """Pairs of labels, each with a weight or a dictionary of attributes if it has a third item."""
    if _is_nested_matrix(rows, options):
        return read_array(np.array(rows, object), options, NAME, range)
    position: dict[Hashable, int] = {}
    ends, link_values = [], SparseColumns()
    width = len(rows[0]) if rows and isinstance(rows[0], Sized) else 2
    order = column_order(options, width, NAME) if options.columns else [0, 1]
    for number, row in enumerate(rows, start=1):
        is_row = isinstance(row, Iterable) and not isinstance(row, str | bytes | Mapping)
        items = (row.tolist() if isinstance(row, np.ndarray) else list(row)) if is_row else []
        if options.columns:
            items = [items[column] for column in order] if len(items) == width else []
        if len(items) not in (2, 3) or not all(map(_is_label, items[:2])):
            raise InputError(
                f"{NAME}: row {number} must be two labels, with or without a weight, "
                f"not {repr(row)[:80]}"
            )
        ends += [position.setdefault(label, len(position)) for label in items[:2]]
        extra = items[2] if len(items) == 3 else {}
        link_values.put(number - 1, extra if isinstance(extra, Mapping) else {"weight": extra})
    return Listing(
        kind="a list of pairs",
        labels=list(position),
        links=as_pairs(ends),
        link_values=link_values,
        weight=weight_among(link_values, options),
        lines=np.arange(1, len(rows) + 1),
        place="row",
        end_columns=(order[0], order[1]),
    )


def _is_nested_matrix(rows: list[Any], options: Options) -> bool:
    """Two or three rows as long as that are edges, unless they hold only what a matrix would."""
    if options.format or options.columns:
        return options.format == "adjacency"
    if not rows or not all(isinstance(row, list) and len(row) == len(rows) for row in rows):
        return False
    empty_diagonal = all(isinstance(row[k], Real) and not row[k] for k, row in enumerate(rows))
    return len(rows) > 3 or empty_diagonal


def _is_label(label: object) -> bool:
    try:
        hash(label)
        return label is not None and bool(label == label)  # NaN is unequal to itself
    except TypeError:  # unhashable, or pandas' NA
        return False


def _is_nan(value: object) -> bool:
    return isinstance(value, float | np.floating) and value != value

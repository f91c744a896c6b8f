"""A NumPy array as an adjacency matrix, or as edges in its rows or its columns."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.core.errors import InputError
from siree.files.listing import Listing, weight_among
from siree.files.matrices import Labels, Numbering, array_listing
from siree.files.tables.shapes.matrix import Grid, is_matrix
from siree.files.text.contents import Source, excerpt, some_of

_USUAL_NAME = re.compile(r"(Problem\.)?A|(?i:adj(acency)?(_?mat(rix)?)?|network|edges|edge_index)")


def read_array(source: Source, array: NDArray[Any], numbering: Numbering) -> Listing:
    array = in_native_order(array)
    if array.ndim == 2 and not is_matrix(source, Grid("array", len(array), array.shape[1], array)):
        return _list_edges(source, np.asarray(array.T if in_columns(array) else array))
    return array_listing(source, "an adjacency array", array, numbering)


def in_native_order(array: NDArray[Any]) -> NDArray[Any]:
    """pandas and SciPy refuse big-endian numbers."""
    return array if array.dtype.isnative else array.astype(array.dtype.newbyteorder("="))


def in_columns(edges: NDArray[Any]) -> bool:
    """Whether the sources are the first row, as machine-learning libraries have them."""
    return len(edges) == 2 and edges.shape[1] > (2 if edges.dtype.kind in "iu" else 3)


def column_order(source: Source, width: int) -> list[int]:
    """The two columns of the ends, and then the others. Without a header they go by number."""
    numbers = {str(column + 1): column for column in range(width)}
    asked = [str(column) for column in source.options.columns or (1, 2)]
    if len(asked) != 2 or len(set(asked) & numbers.keys()) != 2:
        raise source.error(f"--columns must be two different numbers from 1 to {width}")
    return [numbers[number] for number in dict.fromkeys([*asked, *numbers])]


def _list_edges(source: Source, table: NDArray[Any]) -> Listing:
    import pandas as pd

    options, order = source.options, column_order(source, table.shape[1])
    table = table[:, order]
    ends = table[:, :2].astype(str) if table.dtype.kind == "S" else table[:, :2]
    bad = pd.isna(ends)
    if ends.dtype.kind == "f":
        with np.errstate(invalid="ignore"):
            bad, ends = ends != ends.astype(np.int64), ends.astype(np.int64)
    if bad.any():
        row = int(bad.any(axis=1).argmax())
        raise source.error(
            f"an array that is not square must list edges, but edge {row + 1} has the "
            f"ends {table[row, :2].tolist()}; --bipartite reads it as a matrix of two sets of nodes"
        )
    links, labels = pd.factorize(ends.ravel())
    usual = order == [0, 1, 2]
    third = "time" if options.timed and options.time_column != "weight" else "weight"
    values = {third if usual else str(k + 1): table[:, at] for at, k in enumerate(order[2:], 2)}
    unsettled = usual and not options.columns
    if unsettled and _overlap(table[:, 1], table[:, 2]) > 2 * _overlap(*table[:, :2].T) + 2:
        doubt = "the first two columns were taken as the ends, but the last two share more values"
        source.doubts.append(f"{doubt}; --columns settles it")
    return Listing(
        kind="an array of edges",
        labels=labels.tolist(),
        links=links.astype(np.int64).reshape(-1, 2),
        link_values=values,
        weight=weight_among(values, options),
        time="time" if "time" in values else None,
        lines=np.arange(1, len(table) + 1),
        place="row",
        end_columns=(order[0], order[1]),
    )


def _overlap(first: NDArray[Any], second: NDArray[Any]) -> int:
    return len(set(first[:100_000].tolist()) & set(second[:100_000].tolist()))


def read_saved(source: Source, kind: str, matrix: Any, *, first: int) -> Listing:
    """An array or a sparse matrix from a file. Its rows are numbered from `first`."""

    def numbering(nodes: int) -> Labels:
        source.limit_nodes(nodes)
        return range(first, first + nodes)

    if source.options.format not in ("adjacency", "edgelist"):
        source = replace(source, options=replace(source.options, format=None))
    if isinstance(matrix, np.ndarray):
        listing = read_array(source, matrix, numbering)
    else:
        listing = array_listing(source, kind, matrix, numbering)
    shape = "as an adjacency matrix" if listing.end_columns is None else "as a list of edges"
    return replace(listing, kind=f"{kind} {shape}", labels=list(map(str, listing.labels)))


def choose_array(source: Source, shapes: Mapping[str, tuple[int, ...]]) -> str:
    """By --member, or by a usual name, or because no other could be a network."""
    if source.options.member in shapes:
        return str(source.options.member)
    tables = [name for name, shape in shapes.items() if len(shape) == 2 and shape != (1, 1)]
    square = [name for name in tables if shapes[name][0] == shapes[name][1]]
    usual = [name for name in tables if _USUAL_NAME.fullmatch(name)]
    if len(found := usual or square or tables) != 1:
        listed = some_of(name[:40] for name in tables or shapes)
        raise source.error(f"name the network's matrix with --member; the file holds {listed}")
    return found[0]


def sparse_matrix(source: Source, layout: str, parts: Mapping[str, NDArray[Any]]) -> Any:
    """From SciPy's parts, checked first: its compiled code trusts them."""
    from scipy import sparse

    parts = {name: in_native_order(part) for name, part in parts.items()}
    try:
        shape = tuple(int(size) for size in parts["shape"])
        source.limit_nodes(max(shape))
        if parts["data"].dtype.kind not in "biufc":
            raise ValueError("its cells are not numbers")
        if layout == "coo":
            cells = parts["coords"] if "coords" in parts else (parts["row"], parts["col"])
            return sparse.coo_array((parts["data"], tuple(cells)), shape=shape)
        if layout == "dia":
            return sparse.dia_array((parts["data"], parts["offsets"]), shape=shape)
        starts, indices = parts["indptr"].astype(np.int64), parts["indices"].astype(np.int64)
        if (np.diff(starts) < 0).any():
            raise ValueError("its index runs backwards")
        kind = {"csr": sparse.csr_array, "csc": sparse.csc_array, "bsr": sparse.bsr_array}[layout]
        matrix = kind((parts["data"], indices, starts), shape=shape)
        matrix.check_format(full_check=True)
    except InputError:
        raise
    except (ArithmeticError, LookupError, TypeError, ValueError) as error:
        raise source.error(f"malformed sparse matrix: {excerpt(str(error))}") from error
    return matrix

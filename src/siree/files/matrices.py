"""Lists the cells of an adjacency matrix, whichever file or object it came in."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.core.errors import InputError
from siree.core.pairs import Indices, pair_keys
from siree.files.listing import Listing, weight_among
from siree.files.options import Options
from siree.files.text.contents import BIPARTITE_NOTE, LEFT, RIGHT

Labels = Sequence[Hashable]


def matrix_listing(
    kind: str,
    labels: Labels,
    cells: Indices,
    values: NDArray[Any],
    name: str,
    *,
    lines: Indices | None = None,
    one_way: bool | None = None,
) -> Listing:
    """Each cell (row, column) that is not zero links the row to the column.

    Unless `one_way` says otherwise, a symmetric matrix is undirected and gives each edge once.
    """
    unknown = ~np.isfinite(values)
    if (bad := unknown & (cells[:, 0] != cells[:, 1])).any():
        at = int(bad.argmax())
        row, column = (labels[end] for end in cells[at])
        raise InputError(
            f"{name}{'' if lines is None else f', line {lines[at]}'}: the cell of row {row!r} and "
            f"column {column!r} is {str(values[at]).replace('nan', 'NaN')}, which does not say "
            "whether they are linked; put 0 where there is no edge"
        )
    kept = np.flatnonzero(~unknown & (values != 0))
    if one_way is None:
        one_way = not _symmetric(cells[kept], values[kept], len(labels))
        if not one_way:
            kept = kept[cells[kept, 0] <= cells[kept, 1]]
    return Listing(
        kind=kind,
        labels=labels,
        links=cells[kept],
        one_way=one_way,
        link_values={"weight": values[kept]} if (weighted := (values[kept] != 1).any()) else {},
        weight="weight" if weighted else None,
        default_weight=1.0,
        lines=None if lines is None else lines[kept],
    )


def _symmetric(cells: Indices, values: NDArray[Any], nodes: int) -> bool:
    """Up to rounding, since a matrix that was computed to be symmetric is seldom so exactly."""
    above, below = cells[:, 0] < cells[:, 1], cells[:, 0] > cells[:, 1]
    if above.sum() != below.sum():
        return False
    halves = []
    for half in (above, below):
        keys = pair_keys(cells[half], nodes)
        order = np.argsort(keys, kind="stable")
        halves.append((keys[order], values[half][order]))
    (keys, upper), (mirrored, lower) = halves
    return bool((keys == mirrored).all() and np.allclose(upper, lower, rtol=1e-9, atol=0))


def array_listing(
    kind: str, matrix: Any, options: Options, name: str, numbering: Callable[[int], Labels]
) -> Listing:
    """A NumPy or SciPy matrix, whose nodes `numbering` names from how many there are."""
    two_sides = bool(options.bipartite)
    if len(matrix.shape) != 2 or not (two_sides or matrix.shape[0] == matrix.shape[1]):
        problem = f"{name}: an adjacency matrix must be square, not of shape {matrix.shape}"
        if len(matrix.shape) == 2:
            problem += "; --bipartite takes the rows and the columns as two sets of nodes"
        raise InputError(problem)
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo(copy=True)
        entries = entries.astype(np.promote_types(entries.dtype, np.int64), copy=False).tocsr()
        entries.sum_duplicates()
        entries = entries.tocoo()
        cells, values = np.column_stack([entries.row, entries.col]).astype(np.int64), entries.data
    else:
        matrix = _numeric(matrix, name)
        cells = np.argwhere(matrix != 0)
        values = matrix[tuple(cells.T)]
    rows, columns = matrix.shape
    if not two_sides:
        listing = matrix_listing(kind, numbering(rows), cells, values, name)
    else:
        sides = ((LEFT, rows), (RIGHT, columns))
        labels = [f"{side}{label}" for side, size in sides for label in numbering(size)]
        cells[:, 1] += rows
        listing = matrix_listing(kind, labels, cells, values, name, one_way=False)
    weight = weight_among(listing.link_values, options)
    return replace(listing, weight=weight, notes=[BIPARTITE_NOTE] if two_sides else [])


def _numeric(matrix: NDArray[Any], name: str) -> NDArray[Any]:
    """With NaN for None and for each masked cell."""
    try:
        if np.ma.is_masked(matrix):
            return np.asarray(np.ma.filled(matrix.astype(float), np.nan))
        return np.asarray(matrix, None if matrix.dtype.kind in "biufc" else float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name}: an adjacency matrix must hold numbers") from error

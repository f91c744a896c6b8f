"""Lists the cells of an adjacency matrix, whichever file or object it came in."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.core.pairs import Indices, pair_keys
from siree.files.listing import Listing, weight_among
from siree.files.text.contents import BIPARTITE_NOTE, LEFT, RIGHT, Source

Labels = Sequence[Hashable]
Numbering = Callable[[int], Labels]  # names the rows or the columns, from how many there are


def matrix_listing(
    source: Source,
    kind: str,
    labels: Labels,
    cells: Indices,
    values: NDArray[Any],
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
        raise source.error(
            f"the cell of row {row!r} and column {column!r} is "
            f"{str(values[at]).replace('nan', 'NaN')}, which does not say whether they are linked; "
            "put 0 where there is no edge",
            None if lines is None else lines[at],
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
        place=source.unit,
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


def array_listing(source: Source, kind: str, matrix: Any, numbering: Numbering) -> Listing:
    """A NumPy or SciPy matrix."""
    two_sides = bool(source.options.bipartite)
    if len(matrix.shape) != 2 or not (two_sides or matrix.shape[0] == matrix.shape[1]):
        problem = f"an adjacency matrix must be square, not of shape {matrix.shape}"
        if len(matrix.shape) == 2:
            problem += "; --bipartite takes the rows and the columns as two sets of nodes"
        raise source.error(problem)
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo(copy=True)
        entries = entries.astype(np.promote_types(entries.dtype, np.int64), copy=False).tocsr()
        entries.sum_duplicates()
        entries = entries.tocoo()
        cells, values = np.column_stack([entries.row, entries.col]).astype(np.int64), entries.data
    else:
        matrix = _numeric(source, matrix)
        cells = np.argwhere(matrix != 0)
        values = matrix[tuple(cells.T)]
    return numbered_matrix(source, kind, matrix.shape, numbering, cells, values)


def numbered_matrix(
    source: Source,
    kind: str,
    shape: tuple[int, int],
    numbering: Numbering,
    cells: Indices,
    values: NDArray[Any],
    *,
    lines: Indices | None = None,
    one_way: bool | None = None,
) -> Listing:
    """As `matrix_listing`, without labels. With --bipartite, the columns are nodes of their own."""
    if source.options.bipartite:
        sides = zip((LEFT, RIGHT), map(numbering, shape), strict=True)
        labels: Labels = [f"{side}{number}" for side, numbers in sides for number in numbers]
        cells[:, 1] += shape[0]
        one_way = False
        source.notes.append(BIPARTITE_NOTE)
    else:
        labels = numbering(max(shape))
    listing = matrix_listing(source, kind, labels, cells, values, lines=lines, one_way=one_way)
    return replace(listing, weight=weight_among(listing.link_values, source.options))


def _numeric(source: Source, matrix: NDArray[Any]) -> NDArray[Any]:
    """With NaN for None and for each masked cell."""
    try:
        if np.ma.is_masked(matrix):
            return np.asarray(np.ma.filled(matrix.astype(float), np.nan))
        return np.asarray(matrix, None if matrix.dtype.kind in "biufc" else float)
    except (TypeError, ValueError) as error:
        raise source.error("an adjacency matrix must hold numbers") from error

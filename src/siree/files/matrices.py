"""Lists the cells of an adjacency matrix, whichever file or object it came in."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.errors import InputError
from siree.files.listing import Listing
from siree.network import Indices, pair_keys


def matrix_listing(
    kind: str,
    labels: Sequence[Hashable],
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


def dense_listing(
    kind: str, labels: Sequence[Hashable], matrix: NDArray[Any], name: str
) -> Listing:
    cells = np.argwhere(matrix != 0)
    return matrix_listing(kind, labels, cells, matrix[tuple(cells.T)], name)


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

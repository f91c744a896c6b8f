"""Decides whether a table or an array is an adjacency matrix, and names a matrix's nodes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import eq
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from siree.core.pairs import Floats, Indices
from siree.files.listing import Listing
from siree.files.matrices import matrix_listing
from siree.files.tables.columns.names import Role, are_twins, names_nodes, role_of
from siree.files.text.contents import BIPARTITE_NOTE, LEFT, RIGHT, Source, numbered

EXAMINED = 50  # rows and columns
_SMALLEST_SURE = 4  # a smaller square without labels is as likely a few weighted edges
_FEW, _MANY = 6, 10  # rows or columns


@dataclass(frozen=True, eq=False)
class Grid:
    """A rectangle of numbers, with any labels along its top and down its side."""

    origin: Literal["text", "frame", "array"]
    rows: int
    columns: int
    corner: NDArray[Any]  # the first cells, with NaN for a gap
    top: Sequence[Any] | None = None
    side: Sequence[Any] | None = None  # at least those of the first rows
    side_name: str | None = None  # if the side is a column like the others, and not an index
    axes: tuple[str, str] | None = None  # what pandas calls the two, as in a crosstab

    @cached_property
    def square_corner(self) -> Floats:
        size = min(*self.corner.shape, EXAMINED)
        return np.nan_to_num(self.corner[:size, :size].astype(float))

    @property
    def is_hollow(self) -> bool:
        return not self.square_corner.diagonal().any()

    @property
    def is_symmetric(self) -> bool:
        return np.array_equal(self.square_corner, self.square_corner.T)

    @cached_property
    def shared_labels(self) -> set[str]:
        return set(map(str, self.top or ())) & set(map(str, self.side or ()))


def is_matrix(source: Source, grid: Grid) -> bool:
    """A table that only may be one is refused, with the options that settle it."""
    options, square = source.options, grid.rows == grid.columns
    if grid.origin == "array":
        return _array_is_matrix(source, grid)
    if options.format or options.columns:
        return options.format == "adjacency"
    if min(grid.rows, grid.columns) < 2:
        return False
    labelled = grid.top is not None and grid.side is not None
    if labelled and _has_same_nodes(grid):
        return True
    if _is_headed_like_edges(grid) and len(grid.shared_labels) < 2:
        return False
    if grid.origin == "frame" and square and not (grid.top or grid.side):
        return grid.rows >= _SMALLEST_SURE or grid.is_hollow
    if labelled and _is_crosstab(grid, options.bipartite):
        return True
    if square and grid.rows >= _SMALLEST_SURE and _holds_ties(grid):
        return True
    if not _may_be_matrix(grid):
        return False
    likely = len(grid.square_corner) > 2 and (grid.is_hollow or _is_binary(grid.corner))
    if likely or not _is_a_few_edges(grid):
        raise source.error(
            "this looks like an adjacency matrix, not an edge list; say which with --format "
            "adjacency (and --bipartite if rows and columns are different nodes) or "
            "--format edgelist"
        )
    source.doubts.append(
        "read an edge list that is square enough for a matrix; --format edgelist confirms it, "
        "and --format adjacency reads a matrix"
    )
    return False


def _holds_ties(grid: Grid) -> bool:
    """Whether a square has the cells of a network, and one set of labels at most."""
    if grid.top and grid.side:
        return (grid.is_hollow or grid.is_symmetric) and bool(_labelled_axis(grid))
    return grid.is_hollow or grid.is_symmetric or _is_binary(grid.corner)


def _may_be_matrix(grid: Grid) -> bool:
    poor_edges = _makes_poor_edges(grid)
    if grid.rows == grid.columns:
        like_ties = grid.is_hollow or grid.is_symmetric or _is_binary(grid.corner)
        if grid.columns + bool(grid.top and grid.side) > 2 and (like_ties or grid.rows > _MANY):
            return True
        return grid.columns > 2 and poor_edges and (bool(grid.top) or grid.side is None)
    mostly_zeros = grid.columns > 2 and 2 * int(np.count_nonzero(grid.corner)) <= grid.corner.size
    beside_labels = grid.corner if grid.side else grid.corner[:, 1:]  # which may be numbers
    roomy = grid.rows > 2 and grid.columns + (grid.side_name is not None) > 2
    like_ties = roomy and (mostly_zeros or _is_binary(beside_labels))
    return poor_edges and (like_ties or grid.columns > _MANY)


def _array_is_matrix(source: Source, grid: Grid) -> bool:
    """An array is one, unless it has the two or three columns of edges, or their two rows."""
    options, cells = source.options, grid.corner
    if options.columns:
        return False
    if options.bipartite or not (grid.columns in (2, 3) or (grid.rows == 2 and grid.columns > 2)):
        return True
    if options.format is not None or cells.dtype.kind in "US":
        return options.format not in (None, "edgelist")
    if grid.rows != grid.columns:
        return cells.dtype.kind != "O" and cells.size > 2 and bool(np.isin(cells, (0, 1)).all())
    if (cells.diagonal() != 0).any():
        source.doubts.append(
            "so small an array could also list edges; --format adjacency or edgelist settles it"
        )
    return True


def _is_binary(cells: Floats) -> bool:
    return bool(np.isin(np.nan_to_num(cells), (0, 1)).all())


def _is_headed_like_edges(grid: Grid) -> bool:
    names = [grid.side_name or "", *map(str, (grid.top or ())[:EXAMINED])]
    roles = [role_of(name) for name in names if name]
    return {Role.SOURCE, Role.TARGET} <= {*roles} or roles[2:] == [Role.WEIGHT] or "weight" in names


def _is_crosstab(grid: Grid, bipartite: bool | None) -> bool:
    """A matrix whose rows and columns are not the same nodes, or not all the same."""
    if len(set(grid.side or ())) < len(grid.side or ()):
        return False
    shares_names = any(not label.isdigit() for label in grid.shared_labels)
    told = bipartite is not None and (bipartite or bool(grid.shared_labels))
    return grid.axes is not None or shares_names or (told and _makes_poor_edges(grid))


def _makes_poor_edges(grid: Grid) -> bool:
    """Whether the first two columns, after any index, would be unlikely ends of edges."""
    side = grid.side or ()
    if len(set(side)) < len(side):
        return False
    if grid.side_name is not None or (side and isinstance(side[0], str) and grid.columns > _MANY):
        return grid.top is not None or grid.columns > 2
    first, second = np.nan_to_num(grid.corner[:, :2]).T
    fractions = grid.origin == "text" and (second != second.round()).any()
    often_equal = np.count_nonzero(first == second) > max(len(first) / 4, 2)
    return bool(fractions or often_equal or (len(first) > 2 and _is_binary(grid.corner[:, :2])))


def _is_a_few_edges(grid: Grid) -> bool:
    """Two or three edges with a weight, below a first row, are square by chance."""
    if grid.rows > _FEW or grid.top is None:
        return False
    if grid.side is not None and grid.side_name is not None:
        numbered_side = all(str(label).isdecimal() for label in grid.side)
        return numbered_side or names_nodes([grid.side_name, *map(str, grid.top)])
    is_index = grid.side is not None and grid.origin == "text"
    return not is_index and bool((grid.corner[:, 0] != grid.corner[:, 1]).all())


def _has_same_nodes(grid: Grid) -> bool:
    """R spells a column's name as V1, X101 or Ann.Lee, whatever its row is called."""
    top, side = list(map(str, grid.top or ())), list(map(str, grid.side or ()))
    if len(set(top)) < len(top) or len(set(side)) < len(side) or len(side) > len(top):
        return False
    if set(side) == set(top):
        return True
    if grid.axes:
        return False
    as_r_spells = [re.sub(r"^(?=[\d_])", "X", re.sub(r"[^\w.]", ".", label)) for label in side]
    counted_by_r = len(side) >= _SMALLEST_SURE and top == numbered(len(top), "V")
    return counted_by_r or top[: len(side)] in (side, as_r_spells)


def _labelled_axis(grid: Grid) -> list[Any]:
    """The labels on one axis, if pandas or R only numbered the other. Otherwise none."""
    top, side = grid.top or (), grid.side or ()
    for letter, base in (("", 0), ("V", 1), ("X", 1), ("", 1)):
        for axis, other in ((side, top), (top, side)):
            if all(str(label) == f"{letter}{k}" for k, label in enumerate(axis, base)):
                return list(other)
    return []


def list_matrix(
    source: Source, grid: Grid, cells: Indices, values: Floats, lines: Indices | None = None
) -> Listing:
    """From the row and column of each cell that is not 0. The `grid` has its whole side."""
    two_modes = bool(source.options.bipartite)
    labels, row_nodes, column_nodes = _name_nodes(source, grid)
    if not labels or len(set(labels) - {""}) < len(labels):
        raise source.error(
            "an adjacency matrix needs the same distinct labels on its rows and its columns; "
            "--bipartite takes them as two sets of nodes"
        )
    links = np.column_stack([row_nodes[cells[:, 0]], column_nodes[cells[:, 1]]])
    kind = "a two-mode matrix" if two_modes else "an adjacency matrix"
    one_way = False if two_modes else None
    listing = matrix_listing(source, kind, labels, links, values, lines=lines, one_way=one_way)
    if two_modes:
        source.notes.append(BIPARTITE_NOTE)
    unweighted = str(source.options.weight_column or "").lower() == "none"
    return replace(listing, weight=None) if unweighted else listing


def _name_nodes(source: Source, grid: Grid) -> tuple[list[Any], Indices, Indices]:
    """The labels, the node of each row, and the node of each column."""
    rows, columns = np.arange(grid.rows), np.arange(grid.columns)
    count = numbered if grid.origin == "text" else range
    side, top = grid.side or count(grid.rows), grid.top or count(grid.columns)
    if source.options.bipartite:
        labels = [f"{LEFT}{label}" for label in side] + [f"{RIGHT}{label}" for label in top]
        return labels, rows, columns + grid.rows
    if grid.side and grid.top and _goes_by_both_axes(source, grid):
        by_text: dict[str, Any] = {}
        for label in (*top, *side) if grid.origin == "text" else (*side, *top):
            by_text.setdefault(str(label), label)
        position = {text: node for node, text in enumerate(by_text)}
        rows, columns = (np.array([position[str(x)] for x in axis]) for axis in (side, top))
        distinct = len(set(rows)) == grid.rows and len(set(columns)) == grid.columns
        return list(by_text.values()) if distinct else [], rows, columns
    if grid.rows != grid.columns:
        raise source.error(
            f"not a square matrix: {grid.rows:,} rows of {grid.columns:,} columns; --bipartite "
            "takes the rows and the columns as two sets of nodes"
        )
    if grid.side and grid.top and not _has_same_nodes(grid):
        return _labelled_axis(grid), rows, columns
    return list(side if grid.side else top), rows, columns


def _goes_by_both_axes(source: Source, grid: Grid) -> bool:
    """Whether a label means the same node on either axis. A crosstab omits the empty ones."""
    shared, told = grid.shared_labels, source.options.bipartite is False
    if len(shared) == grid.rows == grid.columns or told:
        return True
    if not grid.axes:
        in_place = sum(map(eq, map(str, grid.side or ()), map(str, grid.top or ())))
        if in_place == len(shared) or (grid.rows == grid.columns and _labelled_axis(grid)):
            return False  # a square matrix that was cut off, misspelt or only numbered
    axes = grid.axes or ("", "")
    paired = are_twins(*axes) or list(map(role_of, axes)) == [Role.SOURCE, Role.TARGET]
    if shared and all(map(str.isdigit, shared)) and not paired:
        source.doubts.append(
            f"took {min(shared)} for one node in the rows and the columns; --bipartite keeps "
            "their ids apart, and --no-bipartite confirms it"
        )
    return bool(shared) or paired

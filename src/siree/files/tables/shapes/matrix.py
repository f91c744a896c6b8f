"""Adjacency matrices in text, with labels along the top, down the side, both or neither."""

import math
import re
from dataclasses import replace
from itertools import chain, islice, pairwise
from typing import NamedTuple

import numpy as np

from siree.core.network import counted
from siree.files.listing import Listing
from siree.files.matrices import matrix_listing
from siree.files.tables.cells.table import Row
from siree.files.tables.cells.text import Delimited
from siree.files.tables.cells.values import number
from siree.files.tables.columns.names import Role, is_total, labelled_axis, names_nodes, role_of
from siree.files.text.contents import (
    BIPARTITE_NOTE,
    INTEGER,
    LEFT,
    NUMBER,
    RIGHT,
    excerpt,
    numbered,
)

Rows = list[list[str]]

MAY_BE_MATRIX = (
    "this looks like an adjacency matrix, not an edge list; say which with --format adjacency "
    "(and --bipartite if rows and columns are different nodes) or --format edgelist"
)
_MARKS = {
    **dict.fromkeys(["", "0", "0.0", "-", "--", "\N{EM DASH}", ".", "F"], 0.0),
    **dict.fromkeys("1xXT", 1.0),
    **dict.fromkeys(["inf", "Inf"], math.nan),  # as a table of distances has for no edge
}
_EXAMINED = 50  # rows and columns
_FEW = 6  # rows
_SMALLEST_SURE = 4  # a smaller square without labels is as likely a few weighted edges


class _Grid(NamedTuple):
    """Where the cells are."""

    titles: int
    top: list[str] | None
    has_side: bool
    rows: int
    columns: int
    corner: Rows  # the first rows of cells, without their labels
    side: list[str]  # the first labels of rows
    totals: bool  # whether a column of sums follows the cells


def find_matrix(text: Delimited) -> Listing | None:
    """The matrix, if the table clearly is one. A table that only may be one is refused."""
    grid = _find_grid(text)
    if grid is None or grid.columns < 2 or grid.rows < 2:
        return None
    values = [[_value(cell) for cell in row[:_EXAMINED]] for row in grid.corner[:_EXAMINED]]
    if any(None in row for row in values):
        return None
    if grid.top and grid.has_side and _same_nodes(grid.top, grid.side):
        return _read(text, grid)
    names = text.head[grid.titles][1][:_EXAMINED] if grid.top else []
    roles = list(map(role_of, names))
    if {Role.SOURCE, Role.TARGET} <= set(roles) or roles[2:] == [Role.WEIGHT] or "weight" in names:
        return None
    size = min(len(values), len(values[0]))
    square = np.nan_to_num(np.array([row[:size] for row in values[:size]], float))
    binary = all(cell in (0, 1) or cell != cell for row in values for cell in row)
    hollow = not square.diagonal().any()
    like_ties = hollow or np.array_equal(square, square.T)
    if grid.rows == grid.columns:
        sure = like_ties or binary
        one_set = not (grid.top and grid.has_side) or (
            like_ties and labelled_axis(grid.side, grid.top)
        )
        if sure and grid.rows >= _SMALLEST_SURE and one_set:
            return _read(text, grid)
        possible = grid.columns + bool(grid.top and grid.has_side) > 2 and (sure or grid.rows > 10)
        possible |= (
            grid.columns > 2 and _unlike_edges(grid) and (bool(grid.top) or not grid.has_side)
        )
    else:
        if grid.top and grid.has_side and text.source.options.bipartite and _unlike_edges(grid):
            return _read(text, grid)
        later = [cell for row in values for cell in row[not grid.has_side :]]
        possible = grid.columns + grid.has_side > 2 < grid.rows and set(later) <= {0, 1}
        possible = possible and _unlike_edges(grid)
        possible |= grid.columns > 10 and _unlike_edges(grid)
    likely = size > 2 and (hollow or binary)
    if possible and (likely or not _few_edges(text, grid)):
        raise text.source.error(MAY_BE_MATRIX)
    if possible:
        text.source.doubts.append(
            "read an edge list that is square enough for a matrix; --format edgelist confirms it, "
            "and --format adjacency reads a matrix"
        )
    return None


def _few_edges(text: Delimited, grid: _Grid) -> bool:
    """Two or three edges with a weight, below a first row, are square by chance."""
    top, *body = (row for _, row in text.head[grid.titles :])
    if grid.rows > _FEW or not (grid.top and top[0] and len(top) == len(body[0])):
        return False
    ends = [row[:2] for row in body]
    labels = names_nodes(top) or all(INTEGER.fullmatch(end) for pair in ends for end in pair)
    return labels and all(first != second for first, second in ends)


def read_matrix(text: Delimited) -> Listing:
    if (grid := _find_grid(text)) is None:
        raise text.source.error("the file holds no matrix, whose rows must be of one length")
    return _read(text, grid)


def _value(cell: str) -> float | None:
    return _MARKS[cell] if cell in _MARKS else number(cell)


def _unlike_edges(grid: _Grid) -> bool:
    """Whether the first two columns would make a poor edge list."""
    rows = grid.corner[:_EXAMINED]
    if grid.has_side:
        return len(set(grid.side)) == len(grid.side) and (bool(grid.top) or grid.columns > 2)
    repeats = len({tuple(row[:2]) for row in rows}) < len(rows)
    return repeats or not all(INTEGER.fullmatch(row[1]) for row in rows)


def _same_nodes(top: list[str], side: list[str]) -> bool:
    """R spells a column's name as V1, X101 or Ann.Lee, whatever its row is called."""
    if len(set(top)) < len(top) or len(set(side)) < len(side) or len(side) > len(top):
        return False
    if set(side) <= set(top) and (len(side) == len(top) or side == top[: len(side)]):
        return True
    as_r_spells = [re.sub(r"^(?=[\d_])", "X", re.sub(r"[^\w.]", ".", label)) for label in side]
    if as_r_spells == top[: len(side)]:
        return True
    return len(top) >= _SMALLEST_SURE and top == numbered(len(top), "V") and len(side) >= 4


def _find_grid(text: Delimited) -> _Grid | None:
    head = [row for _, row in text.head]
    if len(head) < 2:
        return None
    width = len(head[-1])
    titles = 0
    while titles < min(len(head) - 2, 10) and _is_title(head[titles], head[titles + 1 :], width):
        titles += 1
    first, *rest = head[titles:]
    if width > 2 and not any(row[-1] for row in (first, *rest)):  # each ends with a delimiter
        first, rest, width = first[:-1], [row[:-1] for row in rest], width - 1
    if totals := width > 3 and is_total(first[-1]):
        first, rest, width = first[:-1], [row[:-1] for row in rest], width - 1
    if any(len(row) != width for row in rest) or len(first) not in (width, width - 1):
        return None
    # Only a wide table can be square and go on below its head.
    if text.is_short or width <= len(head) // 2:
        rows = len(head) - titles if text.is_short else math.inf
    else:
        rows = sum(1 for _ in text.rows()) - titles
    side = [row[0] for row in rest]
    distinct_top = len(set(first)) == len(first)
    has_top = text.source.options.header
    if has_top is None:
        has_top = (
            len(first) < width
            or any(_value(cell) is None for cell in first[1:])
            or (not first[0] and distinct_top)
            or (rows == width + 1 and distinct_top and (width > _FEW or all(map(_is_whole, first))))
            or (rows == width > 3 and side == first[1 : len(side) + 1] and _are_ids(first, rest))
            or (rows == width and _value(first[0]) is None and side == first[1 : len(side) + 1])
        )
    body = rest if has_top else [first, *rest]
    rows -= has_top
    has_side = (
        len(first) < width
        or (has_top and not first[0])
        or any(_value(row[0]) is None for row in body)
        or (rows == width - 1 and len({row[0] for row in body}) == len(body))
    )
    columns = width - has_side
    return _Grid(
        titles,
        first[-columns:] if has_top else None,
        has_side,
        int(min(rows, 2**62)),
        columns,
        [row[has_side:] for row in body[:_EXAMINED]],
        [row[0] for row in body],
        totals,
    )


def _is_whole(cell: str) -> bool:
    return float(_value(cell) or 0).is_integer()


def _are_ids(first: list[str], rest: Rows) -> bool:
    """The first row of a table of distances also has distinct numbers that recur down its side."""
    ids = first[1:]
    if len(set(ids)) < len(ids) or not all(cell.isdecimal() and len(cell) < 19 for cell in ids):
        return False
    consecutive = all(int(b) - int(a) == 1 for a, b in pairwise(ids))
    return consecutive or sum(_value(c) == 0 for row in rest for c in row[1:]) > len(rest)


def _is_title(row: list[str], below: Rows, width: int) -> bool:
    filled = [cell for cell in row if cell]
    if len(filled) < 2:
        return not NUMBER.fullmatch(filled[0]) or len(row) < width - 1
    return len(row) not in (width, width - 1) and all(len(r) >= width - 1 for r in below[-3:])


def _read(text: Delimited, grid: _Grid) -> Listing:
    source = text.source
    two_modes = bool(source.options.bipartite)
    source.notes.extend(
        f"skipped the title {excerpt(' '.join(row))}" for _, row in text.head[: grid.titles]
    )
    source.notes.extend(["dropped the closing column of totals"] * grid.totals)
    side, lines, found = [], [], []
    for line, row in islice(text.rows(), grid.titles + bool(grid.top), None):
        side.append(row[0])
        lines.append(line)
        found.append(_ties(text, grid, (line, row)))
    if len(side) != grid.columns and not two_modes:
        raise source.error(
            f"not a square matrix: {len(side):,} rows of {grid.columns:,} columns; --bipartite "
            "takes the rows and the columns as two sets of nodes"
        )
    row_of = np.repeat(np.arange(len(found)), [len(ties) for ties in found])
    column_of, values = np.array(list(chain.from_iterable(found)), float).reshape(-1, 2).T
    labels, row_nodes, column_nodes = _name_nodes(text, grid, side)
    cells = np.column_stack([row_nodes[row_of], column_nodes[column_of.astype(np.int64)]])
    if unknown := int((np.isnan(values) & (cells[:, 0] != cells[:, 1])).sum()):
        said = source.doubts if source.options.missing is None else source.notes
        said.append(f"read {counted(unknown, 'missing cell')} as no tie; --missing NA confirms it")
    listing = matrix_listing(
        "a two-mode matrix" if two_modes else "an adjacency matrix",
        labels,
        cells,
        np.where(np.isnan(values), 0, values),
        source.name,
        lines=np.array(lines)[row_of],
        one_way=False if two_modes else None,
    )
    source.notes.extend([BIPARTITE_NOTE] * two_modes)
    return replace(listing, place=source.unit)


def _ties(text: Delimited, grid: _Grid, row: Row) -> list[tuple[int, float]]:
    line, cells = row[0], row[1][grid.has_side : len(row[1]) - grid.totals]
    if len(cells) < grid.columns or any(cells[grid.columns :]):
        expected = grid.columns + grid.has_side
        raise text.source.error(f"expected {expected} columns, found {len(row[1])}", line)
    values = {cell: _value(cell) for cell in set(cells)}
    for cell in (cell for cell in cells if values[cell] is None) if None in values.values() else ():
        raise text.source.error(f"expected a number, found {excerpt(cell)}", line)
    return [(column, value) for column, cell in enumerate(cells) if (value := values[cell])]


def _name_nodes(
    text: Delimited, grid: _Grid, side: list[str]
) -> tuple[list[str], np.ndarray, np.ndarray]:
    """The labels, the node of each row, and the node of each column."""
    rows, columns = np.arange(len(side)), np.arange(grid.columns)
    if text.source.options.bipartite:
        left = [LEFT + label for label in (side if grid.has_side else numbered(len(side)))]
        labels = left + [RIGHT + label for label in grid.top or numbered(grid.columns)]
        columns += len(side)
    elif grid.top and grid.has_side and set(side) == set(grid.top):
        labels = grid.top
        position = {label: node for node, label in enumerate(labels)}
        rows = np.array([position[label] for label in side])
    elif grid.top and grid.has_side and not _same_nodes(grid.top, side):
        labels = labelled_axis(side, grid.top)
    else:
        labels = side if grid.has_side else grid.top or numbered(grid.columns)
    if not labels or len(set(labels) - {""}) < len(labels):
        raise text.source.error(
            "an adjacency matrix needs the same distinct labels on its rows and its columns; "
            "--bipartite takes them as two sets of nodes"
        )
    return labels, rows, columns

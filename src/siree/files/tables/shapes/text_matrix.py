"""Adjacency matrices in text, with labels along the top, down the side, both or neither."""

import math
from dataclasses import replace
from itertools import chain, islice, pairwise
from typing import NamedTuple

import numpy as np

from siree.core.errors import counted
from siree.files.listing import Listing
from siree.files.tables.cells.text import Delimited
from siree.files.tables.cells.values import number
from siree.files.tables.columns.names import is_total
from siree.files.tables.shapes.matrix import EXAMINED, Grid, is_matrix, list_matrix
from siree.files.text.contents import NUMBER, excerpt

Rows = list[list[str]]

_MARKS = {
    **dict.fromkeys(["", "0", "0.0", "-", "--", "\N{EM DASH}", ".", "F"], 0.0),
    **dict.fromkeys("1xXT", 1.0),
    **dict.fromkeys(["inf", "Inf"], math.nan),  # as a table of distances has for no edge
}


class _GridBorder(NamedTuple):
    titles: int  # rows above the grid
    totals: bool  # whether a column of sums follows it


def read_matrix(text: Delimited) -> Listing | None:
    """None if the table is no matrix."""
    source, (grid, border) = text.source, _find_grid(text)
    if grid is None and source.options.format:
        raise source.error("the file holds no matrix, whose rows must be of one length")
    if grid is None or not is_matrix(source, grid):
        return None
    for _, row in text.head[: border.titles]:
        source.notes.append(f"skipped the title {excerpt(' '.join(row))}")
    if border.totals:
        source.notes.append("dropped the closing column of totals")
    side, lines, found = [], [], []
    for line, row in islice(text.rows(), border.titles + bool(grid.top), None):
        side.append(row[0])
        lines.append(line)
        found.append(_ties(text, grid, line, row[: len(row) - border.totals]))
    grid = replace(grid, rows=len(side), side=side if grid.side else None)
    rows = np.repeat(np.arange(len(found)), [len(ties) for ties in found])
    columns, values = np.array(list(chain.from_iterable(found)), float).reshape(-1, 2).T
    cells = np.column_stack([rows, columns.astype(np.int64)])
    if grid.shared_labels:
        diagonal = np.array(side, object)[cells[:, 0]] == np.array(grid.top, object)[cells[:, 1]]
    else:
        diagonal = cells[:, 0] == cells[:, 1]
    if unknown := int((np.isnan(values) & ~diagonal).sum()):
        said = source.doubts if source.options.missing is None else source.notes
        said.append(f"read {counted(unknown, 'missing cell')} as no tie; --missing NA confirms it")
    return list_matrix(
        source, grid, cells, np.where(np.isnan(values), 0, values), np.array(lines)[rows]
    )


def _value(cell: str) -> float | None:
    return _MARKS[cell] if cell in _MARKS else number(cell)


def _ties(text: Delimited, grid: Grid, line: int, row: list[str]) -> list[tuple[int, float]]:
    cells = row[1:] if grid.side else row
    if len(cells) < grid.columns or any(cells[grid.columns :]):
        expected = grid.columns + bool(grid.side)
        raise text.source.error(f"expected {expected} columns, found {len(row)}", line)
    values = {cell: _value(cell) for cell in set(cells)}
    if None in values.values():
        word = next(cell for cell in cells if values[cell] is None)
        raise text.source.error(f"expected a number, found {excerpt(word)}", line)
    return [(column, value) for column, cell in enumerate(cells) if (value := values[cell])]


def _find_grid(text: Delimited) -> tuple[Grid | None, _GridBorder]:
    head, options = [row for _, row in text.head], text.source.options
    if len(head) < 2:
        return None, _GridBorder(0, False)
    width, titles = len(head[-1]), 0
    while titles < min(len(head) - 2, 10) and _is_title(head[titles], head[-3:], width):
        titles += 1
    first, *rest = head[titles:]
    if width > 2 and not any(row[-1] for row in (first, *rest)):  # each ends with a delimiter
        first, rest, width = first[:-1], [row[:-1] for row in rest], width - 1
    if totals := width > 3 and is_total(first[-1]):
        first, rest, width = first[:-1], [row[:-1] for row in rest], width - 1
    border = _GridBorder(titles, totals)
    if any(len(row) != width for row in rest) or len(first) not in (width, width - 1):
        return None, border
    if text.is_short:
        rows = len(head) - titles
    elif width > len(head) // 2:
        rows = sum(1 for _ in text.rows()) - titles
    else:
        rows = 2**62  # too many for so narrow a table to be square
    has_top = _is_top(first, rest, rows) if options.header is None else options.header
    has_top = has_top or len(first) < width
    body, rows = (rest, rows - 1) if has_top else ([first, *rest], rows)
    side = [row[0] for row in body]
    is_index = len(first) < width or (has_top and not first[0])
    has_side = (
        is_index
        or any(_value(label) is None for label in side)
        or (len(set(side)) == len(side) and rows == width - 1)
        or (has_top and _value(first[0]) is None and all(map(str.isdecimal, first[1:])))
    )
    corner = [list(map(_value, row[has_side:][:EXAMINED])) for row in body[:EXAMINED]]
    if options.format is None and any(None in row for row in corner):
        return None, border
    columns = width - has_side
    grid = Grid(
        "text",
        rows,
        columns,
        np.array(corner, float),
        top=first[-columns:] if has_top else None,
        side=side if has_side else None,
        side_name=(first[0] if has_top else "") if has_side and not is_index else None,
    )
    return grid, border


def _is_top(first: list[str], rest: Rows, rows: int) -> bool:
    """Whether the first row holds the labels of the columns."""
    width, side = len(rest[0]), [row[0] for row in rest]
    distinct = len(set(first)) == len(first)
    if any(_value(cell) is None for cell in first[1:]):
        return True
    if distinct and not first[0]:
        return True
    if _value(first[0]) is None:  # the name of the side, or the label of a row
        names_numbers = distinct and width > 3 and all(map(str.isdecimal, side + first[1:]))
        return names_numbers or (rows == width and side == first[1 : len(side) + 1])
    if distinct and rows == width + 1:
        return width > 6 or all(float(_value(cell) or 0).is_integer() for cell in first)
    return rows == width > 3 and side == first[1 : len(side) + 1] and _are_ids(first[1:], rest)


def _are_ids(ids: list[str], rest: Rows) -> bool:
    """The first row of a table of distances also has distinct numbers that recur down its side."""
    if len(set(ids)) < len(ids) or not all(cell.isdecimal() and len(cell) < 19 for cell in ids):
        return False
    consecutive = all(int(b) - int(a) == 1 for a, b in pairwise(ids))
    return consecutive or sum(_value(c) == 0 for row in rest for c in row[1:]) > len(rest)


def _is_title(row: list[str], last_rows: Rows, width: int) -> bool:
    filled = [cell for cell in row if cell]
    if len(filled) < 2:
        return not NUMBER.fullmatch(filled[0]) or len(row) < width - 1
    return len(row) not in (width, width - 1) and all(len(r) >= width - 1 for r in last_rows)

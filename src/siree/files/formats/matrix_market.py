"""Matrix Market files as network collections serve them.

SciPy's reader refuses many: those with no banner, a banner with one %, or a commented size line.
"""

import io
import re
from array import array
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.core.pairs import Indices, as_pairs
from siree.files.formats.numbered import check_count, number
from siree.files.listing import Listing
from siree.files.matrices import numbered_matrix
from siree.files.text.contents import Source, excerpt, numbered

Row = tuple[int, list[str]]
Entries = tuple[Indices, NDArray[Any], Indices]  # cells, their values, and their lines

_COMMENTED_SIZE = re.compile(r"%+\s*(\d+)\s+(\d+)\s+(\d+)\s*$")
_BANNER = re.compile(r"%+\s*matrixmarket\b")


def read_matrix_market(source: Source) -> Listing:
    banner, (line, size), rows = _head(source)
    dense = "array" in banner
    if len(size) != (2 if dense else 3):
        expected = "'rows columns'" if dense else "'rows columns entries'"
        raise source.error(f"expected the size line {expected}; --format edgelist needs none", line)
    height, width, *declared = (source.count(cell, line) for cell in size)
    bipartite = bool(source.options.bipartite)
    source.limit_nodes(height + width if bipartite else max(height, width), line)
    triangular = not {"symmetric", "skew-symmetric", "hermitian"}.isdisjoint(banner)
    if dense:
        cells, values, lines = _dense(source, rows, (height, width), banner, triangular)
    else:
        cells, values, lines = _coordinates(source, rows, (height, width), "complex" in banner)
        check_count(source, len(cells), declared[0], "entries")
        if "pattern" in banner and not values.all():  # every entry counts, whatever follows it
            values = np.ones(len(cells))

    if height != width and source.options.bipartite is None:
        source.doubts.append(
            f"the matrix is {height} by {width}, and row i and column i were read as one node; "
            "--bipartite keeps them apart, and --no-bipartite confirms it"
        )
    kind, shape, one_way = "Matrix Market", (height, width), False if triangular else None
    return numbered_matrix(
        source, kind, shape, numbered, cells, values, lines=lines, one_way=one_way
    )


def _head(source: Source) -> tuple[list[str], Row, Iterator[Row]]:
    """The banner's words, the size line, and the rows after it."""
    lines = source.lines()
    banner: list[str] = []
    commented = None
    for at, line in lines:
        if not (line := line.strip()).startswith("%"):
            break
        if not banner and _BANNER.match(line.lower()):
            banner = line.lower().split()
        if size := _COMMENTED_SIZE.match(line):
            commented = at, list(size.groups())
    else:
        raise source.error("the file holds no size line or entries")
    first = at, _cells(line)
    rows = ((at, _cells(line)) for at, line in lines if not line.lstrip().startswith("%"))
    if commented and "array" not in banner and _is_entry(source, first[1], commented[1]):
        return banner, commented, chain([first], rows)
    return banner, first, rows


def _cells(line: str) -> list[str]:
    """A comma in the first cell separates, and any other is a decimal mark."""
    cells = line.split()
    return line.replace(",", " ").split() if "," in cells[0] else cells


def _is_entry(source: Source, first: list[str], commented: list[str]) -> bool:
    """Whether the first plain line is already an entry, so that the comment gives the size."""
    plain = sum(not line.lstrip().startswith("%") for _, line in source.lines())
    return len(first) != 3 or first[2] != str(plain - 1) or commented[2] == str(plain)


def _coordinates(
    source: Source, rows: Iterator[Row], shape: tuple[int, int], is_complex: bool
) -> Entries:
    if (first := next(rows, None)) and (found := _in_bulk(source, first, shape)):
        return found
    cells, lines, values = array("q"), array("q"), []
    valued = False
    for line, row in chain([first] if first else [], rows):
        if len(row) < (3 if valued else 2):
            raise source.error(f"the entry {excerpt(' '.join(row))} is incomplete", line)
        cells.extend(source.node(cell, size, line) for cell, size in zip(row, shape, strict=False))
        valued = len(row) > 2
        values.append(_value(source, row[2:], line, is_complex) if valued else 1.0)
        lines.append(line)
    return as_pairs(cells).copy(), np.array(values), np.array(lines, np.int64)


def _in_bulk(source: Source, first: Row, shape: tuple[int, int]) -> Entries | None:
    """None unless every line from the first entry on is a valid entry."""
    line, width = first[0], len(first[1])
    if width not in (2, 3):
        return None
    body = source.utf8.split(b"\n", line - 1)[-1].rstrip()
    columns = [("row", np.int64), ("column", np.int64), ("value", float)][:width]
    try:
        table = np.loadtxt(io.BytesIO(body), columns, comments=None, ndmin=1)
    except ValueError:
        return None
    cells = np.column_stack([table["row"], table["column"]]) - 1
    if len(cells) != body.count(b"\n") + 1 or ((cells < 0) | (cells >= shape)).any():
        return None
    values = table["value"] if width == 3 else np.ones(len(cells))
    return cells, values, np.arange(line, line + len(cells))


def _value(source: Source, cells: list[str], line: int, is_complex: bool) -> float | complex:
    parts = [number(source, cell, line) for cell in cells[: 2 if is_complex else 1]]
    return complex(*parts) if is_complex else parts[0]


def _dense(
    source: Source, rows: Iterator[Row], shape: tuple[int, int], banner: list[str], triangular: bool
) -> Entries:
    """Column by column, and only from the diagonal down if the matrix is symmetric."""
    is_complex = "complex" in banner
    values, lines = [], array("q")
    for line, row in rows:
        for cells in [row] if is_complex else ([cell] for cell in row):
            values.append(_value(source, cells, line, is_complex))
            lines.append(line)
    height, width = shape
    offset = 1 if "skew-symmetric" in banner else 0  # such a matrix leaves out its diagonal
    if triangular and height != width:
        raise source.error(f"a symmetric matrix cannot be {height} by {width}")
    expected = height * (height + 1 - 2 * offset) // 2 if triangular else height * width
    check_count(source, len(values), expected, "entries")
    by_column = (
        np.triu_indices(height, offset) if triangular else np.divmod(np.arange(expected), height)
    )
    return np.column_stack(by_column[::-1]), np.array(values), np.array(lines, np.int64)

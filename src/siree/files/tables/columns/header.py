"""Finds where a table's body starts, below any titles and header."""

import re
from dataclasses import replace

from siree.files.tables.cells.split import ATTRIBUTES, MARKERS
from siree.files.tables.cells.table import Table, usual_width
from siree.files.tables.cells.text import Delimited
from siree.files.tables.cells.values import DATE, MISSING, number
from siree.files.tables.columns.names import (
    Role,
    are_twins,
    is_usual_pair,
    names_id,
    names_infector,
    names_nodes,
    role_of,
    stem,
)
from siree.files.tables.columns.profile import LARGE, Profile, value_overlap
from siree.files.text.contents import INTEGER, NUMBER, Source, excerpt

_MAX_TITLE_ROWS = 10
_EXAMINED_ROWS = 200
_ENOUGH_EDGES = 8  # for a row to stand out from them by more than chance
_COUNT = re.compile(r"0|[1-9][0-9]{0,17}")  # unlike an id, never padded with zeros
_NUMBERED = re.compile(r"(V|X|Var|[Cc]ol|[Cc]olumn)([ _]?)1 \1\2[2]")  # as R and Excel write
_AXES = ("a b", "x y", "s t", "p q", "n m", "home away", "row col", "row column")

Rows = list[list[str]]


def find_table(text: Delimited) -> tuple[Table, int, bool]:
    """The table, the row of the head at which its body starts, and whether a header is above it."""
    source, rows = text.source, [row for _, row in text.head]
    bare = [row[:-1] if len(row) > 2 and ATTRIBUTES.match(row[-1]) else row for row in rows]
    if _gives_counts(text, bare):
        return text.table(1, None), 1, True
    titles, has_header = _find_start(source, bare)
    if titles:
        source.notes.append(f"skipped the title {excerpt(' '.join(rows[0]))}")
    header = rows[titles] if has_header else _commented_header(text, rows[titles:])
    if header and has_header and source.options.header is None and not names_nodes(header):
        source.notes.append(f"took {excerpt(' '.join(header))} for a header; see --no-header")
    start = titles + has_header
    if has_header and _describes_columns(bare[start : start + _EXAMINED_ROWS]):
        source.notes.append(f"skipped {excerpt(' '.join(rows[start]))} as a second header")
        start += 1
    table = text.table(start, header)
    if header and _has_row_names(table):
        table = replace(table, header=["", *header])
    return table, start, has_header


def _gives_counts(text: Delimited, rows: Rows) -> bool:
    """Whether the first row counts the nodes and edges: `n m`, `n m flag`, `n n m` or only `n`."""
    source = text.source
    if source.options.header is False or len(rows) < 3 or len(rows[0]) > 3:
        return False
    if not all(map(_COUNT.fullmatch, rows[0])):
        return False
    counts, ids = list(map(int, rows[0])), {cell for row in rows[1:] for cell in row[:2]}
    nodes, edges = counts[0], counts[-1] if len(set(counts[:2])) == 1 else counts[1]
    if nodes < len(ids) - 1:
        return False
    held = len(rows) - 1 if text.is_short else text.lines_from(text.head[1][0])
    agrees = edges in (held, 2 * held, held / 2)
    numbers = [int(cell) for cell in ids if cell.isdecimal() and len(cell) < 19]
    in_range = max(numbers, default=0) <= nodes
    if len(counts) not in map(len, rows[1:]):
        found = agrees or (in_range and (len(counts) == 1 or nodes < edges))
    else:  # as wide as an edge
        beyond_ids = str(edges) not in ids and edges > max(numbers, default=0)
        exact = (nodes, edges) == (len(ids), held) and held > 2
        found = agrees and in_range and beyond_ids and (exact or held >= _ENOUGH_EDGES)
    if found and len(counts) > 1 and not agrees and source.options.header is None:
        source.doubts.append(
            f"the first line declares {edges:,} edges, but {held:,} follow; if the file is whole, "
            "--header skips that line"
        )
    elif found:
        source.notes.append(f"skipped the line of counts {excerpt(' '.join(rows[0]))}")
    return found


def _describes_columns(body: Rows) -> bool:
    """Whether the first row has units, or a survey's questions, above columns of numbers."""
    if len(body) < _ENOUGH_EDGES or not _is_header(body[0], body[1:]):
        return False
    return sum(_names_numbers(body[0], k, body[1:]) for k in range(len(body[0][:100]))) >= 2


def _commented_header(text: Delimited, body: Rows) -> list[str] | None:
    """Such as "# timestamp,user_a,user_b,rssi", just above the body."""
    if not text.preamble or text.source.options.comments is False or text.as_data:
        return None
    row = text.cells_of(text.preamble[-1].lstrip(MARKERS + " \t"))
    if len(row) != usual_width(body) or any(map(NUMBER.fullmatch, row)):
        return None
    known = sum(role_of(cell) is not None for cell in row)
    return row if 2 * known > len(row) or any(map(are_twins, row, row[1:])) else None


def _has_row_names(table: Table) -> bool:
    """R's write.table gives its row names no place in the header."""
    width = len(table.header or ()) + 1
    if width < 3 or {len(row) for row in table.sample} != {width}:
        return False
    first, second, third = (Profile(table.sampled(column)) for column in range(3))
    apart = first.variety == 1 and value_overlap(second, third) > value_overlap(first, second)
    return first.counts_rows or apart


def _find_start(source: Source, rows: Rows) -> tuple[int, bool]:
    """The number of title rows, and whether a header follows them."""
    options = source.options
    asked = [str(x) for x in (*(options.columns or ()), options.place_column) if x is not None]
    named_columns = not all(map(INTEGER.fullmatch, "+".join(asked or "1").split("+")))
    if options.header is False or not rows:
        return 0, False
    known = all(cell in options.known_labels for cell in rows[0][:2])
    if options.header is None and known and not _names_numbers(rows[0], 2, rows[1:]):
        return 0, False
    if _numbers_the_columns(source, rows[0], rows[1:]):
        return 0, True
    header_at = None
    for at, row in enumerate(rows[:_MAX_TITLE_ROWS]):
        if named_columns and all(x in row or {*x.split("+")} <= {*row} for x in asked):
            return at, True
        below = [other for other in rows[at + 1 :] if other != row]
        if _is_usual_header(row, below):
            return at, True
        if (below or not at) and _is_header(row, below):
            if at and _outranks(rows[at - 1], row):
                return at - 1, True
            header_at = at
        elif _is_edge(row, below):
            break
    if header_at is not None:
        header = rows[header_at]
        if not names_nodes(header) and _filled(header) in map(_filled, rows[:header_at]):
            raise source.error(
                f"{excerpt(' '.join(rows[0]))} could be a title or an edge; "
                "use --skip-rows or --no-header"
            )
        return header_at, True
    titles = 0
    while titles < min(len(rows) - 1, _MAX_TITLE_ROWS) and _is_title(rows[titles]):
        titles += 1
    return titles, bool(options.header)


def _numbers_the_columns(source: Source, row: list[str], below: Rows) -> bool:
    """pandas heads unnamed columns 0, 1, 2, which could as well be an edge."""
    names = row[1:] if row[0] in ("", "Unnamed: 0") else row
    if len(names) < 2 or names != [str(column) for column in range(len(names))]:
        return False
    if len(names) < len(row) or source.options.header:
        return True
    ends = {cell for other in below for cell in other[:2]}
    third = [other[2] for other in below if len(other) > 2]
    first = Profile([other[0] for other in below])
    odd = (len(third) >= 4 and not any(map(INTEGER.fullmatch, third))) or first.span[0] > LARGE
    if len(below) < 3 or (ends & {"0", "1", "2", "3"} and not (odd and len(row) > 2)):
        return False
    source.doubts.append(
        f"took {excerpt(' '.join(row))} for the header that pandas writes; --header confirms it, "
        "and --no-header reads it as an edge"
    )
    return True


def _filled(row: list[str]) -> int:
    return sum(map(bool, row))


def _outranks(header: list[str], row: list[str]) -> bool:
    """A full row with the names of nodes is no title, whatever follows it."""
    full = _filled(header) >= max(len(row) - 1, _filled(row), 3)
    return full and names_nodes(header) and not any(map(NUMBER.fullmatch, header))


def _is_title(row: list[str]) -> bool:
    """A phrase alone in its row."""
    text = "".join(row)
    return _filled(row) == 1 and " " in text and not NUMBER.match(text)


def _is_edge(row: list[str], below: Rows) -> bool:
    """It shares a label with a later row. The 2 of a title such as "Wave 2" does not count."""
    if _filled(row[:2]) < 2:
        return False
    labels = {cell for other in below for cell in other[:2]}
    like_a_title = NUMBER.fullmatch(row[1]) and not NUMBER.fullmatch(row[0])
    return row[0] in labels or (row[1] in labels and not like_a_title)


def _is_usual_header(row: list[str], below: Rows) -> bool:
    """These are a header even if some node is called Target, or i."""
    if is_usual_pair(row):
        return True
    if any(map(names_infector, row)) and any(map(names_id, row)) and not _is_edge(row, below):
        return True
    return not any(map(NUMBER.fullmatch, row)) and any(
        role_of(cell) in (Role.TIME, Role.WEIGHT) and _names_numbers(row, column, below)
        for column, cell in enumerate(row[:10])
        if len(row) == len(below[0] if below else ())
    )


def _is_header(row: list[str], below: Rows) -> bool:
    filled = [cell for cell in row if cell]
    labels = {cell for other in below for cell in other}
    if any(NUMBER.fullmatch(cell) for cell in filled) or labels & set(filled):
        return False
    if below and all(NUMBER.fullmatch(cell) for other in below for cell in other[:2] if cell):
        return True
    if len(filled) < 2:
        return False
    if any(_names_numbers(row, column, below) for column in range(min(len(row), 100))):
        return True
    # "node1,node2" names no columns where the later labels are node3, node4 and so on.
    if {stem(cell) for cell in filled[:2]} & set(map(stem, labels)):
        return False
    numbered = below and _NUMBERED.fullmatch(" ".join(filled[:2]))
    letters = " ".join(filled[:2]).lower() in _AXES and min(map(len, labels), default=0) > 1
    return names_nodes(row) or bool(numbered) or letters


def _names_numbers(row: list[str], column: int, below: Rows) -> bool:
    """Text above numbers or dates, in a table with room for two more columns."""
    if len(row) < 3 or number(row[column]) is not None or DATE.fullmatch(row[column]):
        return False
    return heads_numbers(column, below)


def heads_numbers(column: int, below: Rows) -> bool:
    """Whether the rows below have only numbers or dates in this column."""
    values = [other[column] for other in below if len(other) > column]
    values = [value for value in values if value not in MISSING]
    return bool(values) and all(NUMBER.fullmatch(cell) or DATE.fullmatch(cell) for cell in values)

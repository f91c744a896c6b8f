"""Tells a comment from an edge whose first label starts with # or %."""

import re
from collections.abc import Container, Iterator, Sequence
from typing import Any

from siree.core.errors import counted
from siree.files.tables.cells.split import BLANKS, MARKERS
from siree.files.tables.cells.table import Table, usual_width
from siree.files.tables.cells.text import Delimited
from siree.files.tables.columns.names import names_nodes
from siree.files.text.contents import INTEGER, excerpt

_TIGHT = re.compile(r"\s*[#%][^\s#%=*-]")  # as in a hashtag
_MARKED = re.compile(rb"\n[ \t]*([#%].*)")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(REF|VALUE|DIV/0|NUM|NULL)!)")


def edges_in_comments(
    text: Delimited, table: Table, start: int, has_header: bool, labels: Sequence[Any]
) -> frozenset[int]:
    """The lines that were passed over as comments but are edges from a label such as #tag.

    The edges that were read start at row `start` of the head, and have these `labels`.
    """
    source, body = text.source, text.head[start:]
    if source.options.comments is not None or not (marked := list(_marked_lines(text))):
        return frozenset()
    for number, line in marked:
        if broken := _SPREADSHEET_ERROR.match(line):
            raise source.error(f"{broken[0]} is a spreadsheet's error; --comments skips it", number)
    if not body:
        return frozenset(number for number, line in marked if _TIGHT.match(line))
    if "".join(labels).isdigit() or all(map(INTEGER.fullmatch, labels)):
        return frozenset()
    known, markers_in_use = set(labels), {label[0] for label in labels}
    table_starts = text.head[max(start - 1, 0)][0]
    edges, width = set(), usual_width(row for _, row in body)
    for number, line in marked:
        row = text.cells_of(line)
        if len(row) != width or (number < table_starts and (table.header or names_nodes(row))):
            continue
        tight = bool(_TIGHT.match(line))
        struck_out = row[0][1:].strip() in known
        likely = tight and (has_header or row[0][0] in markers_in_use) and not struck_out
        if row[0] in known or likely:
            edges.add(number)
        elif tight or _ends_at_a_node(row, known, text.delimiter):
            raise source.error(
                f"{excerpt(line)} could be a comment or an edge; use --comments or --no-comments",
                number,
            )
    return frozenset(edges)


def rows_in_comments(text: Delimited, table: Table, ends: Sequence[int]) -> frozenset[int]:
    """The same for a plan, candidates or a table of nodes, whose nodes are in the columns `ends`.

    No option could settle a doubt there, but the network's labels do, if they are known.
    """
    known, rows, skipped = text.source.options.known_labels, set(), []
    header_line = next((number for number, row in text.head if row == table.header), 0)
    width = len(table.header or ()) or usual_width(table.sample or [[""]])
    for number, line in _marked_lines(text):
        row = text.cells_of(line)
        is_header = text.cells_of(line.lstrip(MARKERS + " \t")) == table.header
        if number < header_line or is_header or len(row) <= max(ends):
            continue
        tight, delimited = bool(_TIGHT.match(line)), width > 1 and text.delimiter != BLANKS
        like_a_row = len(row) >= width and (tight or delimited)
        if known:
            is_row = all(row[end] in known for end in ends) and (like_a_row or 0 in ends)
        else:
            is_row = tight and len(row) == width
        if is_row:
            rows.add(number)
        elif like_a_row:
            skipped.append((number, line))
    if skipped:
        text.source.doubts.append(
            f"skipped {counted(len(skipped), 'line')} as comments, such as line {skipped[0][0]}, "
            f"{excerpt(skipped[0][1])}; put quotes around the first cell of any that is a row"
        )
    return frozenset(rows)


def _ends_at_a_node(row: list[str], labels: Container[str], delimiter: str) -> bool:
    return delimiter != BLANKS and len(row) > 1 and row[1] in labels


def _marked_lines(text: Delimited) -> Iterator[tuple[int, str]]:
    data = text.source.utf8
    last = max(data.rfind(b"#"), data.rfind(b"%"))
    top = b"\n" + data[: data.find(b"\n", last) + 1 or len(data)] if last >= 0 else b""
    number = counted_to = 0
    for found in _MARKED.finditer(top):
        number += top.count(b"\n", counted_to, found.end())
        counted_to = found.end()
        if number > text.source.options.skip_rows:
            yield number, found[1].decode()

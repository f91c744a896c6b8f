"""Tells a comment from an edge whose first label starts with # or %."""

import csv
import re
from collections.abc import Container
from itertools import islice

from siree.files.tables import doubts, table
from siree.files.tables.layout import Layout, names_columns
from siree.files.tables.table import Row
from siree.files.text.source import INTEGER, Source, excerpt

_TIGHT = re.compile(r"\s*[#%][^\s#%=*-]")  # as in a hashtag
_SPREADSHEET_ERROR = re.compile(
    r"#(?<![^\n]#)(N/A|NAME\?|(REF|VALUE|DIV/0|NUM|NULL)!)"
)  # starting a line


def edges_in_comments(
    source: Source, delimiter: str, layout: Layout, body: list[Row], labels: dict[str, int]
) -> frozenset[int]:
    """The lines that were passed over as comments but are edges from a label such as #tag."""
    if source.options.comments is not None or not ("#" in source.text or "%" in source.text):
        return frozenset()
    if broken := _SPREADSHEET_ERROR.search(source.text):
        number = source.text.count("\n", 0, broken.start()) + 1
        raise source.error(f"{broken[0]} is a spreadsheet's error; --comments skips it", number)
    if body and all(map(INTEGER.fullmatch, labels)):
        return frozenset()
    marked = [(number, line) for number, line in source.lines() if table.is_comment(source, line)]
    if not body:
        return frozenset(number for number, line in marked if _TIGHT.match(line))
    markers_in_use = {label[0] for label in labels}
    above_body = islice(table.rows(source, delimiter), max(layout.start - 1, 0), None)
    table_starts = next(above_body)[0]
    edges, width = set(), doubts.usual_width(body)
    for number, line in marked:
        row = _cells(line, delimiter)
        if len(row) != width or (number < table_starts and (layout.header or names_columns(row))):
            continue
        tight = bool(_TIGHT.match(line))
        struck_out = row[0][1:].strip() in labels
        likely = tight and (layout.header or row[0][0] in markers_in_use) and not struck_out
        if row[0] in labels or likely:
            edges.add(number)
        elif _may_be_edge(row, labels, tight=tight, delimiter=delimiter):
            raise source.error(
                f"{excerpt(line)} could be a comment or an edge; use --comments or --no-comments",
                number,
            )
    return frozenset(edges)


def _may_be_edge(row: list[str], labels: Container[str], *, tight: bool, delimiter: str) -> bool:
    return tight or (delimiter != table.BLANKS and row[1] in labels)


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return table.split(line, delimiter)
    except csv.Error:
        return []

"""Edge lists whose two ends are not two cells of a row, rewritten so that they are."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from siree.files.tables.cells.split import BLANKS
from siree.files.tables.cells.table import Row, Table, table_of
from siree.files.tables.cells.text import Delimited
from siree.files.tables.cells.values import listed, number
from siree.files.tables.columns.names import Role, is_total, role_of
from siree.files.tables.columns.profile import Kind, Profile, equal_rows, profiles_of, value_overlap
from siree.files.text.contents import Source

_CYTOSCAPE_NAME = re.compile(r"(.+?) \(([^()]*)\) (.+)")
_FOOTNOTE = re.compile(r"\(\d+ rows?\)|(Source|Note)s?: .*|```")
_FEWEST_SIDEWAYS = 5  # edges; narrower rows are two edges with further columns
_SURELY_SIDEWAYS = 8


def turned_upright(source: Source, rows: list[list[str]]) -> Table | None:
    """A row of sources above a row of targets, like PyTorch Geometric's edge_index.

    `rows` is the whole table. A third row would hold the weights.
    """
    if not 2 <= len(rows) <= 4 or len({len(row) for row in rows}) > 1:
        return None
    corner = not rows[0][0]
    if len(rows) > 2 and rows[0][corner:] == [str(k) for k in range(len(rows[0]) - corner)]:
        rows = rows[1:]  # the column numbers that pandas writes
        rows = rows if role_of(rows[0][0]) else [row[corner:] for row in rows]
    named = [role_of(row[0]) for row in rows[:2]] == [Role.SOURCE, Role.TARGET]
    first, second = (Profile(row[named:]) for row in rows[:2])
    if not is_sideways(source, first, second, len(rows), named):
        return None
    edges = [(at, list(cells)) for at, cells in enumerate(zip(*rows, strict=True), start=1)]
    return table_of(replace(source, unit="column"), edges[0][1] if named else None, edges[named:])


def is_sideways(source: Source, first: Profile, second: Profile, rows: int, named: bool) -> bool:
    """By the first two of a table's few `rows`. If so, `source` gets a note or a doubt."""
    edges = len(first.cells)
    alike = first.kind is second.kind and first.kind in (Kind.WHOLE, Kind.TEXT)
    plausible = alike and value_overlap(first, second) and equal_rows(first, second) < edges / 4
    plausible = plausible and (edges >= _SURELY_SIDEWAYS or _all_of_one_sort(first, second))
    fewest = _FEWEST_SIDEWAYS if rows == 2 else _SURELY_SIDEWAYS
    if rows > 3 or edges < fewest or not (named or plausible):
        return False
    note = "took the first two rows for the sources and the targets"
    if named or (rows == 2 and edges >= _SURELY_SIDEWAYS):
        source.notes.append(f"{note}, and turned them into columns")
    else:
        source.doubts.append(f"{note}; --columns 1,2 reads each row as one edge")
    return True


def _all_of_one_sort(first: Profile, second: Profile) -> bool:
    """Unlike two edges and their data: ids close together, or text with no number among it."""
    cells = first.cells + second.cells
    if not all(cell.isdecimal() and len(cell) < 19 for cell in cells):
        return all(number(cell) is None for cell in cells)
    ids = set(map(int, cells))
    return len({len(cell) for cell in cells}) == 1 < len(cells[0]) or max(ids) < 2 * len(ids)


def with_names_joined(text: Delimited, table: Table, start: int) -> Table | None:
    """NetworkX writes the edge from Ann Lee to Bo Ek as four words."""
    half, odd = divmod(table.width, 2)
    headed = len(table.header or ()) > 2 + odd
    if text.delimiter != BLANKS or headed or half < 2 or not table.sample:
        return None
    profiles = profiles_of(table)
    if (odd and profiles[-1].kind is Kind.TEXT) or profiles[0].kind is not Kind.TEXT or half > 4:
        return None
    across = [value_overlap(profiles[word], profiles[word + half]) for word in range(half)]
    if min(across) <= max(value_overlap(profiles[0], profiles[1]), 0.2):
        return None
    body = list(islice(text.rows(), start, None))
    if any(len(row) != table.width for _, row in body):
        return None
    rows = [
        (line, [" ".join(row[:half]), " ".join(row[half : 2 * half]), *row[2 * half :]])
        for line, row in body
    ]
    text.source.doubts.append(
        f"took each node to be {half} words, such as {rows[0][1][0][:40]!r}; quote such labels to "
        "confirm it, or name two single columns with --columns"
    )
    return table_of(text.source, table.header, rows)


def with_cytoscape_names_split(table: Table) -> Table | None:
    """Cytoscape's edge table gives the ends only within a name such as "Ann (knows) Bo"."""
    header = table.header or []
    column = next((header.index(name) for name in ("shared name", "name") if name in header), None)
    if column is None or Role.TARGET in map(role_of, header) or not table.sample:
        return None
    if not all(_CYTOSCAPE_NAME.fullmatch(cell[:1000]) for cell in table.sampled(column)):
        return None
    others = [k for k, name in enumerate(header) if name not in ("name", "shared name")]
    others = [k for k in others if header[k] not in ("selected", "SUID")]
    block = table.read([column, *others])
    rows: list[Row] = []
    for line, name, *rest in zip(block.lines.tolist(), *map(listed, block.columns), strict=True):
        if not (parts := _CYTOSCAPE_NAME.fullmatch(name[:1000])):
            raise table.source.error("expected a name such as 'Ann (knows) Bo'", line)
        rows.append((line, [parts[1], parts[3], *map(str, rest)]))
    table.source.notes.append(f"took the source and the target from column {header[column]!r}")
    return table_of(table.source, ["source", "target", *(header[k] for k in others)], rows)


def closing_word(row: Sequence[str]) -> str | None:
    """The first cell of a row that only sums up a table, or says where it came from."""
    word, *rest = [cell for cell in row if cell] or [""]
    if _FOOTNOTE.fullmatch(" ".join([word, *rest])):
        return word
    sums = all(cell == word or number(cell.split()[0]) is not None for cell in rest)
    return word if is_total(word) and sums else None


def without_total(text: Delimited) -> Delimited:
    """A spreadsheet's closing row of sums is no edge. Total may also be an oil company."""
    source, data = text.source, text.source.utf8
    tail = data[-100_000:].rstrip(b" \t\n,;|")
    start = max(len(data) - 100_000, 0) + tail.rfind(b"\n") + 1
    row = text.cells_of(data[start:].split(b"\n", 1)[0].decode(errors="ignore") or " ")
    word = closing_word(row) if start else None
    if word is None or sum(word in other[:2] for _, other in text.head) > text.is_short:
        return text
    source.notes.append(f"dropped the closing row {word!r}")
    options = replace(source.options, encoding="utf-8")
    return Delimited(replace(source, data=data[:start], options=options), text.as_data)

"""Edge lists whose two ends are not two cells of a row, rewritten so that they are."""

import re
from dataclasses import replace

from siree.files.tables.cells.delimited import Delimited
from siree.files.tables.cells.split import BLANKS
from siree.files.tables.cells.values import listed, number
from siree.files.tables.columns.names import Role, role_of
from siree.files.tables.columns.profile import Kind, Profile, kinship, profiles_of
from siree.files.tables.table import Row, Table, table_of

_CYTOSCAPE_NAME = re.compile(r"(.+?) \(([^()]*)\) (.+)")
_FEWEST_SIDEWAYS = 5  # edges; narrower rows are two edges with further columns
_SURELY_SIDEWAYS = 8


def turned_upright(text: Delimited) -> Table | None:
    """A row of sources above a row of targets, like PyTorch Geometric's edge_index."""
    rows = [row for _, row in text.head]
    if not text.is_short or len(rows) not in (2, 3) or len({len(row) for row in rows}) > 1:
        return None
    if len(rows) == 3:  # with the column numbers that pandas writes
        top, *rows = rows
        if not top[0]:
            top, rows = top[1:], [row[1:] for row in rows]
        if top != [str(column) for column in range(len(top))]:
            return None
    named = [role_of(row[0]) for row in rows] == [Role.SOURCE, Role.TARGET]
    first, second = (Profile(row[named:]) for row in rows)
    alike = first.kind is second.kind and first.kind in (Kind.WHOLE, Kind.TEXT)
    if len(first.cells) < _FEWEST_SIDEWAYS or not (named or (alike and kinship(first, second))):
        return None
    source, note = text.source, "took the two rows for the sources and the targets"
    if named or len(first.cells) >= _SURELY_SIDEWAYS:
        source.notes.append(f"{note}, and turned them into columns")
    else:
        source.doubts.append(f"{note}; --columns 1,2 reads each row as one edge")
    edges = [(at, list(pair)) for at, pair in enumerate(zip(*rows, strict=True), start=1)]
    return table_of(replace(source, unit="column"), None, edges[named:])


def with_names_joined(text: Delimited, table: Table) -> Table | None:
    """NetworkX writes the edge from Ann Lee to Bo Ek as four words."""
    half, odd = divmod(table.width, 2)
    if text.delimiter != BLANKS or table.header or half < 2 or not table.sample:
        return None
    profiles = profiles_of(table)
    if (odd and profiles[-1].kind is Kind.TEXT) or profiles[0].kind is not Kind.TEXT or half > 4:
        return None
    across = [kinship(profiles[word], profiles[word + half]) for word in range(half)]
    if min(across) <= max(kinship(profiles[0], profiles[1]), 0.2):
        return None
    if any(len(row) != table.width for _, row in text.rows()):
        return None
    rows = [
        (line, [" ".join(row[:half]), " ".join(row[half : 2 * half]), *row[2 * half :]])
        for line, row in text.rows()
    ]
    text.source.doubts.append(
        f"took each node to be {half} words, such as {rows[0][1][0][:40]!r}; quote such labels to "
        "confirm it, or name two single columns with --columns"
    )
    return table_of(text.source, None, rows)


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
    block = table.body.read([column, *others])
    rows: list[Row] = []
    for line, name, *rest in zip(block.lines.tolist(), *map(listed, block.columns), strict=True):
        if not (parts := _CYTOSCAPE_NAME.fullmatch(name[:1000])):
            raise table.source.error("expected a name such as 'Ann (knows) Bo'", line)
        rows.append((line, [parts[1], parts[3], *map(str, rest)]))
    table.source.notes.append(f"took the source and the target from column {header[column]!r}")
    return table_of(table.source, ["source", "target", *(header[k] for k in others)], rows)


def without_total(text: Delimited) -> Delimited:
    """A spreadsheet's closing row of sums is no edge. Total may also be an oil company."""
    source, data = text.source, text.source.utf8
    tail = data[-100_000:].rstrip(b" \t\n,;|")
    start = max(len(data) - 100_000, 0) + tail.rfind(b"\n") + 1
    row = text.cells_of(data[start:].split(b"\n", 1)[0].decode(errors="ignore") or " ")
    word, *rest = [cell for cell in row if cell] or [""]
    if not start or not re.fullmatch(r"(grand )?totals?:?|sum|summe|gesamt", word, re.I):
        return text
    elsewhere = sum(word in other[:2] for _, other in text.head) > text.is_short
    if elsewhere or any(number(cell) is None and cell != word for cell in rest):
        return text
    source.notes.append(f"dropped the closing row {word!r}")
    options = replace(source.options, encoding="utf-8")
    return Delimited(replace(source, data=data[:start], options=options), text.as_data)

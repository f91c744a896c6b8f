"""Works out where an edge list's edges start and which columns they use, from its first rows."""

import re
from typing import NamedTuple

from siree.files.tables.table import Row
from siree.files.text.source import INTEGER, NUMBER, Source, excerpt

_MAX_TITLE_ROWS = 10


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_SOURCE = _words("source src from origin start sender tail parent follower citing von quelle")
_TARGET = _words(
    "target tgt trg dst dest destination to end receiver recipient head child followee cited "
    "nach ziel"
)
_NODE = _words(
    "node vertex id name label user person friend actor author member character gene protein item "
    "neighbor neighbour ego alter contact employee manager airport city station knoten"
)
_OTHER = _words("index edge edgeid weight time timestamp date year type value count unnamed no row")
_LETTER_PAIRS = ({"u", "v"}, {"i", "j"})
_NUMBERED_COLUMNS = re.compile(
    r"(V|X|Var|[Cc]ol|[Cc]olumn)([ _]?)1 \1\2[2]"
)  # as R and Excel write


class Layout(NamedTuple):
    start: int  # index of the first edge among the rows
    header: list[str] | None
    ends: tuple[int, int]  # the columns of an edge's two nodes


def find_layout(source: Source, sample: list[Row]) -> Layout:
    cells = [row for _, row in sample]
    titles, has_header = _find_start(source, cells)
    if titles:
        source.notes.append(f"skipped the title {excerpt(' '.join(cells[0]))}")
    header = cells[titles] if has_header else None
    if header and source.options.header is None and not names_columns(header):
        source.notes.append(f"took {excerpt(' '.join(header))} for a header; see --no-header")
    body = sample[titles + has_header :]
    return Layout(titles + has_header, header, _find_ends(source, header, body))


def _stem(cell: str) -> str:
    """The word that a column is named after: "Source_ID" gives "source", "user2" gives "user"."""
    word = re.sub(r"[\W\d_]+", " ", cell.lower()).strip()
    word = re.sub(r"^(node|numeric) | [ab]$", "", word).replace(" ", "")
    return re.sub(r"(?<=..)(nodeid|node|id|name|label|user)$", "", word)


def names_columns(row: list[str]) -> bool:
    stems = {_stem(cell) for cell in row}
    return bool(stems & (_SOURCE | _TARGET | _NODE)) or stems - _OTHER in _LETTER_PAIRS


def _find_start(source: Source, cells: list[list[str]]) -> tuple[int, bool]:
    """The number of title rows, and whether a header follows them."""
    options = source.options
    named_columns = options.columns and not all(INTEGER.fullmatch(str(c)) for c in options.columns)
    if options.header is False or not cells:
        return 0, False
    if options.header is None and all(cell in options.known_labels for cell in cells[0][:2]):
        return 0, False
    header_at = None
    for at, row in enumerate(cells[:_MAX_TITLE_ROWS]):
        if named_columns and {str(column) for column in options.columns or ()} <= set(row):
            return at, True
        below = [other for other in cells[at + 1 :] if other != row]
        labels = {cell for other in below for cell in other}
        if _is_usual_header(row):
            return at, True
        if (below or not at) and _is_header(row, below, labels):
            header_at = at
        elif _is_edge(row, below):
            break
    if header_at is not None:
        header = cells[header_at]
        if not names_columns(header) and _filled(header) in map(_filled, cells[:header_at]):
            raise source.error(
                f"{excerpt(' '.join(cells[0]))} could be a title or an edge; "
                "use --skip-rows or --no-header"
            )
        return header_at, True
    titles = 0
    while titles < min(len(cells) - 1, _MAX_TITLE_ROWS) and _is_title(cells[titles]):
        titles += 1
    return titles, bool(options.header)


def _filled(row: list[str]) -> int:
    return sum(map(bool, row))


def _is_title(row: list[str]) -> bool:
    """A phrase alone in its row."""
    text = "".join(row)
    return _filled(row) == 1 and " " in text and not NUMBER.match(text)


def _is_edge(row: list[str], below: list[list[str]]) -> bool:
    """It shares a label with a later row. The 2 of a title such as "Wave 2" does not count."""
    if _filled(row[:2]) < 2:
        return False
    labels = {cell for other in below for cell in other[:2]}
    like_a_title = NUMBER.fullmatch(row[1]) and not NUMBER.fullmatch(row[0])
    return row[0] in labels or (row[1] in labels and not like_a_title)


def _is_usual_header(row: list[str]) -> bool:
    """These are a header even if some node is called Target."""
    return [cell.lower() for cell in row[:2]] in (["source", "target"], ["from", "to"])


def _is_header(row: list[str], below: list[list[str]], labels: set[str]) -> bool:
    filled = [cell for cell in row if cell]
    if any(NUMBER.fullmatch(cell) for cell in filled) or labels & set(filled):
        return False
    if below and all(INTEGER.fullmatch(cell) for other in below for cell in other[:2] if cell):
        return True
    if len(filled) < 2:
        return False
    if any(_names_numbers(cell, column, below) for column, cell in enumerate(row)):
        return True
    # "node1,node2" names no columns where the later labels are node3, node4 and so on.
    if {_stem(cell) for cell in filled[:2]} & set(map(_stem, labels)):
        return False
    return names_columns(row) or bool(below and _NUMBERED_COLUMNS.fullmatch(" ".join(filled[:2])))


def _names_numbers(cell: str, column: int, below: list[list[str]]) -> bool:
    """Text above a further column of numbers."""
    values = [other[column] for other in below if len(other) > column and other[column]]
    return column >= 2 and bool(cell and values) and all(map(NUMBER.fullmatch, values))


def _find_ends(source: Source, header: list[str] | None, body: list[Row]) -> tuple[int, int]:
    if source.options.columns:
        first, second = (_column(source, header, str(wanted)) for wanted in source.options.columns)
        if first == second:
            raise source.error("--columns names the same column twice")
        return first, second
    used = sorted({column for _, row in body for column, cell in enumerate(row) if cell})
    numbered_rows = _counts_rows(body)
    if header:
        shift = int(numbered_rows and all(len(row) == len(header) + 1 for _, row in body))  # R's
        stems = {column + shift: _stem(cell) for column, cell in enumerate(header) if cell}
        sources = [column for column, stem in stems.items() if stem in _SOURCE]
        targets = [column for column, stem in stems.items() if stem in _TARGET]
        if len(sources) == len(targets) == 1:
            return sources[0], targets[0]
        if sources and targets:
            exact = [cell.lower() for cell in header]
            if "source" in exact and "target" in exact:
                return exact.index("source") + shift, exact.index("target") + shift
            raise source.error("several columns could hold the nodes; name two with --columns")
        indexed = numbered_rows and len(stems) > 2 and header[0].lower() == "id"
        nodes = [column for column, stem in stems.items() if stem not in _OTHER][indexed:]
        used = nodes if len(nodes) >= 2 else used
    elif numbered_rows and len(used) > 2 and _all_text(body, 1) and _all_text(body, 2):
        raise source.error("column 1 seems to number the rows; name two columns with --columns")
    return (used[0], used[1]) if len(used) >= 2 else (0, 1)


def _column(source: Source, header: list[str] | None, wanted: str) -> int:
    if header and wanted in header:
        return header.index(wanted)
    if INTEGER.fullmatch(wanted) and int(wanted) >= 1:
        return int(wanted) - 1
    raise source.error(f"there is no column {wanted!r}; give a name or a number counted from 1")


def _counts_rows(body: list[Row]) -> bool:
    first = [row[0] for _, row in body]
    return any(first == [str(n + base) for n in range(len(first))] for base in (0, 1))


def _all_text(body: list[Row], column: int) -> bool:
    return all(len(row) > column and not NUMBER.fullmatch(row[column]) for _, row in body)

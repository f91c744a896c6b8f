"""UCINET's DL: matrices, edge lists and node lists, of one mode or two and of several relations."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice

import numpy as np

from siree.files.formats.numbered import check_count, number
from siree.files.listing import Listing, weight_among
from siree.files.matrices import matrix_listing
from siree.files.text.source import BIPARTITE_NOTE, LEFT, RIGHT, Source, excerpt
from siree.network import as_pairs

Row = tuple[int, list[str]]
Tie = tuple[int, int, float, int]  # row, column, value and line

_WORD = re.compile(r'"([^"]*)"|([^\s,;"]+)')
_DATA = re.compile(r"\bdata[ \t]*(:|$)", re.I | re.M)
_LABELS = re.compile(r"\b(?:(row|col|column|matrix|level) +)?labels *(embedded *:?|:)", re.I)
_SETTING = re.compile(
    r"\b(n|nr|nc|nm|format|diagonal)(?:[ \t]*=\s*|[ \t]+(?=\d|[a-z]{2}))(\w+)", re.I
)
_SHORT = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf"} | {
    f"{word[0]}l{modes}": f"{word}list{modes}" for word in ("edge", "node") for modes in "12"
}


@dataclass
class _Side:
    """The rows or the columns. UCINET's labels ignore case."""

    source: Source
    size: int
    labels: list[str]
    embedded: bool

    def __post_init__(self) -> None:
        self.source.limit_nodes(self.size)
        if self.labels:
            check_count(self.source, len(self.labels), self.size, "labelled nodes")
        self._positions = {label.lower(): at for at, label in enumerate(self.labels)}

    def find(self, word: str, line: int) -> int:
        if not self.embedded:
            return self.source.node(word, self.size, line)
        if (at := self._positions.setdefault(word.lower(), len(self.labels))) == len(self.labels):
            if at == self.size:
                raise self.source.error(f"{excerpt(word)} is beyond the declared {at} nodes", line)
            self.labels.append(word)
        return at

    def names(self) -> list[str]:
        return self.labels + [str(at + 1) for at in range(len(self.labels), self.size)]


def read_ucinet(source: Source) -> Listing:
    if not (data := _DATA.search(source.text)):
        raise source.error("truncated or malformed UCINET DL: there is no DATA:")
    settings, labels, embedded = _header(source.text[: data.start()])
    layout = _SHORT.get(settings["format"], settings["format"])
    if layout not in _SHORT.values():
        raise source.error(f"UCINET's format {excerpt(layout)} is not read; save it as edgelist1")
    if "n" not in settings and not {"nr", "nc"} <= settings.keys():
        raise source.error("malformed UCINET DL: it declares neither N nor NR and NC")
    rows, columns = (
        _Side(
            source,
            source.count(settings.get(key) or settings["n"], 1),
            labels[side],
            side in embedded,
        )
        for key, side in (("nr", "row"), ("nc", "col"))
    )
    first_line = source.text.count("\n", 0, data.end()) + 1
    lines = enumerate(source.text[data.end() :].split("\n"), start=first_line)
    body = [(line, words) for line, text in lines if (words := _words(text))]
    relations = source.count(settings["nm"], 1)
    if layout.endswith("list1"):
        columns = rows
    if "list" in layout:
        ties = list(_lists(source, body, rows, columns, valued=layout.startswith("edge")))
    else:
        diagonal = settings["diagonal"] != "absent"
        ties = list(_matrices(source, body, rows, columns, layout, diagonal, relations))
    two_mode = layout.endswith("2") or ("n" not in settings and _differ(rows, columns))
    listing = _listing(source, ties, rows, columns, two_mode=two_mode, halved="half" in layout)
    notes = [*listing.notes, *[f"joined {relations} relations"] * (relations > 1)]
    return replace(listing, notes=notes, weight=weight_among(listing.link_values, source.options))


def _words(text: str) -> list[str]:
    return [quoted or plain for quoted, plain in _WORD.findall(text)]


def _header(text: str) -> tuple[dict[str, str], dict[str, list[str]], set[str]]:
    """The settings, the labels of each side, and the sides whose labels are among the data."""
    settings = {"format": "fullmatrix", "nm": "1", "diagonal": "present"}
    labels: dict[str, list[str]] = {"row": [], "col": []}
    embedded: set[str] = set()
    start, *parts = _LABELS.split(text)
    for side, how, rest in chain([("", "", start)], zip(*[iter(parts)] * 3, strict=True)):
        sides = [side[:3].lower()] if side else ["row", "col"]
        if how == ":":  # labels, up to any setting that follows them
            listed, *after = re.split(r"(?=\b[a-zA-Z]+ *=)", rest, maxsplit=1)
            labels |= {name: _words(listed) for name in sides}
            rest = "".join(after)
        elif how:
            embedded.update(sides)
        settings |= {key.lower(): value.lower() for key, value in _SETTING.findall(rest)}
    return settings, labels, embedded


def _differ(rows: _Side, columns: _Side) -> bool:
    first, second = ([label.lower() for label in side.labels] for side in (rows, columns))
    return rows.size != columns.size or bool(first and second and set(first) != set(second))


def _lists(
    source: Source, body: list[Row], rows: _Side, columns: _Side, *, valued: bool
) -> Iterator[Tie]:
    for line, (first, *rest) in body:
        if first == "!":  # the next relation
            continue
        row = rows.find(first, line)
        value = number(source, rest[1], line) if valued and len(rest) > 1 else 1.0
        for other in rest[:1] if valued else rest:
            yield row, columns.find(other, line), value, line


def _matrices(
    source: Source,
    body: list[Row],
    rows: _Side,
    columns: _Side,
    layout: str,
    diagonal: bool,
    relations: int,
) -> Iterator[Tie]:
    """Cells run on freely over the lines."""
    words = ((line, word) for line, row in body for word in row if word != "!")

    def take(count: int) -> list[tuple[int, str]]:
        if len(taken := list(islice(words, count))) < count:
            raise source.error("truncated: the matrix ends before its declared size")
        return taken

    if min(rows.size, columns.size) == 0 or relations > len(source.data):
        raise source.error("malformed UCINET DL: the declared sizes do not fit the data")
    for _ in range(relations):
        order: list[int] | range = range(columns.size)
        if columns.embedded:
            order = [columns.find(word, line) for line, word in take(columns.size)]
        for at in range(rows.size):
            row = rows.find(*take(1)[0][::-1]) if rows.embedded else at
            before = order[:at] if layout != "upperhalf" else []
            after = order[at + 1 :] if layout != "lowerhalf" else []
            filled = [*before, *(order[at : at + 1] if diagonal else []), *after]
            for column, (line, word) in zip(filled, take(len(filled)), strict=True):
                if word != "0":
                    missing = word in (".", "NA") or word.upper() == "1E38"
                    yield row, column, np.nan if missing else number(source, word, line), line
    if extra := next(words, None):
        raise source.error("the matrix goes on beyond its declared size", extra[0])


def _listing(
    source: Source, ties: list[Tie], rows: _Side, columns: _Side, *, two_mode: bool, halved: bool
) -> Listing:
    cells = as_pairs([tie[:2] for tie in ties])
    names, notes = (rows if rows.labels else columns).names(), []
    if two_mode:
        cells[:, 1] += rows.size
        if len(set(names := rows.names() + columns.names())) < len(names):
            names = [LEFT + name for name in rows.names()] + [RIGHT + n for n in columns.names()]
            notes.append(BIPARTITE_NOTE)
    elif rows.labels and columns.labels and columns is not rows:  # they may differ in order
        by_name = replace(rows, labels=list(rows.labels), embedded=True)
        if columns.labels != rows.labels:
            cells[:, 1] = np.array([by_name.find(n, 1) for n in columns.names()])[cells[:, 1]]
    if len(set(names)) < len(names):
        names = [str(at + 1) for at in range(len(names))]
        notes.append("labels repeat, so nodes go by their numbers")
    values, lines = np.array([tie[2] for tie in ties]), np.array([tie[3] for tie in ties], np.int64)
    one_way = False if two_mode or halved else None
    listing = matrix_listing(
        "UCINET DL", names, cells, values, source.name, lines=lines, one_way=one_way
    )
    return replace(listing, notes=notes)

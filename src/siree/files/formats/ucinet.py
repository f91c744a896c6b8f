"""UCINET's DL: matrices, edge lists and node lists, of one mode or two and of several relations."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, groupby, islice, repeat

import numpy as np
from numpy.typing import NDArray

from siree.core.pairs import Indices
from siree.files.formats.numbered import NumberedLinks, check_count, number
from siree.files.listing import Listing
from siree.files.matrices import matrix_listing
from siree.files.text.contents import BIPARTITE_NOTE, LEFT, RIGHT, Source, excerpt, numbered

Row = tuple[int, list[str]]
Tie = tuple[int, int, float, int]
Ties = NDArray[np.void]

_TIE = np.dtype([("row", np.int64), ("column", np.int64), ("value", float), ("line", np.int64)])
_MISSING = 1e37  # UCINET writes a missing value as 1E38
_WORD = re.compile(r'"([^"]*)"|([^\s,;"]+)')
_DATA = re.compile(r"\bdata[ \t]*:", re.I)
_BARE_DATA = re.compile(r"\bdata[ \t]*$", re.I | re.M)
_LABELS = re.compile(r"\b(?:(row|col|column|matrix|level) +)?labels *(embedded *:?|:)", re.I)
_SETTING = re.compile(
    r"\b(n|nr|nc|nm|format|diagonal)(?:[ \t]*=\s*|[ \t]+(?=\d|[a-z]{2}))(\w+)", re.I
)
_LAYOUTS = {
    name: layout
    for layout, *others in (
        ("fullmatrix", "fm"),
        ("upperhalf", "uh"),
        ("lowerhalf", "lh"),
        ("edgelist1", "el1", "edgelist"),
        ("edgelist2", "el2"),
        ("nodelist1", "nl1", "nodelist"),
        ("nodelist1b", "nl1b"),
        ("nodelist2", "nl2"),
    )
    for name in (layout, *others)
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
        self._merged: tuple[str, str] | None = None

    def find(self, word: str, line: int) -> int:
        if not self.embedded:
            return self.source.node(word, self.size, line)
        if (at := self._positions.setdefault(word.lower(), len(self.labels))) == len(self.labels):
            if at == self.size:
                raise self.source.error(f"{excerpt(word)} is beyond the declared {at} nodes", line)
            self.labels.append(word)
        elif word != self.labels[at]:
            self._merged = word, self.labels[at]
        return at

    def doubts(self) -> list[str]:
        """Merging labels that differ in case is suspect if it leaves fewer nodes than declared."""
        if self._merged is None or len(self._positions) == self.size:
            return []
        first, second = map(excerpt, self._merged)
        return [
            f"took {first} and {second} for one node, as UCINET does; rename one if they differ"
        ]

    def names(self) -> list[str]:
        return self.labels + [str(at + 1) for at in range(len(self.labels), self.size)]


def read_ucinet(source: Source) -> Listing:
    if not (data := _DATA.search(source.text) or _BARE_DATA.search(source.text)):
        raise source.error("truncated or malformed UCINET DL: there is no DATA:")
    settings, labels, embedded = _header(header := source.text[: data.start()])
    if (layout := _LAYOUTS.get(settings["format"])) is None:
        stated = excerpt(settings["format"])
        raise source.error(f"UCINET's format {stated} is not read; save it as edgelist1")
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
    lines = enumerate(io.StringIO(source.text[data.end() :]), start=header.count("\n") + 1)
    body = ((line, words) for line, text in lines if (words := _words(text)))
    count = source.count(settings["nm"], 1)
    if layout.endswith(("list1", "list1b")):
        columns = rows
    if "list" in layout:
        relations = list(_lists(source, body, rows, columns, layout))
    else:
        diagonal = settings["diagonal"] != "absent"
        relations = list(_matrices(source, body, rows, columns, layout, diagonal, count))
    two_mode = layout.endswith("2") or ("n" not in settings and _differ(rows, columns))
    two_mode |= bool(source.options.bipartite) and columns is not rows
    names, column_nodes = _nodes(source, rows, columns, two_mode)
    links = NumberedLinks(source, len(names))
    titles = chain(labels.get("mat") or labels.get("lev") or [], repeat(""))
    one_way = False if two_mode or "half" in layout else None
    for at, (title, ties) in enumerate(zip(titles, relations, strict=False), start=1):
        links.relation = title or str(at)
        cells = np.column_stack([ties["row"], column_nodes[ties["column"]]])
        values, found_on = ties["value"], ties["line"]
        links.extend(
            matrix_listing(source, "", names, cells, values, lines=found_on, one_way=one_way)
        )
    source.doubts.extend(rows.doubts() or columns.doubts())
    return links.listing("UCINET DL", names)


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
    source: Source, body: Iterator[Row], rows: _Side, columns: _Side, layout: str
) -> Iterator[Ties]:
    """The ties of each relation. A line with ! starts the next."""

    def ties(block: Iterator[Row]) -> Iterator[Tie]:
        for at, (line, (first, *rest)) in enumerate(block, start=1):
            if layout.endswith("b"):  # rows come in order, and start with their length
                check_count(source, len(rest), source.count(first, line), "neighbours in a row")
                row = source.node(str(at), rows.size, line)
            else:
                row = rows.find(first, line)
            valued = layout.startswith("edge")
            value = _value(source, rest[1], line) if valued and len(rest) > 1 else 1.0
            for other in rest[:1] if valued else rest:
                yield row, columns.find(other, line), value, line

    for is_break, block in groupby(body, lambda row: row[1][0] == "!"):
        if not is_break:
            yield np.fromiter(ties(block), _TIE)


def _matrices(
    source: Source,
    body: Iterator[Row],
    rows: _Side,
    columns: _Side,
    layout: str,
    diagonal: bool,
    relations: int,
) -> Iterator[Ties]:
    """The ties of each relation. A row of the matrix may run over several lines."""
    words = ((line, word) for line, row in body for word in row if word != "!")

    def take(count: int) -> list[tuple[int, str]]:
        if len(taken := list(islice(words, count))) < count:
            raise source.error("truncated: the matrix ends before its declared size")
        return taken

    def ties() -> Iterator[Tie]:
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
                    yield row, column, _value(source, word, line), line

    if min(rows.size, columns.size) == 0 or relations > len(source.data):
        raise source.error("malformed UCINET DL: the declared sizes do not fit the data")
    for _ in range(relations):
        yield np.fromiter(ties(), _TIE)
    if extra := next(words, None):
        raise source.error("the matrix goes on beyond its declared size", extra[0])


def _value(source: Source, word: str, line: int) -> float:
    value = np.nan if word in (".", "NA") else number(source, word, line)
    return np.nan if value > _MISSING else value


def _nodes(
    source: Source, rows: _Side, columns: _Side, two_mode: bool
) -> tuple[list[str], Indices]:
    """The labels, and the node that each column stands for."""
    source.limit_nodes(rows.size + columns.size if two_mode else rows.size)
    names = (rows if rows.labels else columns).names()
    column_nodes = np.arange(columns.size)
    if two_mode:
        column_nodes += rows.size
        if len(set(names := rows.names() + columns.names())) < len(names):
            names = [LEFT + name for name in rows.names()] + [RIGHT + n for n in columns.names()]
            source.notes.append(BIPARTITE_NOTE)
    elif rows.size != columns.size:
        raise source.error("malformed UCINET DL: N, NR and NC disagree")
    elif rows.labels and columns.labels and columns.labels != rows.labels:  # in another order
        by_name = replace(rows, labels=list(rows.labels), embedded=True)
        column_nodes = np.array([by_name.find(name, 1) for name in columns.names()])
    if len(set(names)) < len(names):
        names = numbered(len(names))
        source.notes.append("labels repeat, so nodes go by their numbers")
    return names, column_nodes

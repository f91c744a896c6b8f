"""A table, wherever it came from: a sample to judge it by, and whole columns on request."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from siree.core.pairs import Indices
from siree.files.text.contents import INTEGER, Source, excerpt, some_of

Row = tuple[int, list[str]]  # a line number and its cells
Cells = NDArray[Any]  # a column: UTF-8 bytes, numbers or objects, with "" where a cell is blank

SAMPLE = 2000  # rows from the top, and as many from further down


class Block(NamedTuple):
    lines: Indices
    widths: NDArray[np.integer]  # how many cells each row has
    columns: list[Cells]


@dataclass(frozen=True)
class Table:
    source: Source
    header: list[str] | None
    sample: list[list[str]]  # in the table's order
    read: Callable[[Sequence[int]], Block]  # these columns, whole
    whole: bool = True  # whether the sample holds every row

    @cached_property
    def width(self) -> int:
        return max(map(len, [self.header or [], *self.sample]))

    def name(self, column: int) -> str:
        """What the header calls a column, if anything."""
        return self.header[column] if self.header and column < len(self.header) else ""

    def title(self, column: int) -> str:
        return repr(self.name(column)) if self.name(column) else str(column + 1)

    def option(self, flag: str, *columns: int) -> str:
        """How a user would name these columns. A number that heads a column means that column."""
        numbers = [str(column + 1) for column in columns]
        if set(numbers) & set(self.header or ()):
            numbers = [self.name(column) or str(column + 1) for column in columns]
        return f"{flag} {','.join(numbers)}"

    def sampled(self, column: int) -> list[str]:
        return [row[column] if column < len(row) else "" for row in self.sample]

    def is_index(self, column: int) -> bool:
        """pandas' index, or R's row names."""
        return column == 0 and bool(self.header) and not self.name(0)

    @cached_property
    def given_times(self) -> set[int]:
        """The columns that options name as times. A key among NetworkX's attributes is none."""
        given = set[int]()
        for flag, wanted in self.source.options.time_options.items():
            if self.header or str(wanted).replace("+", "").isdigit():
                given.update(self.find_joined(wanted, flag))
        return given

    def doubt_ends(self, ends: tuple[int, int], other: tuple[int, int] | None = None) -> None:
        """Show the first row as it is read with these `ends`, and name any `other` reading."""
        rows = [row for row in self.sample if len(row) > max(ends)] or [[""] * (max(ends) + 1)]
        row = next((row for row in rows if all(row[end] for end in ends)), rows[0])
        remedy = f"{self.option('--columns', *ends)} confirms it"
        if self.source.options.known_labels:  # a plan or candidates, which take no options
            remedy = "a header with source and target settles it"
        elif other:
            remedy += f", and {self.option('--columns', *other)} is another reading"
        shown, source, target = map(excerpt, (", ".join(row), row[ends[0]], row[ends[1]]))
        self.source.doubts.append(
            f"guessed that the row {shown} is an edge from {source} to {target}; {remedy}"
        )

    def find_joined(self, wanted: object, option: str) -> tuple[int, ...]:
        """The columns that + joins, unless one has that very name, as CD4+ may. None gives none."""
        if wanted is None:
            return ()
        is_a_name = str(wanted).casefold() in map(str.casefold, self.header or ())
        parts = [str(wanted)] if is_a_name else re.split(r"(?<=.)\+(?=[^+])", str(wanted))
        return tuple(self.find(part.strip(), option) for part in parts)

    def find(self, wanted: object, option: str) -> int:
        """The column that an `option` gives by name, or by number counted from 1."""
        wanted, header = str(wanted), self.header or []
        if wanted in header:
            return header.index(wanted)
        if INTEGER.fullmatch(wanted) and len(wanted) < 9:
            if 1 <= int(wanted) <= self.width or not self.sample:
                return int(wanted) - 1
            raise self.source.error(
                f"{option} names column {wanted}, but the columns go from 1 to {self.width}"
            )
        if (folded := [name.casefold() for name in header]).count(wanted.casefold()) == 1:
            return folded.index(wanted.casefold())
        among = f" among {some_of(header)}" if header else ""
        raise self.source.error(
            f"there is no column {wanted!r}{among}; give {option} a name or a number counted from 1"
        )


def table_of(source: Source, header: list[str] | None, rows: Sequence[Row]) -> Table:
    sample = [rows[at][1] for at in sample_positions(len(rows))]
    return Table(source, header, sample, partial(block_of, rows), len(sample) == len(rows))


def sample_positions(rows: int) -> list[int]:
    return [*range(min(rows, SAMPLE)), *range(SAMPLE, rows, max(rows // SAMPLE, 1))]


def block_of(rows: Iterable[Row], columns: Sequence[int]) -> Block:
    lines, widths = [], []
    cells: list[list[str]] = [[] for _ in columns]
    shared: dict[str, str] = {}  # one copy of each label
    for line, row in rows:
        lines.append(line)
        widths.append(len(row))
        for column, found in zip(columns, cells, strict=True):
            cell = row[column] if column < len(row) else ""
            found.append(shared.setdefault(cell, cell))
    arrays = [np.array(found, dtype=object) for found in cells]
    return Block(np.array(lines, np.int64), np.array(widths, np.int32), arrays)


def usual_width(rows: Iterable[list[str]]) -> int:
    widths = Counter(map(len, rows))
    return widths.most_common(1)[0][0] if widths else 2

"""The rows of delimited text."""

import contextlib
import csv
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import dropwhile, islice, takewhile

from siree.files import limits
from siree.files.tables.cells.bulk import read_in_bulk
from siree.files.tables.cells.split import ATTRIBUTES, DECLARED, MARKERS, find_delimiter, split
from siree.files.tables.cells.table import SAMPLE, Block, Row, Table, block_of, usual_width
from siree.files.tables.cells.values import listed
from siree.files.text.contents import Source

BULK_FROM = 20_000  # bytes
_SAMPLE_BYTES = 1_000_000  # so that the sample of a wide table is short
_CELLS_BEYOND = 12  # that are looked at, past the header's last
_FEWEST_LINES = 4
_LONGEST_CELL = 100  # lines


@dataclass(frozen=True)
class Delimited:
    source: Source
    as_data: frozenset[int] = frozenset()  # lines that start with # or % and yet are rows

    def is_comment(self, number: int, line: str) -> bool:
        marked = self.source.options.comments is not False and line.lstrip()[0] in MARKERS
        return (marked and number not in self.as_data) or (0 < number < 20 and _is_rule(line))

    @cached_property
    def preamble(self) -> list[str]:
        """The lines at the top that start with # or %."""
        lines = (line.lstrip() for _, line in self.source.lines())
        return list(islice(takewhile(lambda line: line[0] in MARKERS, lines), SAMPLE))

    @cached_property
    def _top(self) -> list[tuple[int, str]]:
        lines, size = list[tuple[int, str]](), 0
        for seen, (number, line) in enumerate(self.source.lines()):
            if seen - len(lines) > limits.MAX_COMMENTS:
                raise self.source.error(
                    f"it starts with more than the limit of {limits.MAX_COMMENTS:,} comments; "
                    "--no-comments reads them as edges"
                )
            if not self.is_comment(number, line):
                lines.append((number, line))
                size += len(line)
                if len(lines) == SAMPLE or (size > _SAMPLE_BYTES and len(lines) >= _FEWEST_LINES):
                    break
        return lines

    @cached_property
    def delimiter(self) -> str:
        return find_delimiter(self.source, [line for _, line in self._top])

    @cached_property
    def head(self) -> list[Row]:
        return list(islice(self.rows(), len(self._top)))

    @cached_property
    def is_short(self) -> bool:
        """Whether the head is all there is."""
        return next(islice(self.rows(), len(self.head), None), None) is None

    def rows(self) -> Iterator[Row]:
        """The rows that hold anything."""
        lines, delimiter = self.source.lines(), self.delimiter
        for number, line in lines:
            if self.is_comment(number, line) or (number == 1 and DECLARED.match(line)):
                continue
            try:
                cells = split(line, delimiter)
            except csv.Error:
                cells = self._split_over_lines(number, line, lines)
            if any(cells):
                yield number, cells

    def cells_of(self, line: str) -> list[str]:
        """The cells of a line out of its context, and none if it is not a whole row."""
        with contextlib.suppress(csv.Error):
            return split(line, self.delimiter)
        return []

    def table(self, start: int, header: list[str] | None) -> Table:
        """The table whose body begins at row `start` of the head."""
        sample = [row for _, row in self.head[start:]]
        first_line = self.head[start][0] if sample else self.source.utf8.count(b"\n") + 2
        if not self.is_short:
            width = usual_width(sample)
            sample += [row for row in self._further_down() if len(row) == width]
        sample = [row for row in sample if row != header]
        return Table(self.source, header, sample, partial(self._read, first_line), self.is_short)

    def offset_of(self, line: int) -> int:
        offset, data = 0, self.source.utf8
        for _ in range(line - 1):
            offset = data.find(b"\n", offset) + 1 or len(data)
        return offset

    def lines_from(self, line: int) -> int:
        """How many lines there are from this one to the last that is not blank."""
        data = self.source.utf8
        blank = len(data[-1000:]) - len(data[-1000:].rstrip())
        return data.count(b"\n", self.offset_of(line), len(data) - blank) + 1

    def _read(self, first_line: int, columns: Sequence[int]) -> Block:
        if len(data := self.source.utf8) >= BULK_FROM:
            start, comments = self.offset_of(first_line), self.source.options.comments is not False
            if block := read_in_bulk(data, start, first_line, self.delimiter, columns, comments):
                return block
        return block_of(dropwhile(lambda row: row[0] < first_line, self.rows()), columns)

    def _further_down(self) -> Iterator[list[str]]:
        """Rows at even distances below the head. The top of a sorted file is unlike the rest."""
        data, start = self.source.utf8, self.offset_of(self.head[-1][0] + 1)
        stride = (len(data) - start) // len(self.head)
        while 0 <= start < len(data):
            end = data.find(b"\n", start) + 1 or len(data)
            line = data[start:end].decode()
            if not (line.isspace() or self.is_comment(0, line)):
                yield self.cells_of(line)
            start = data.find(b"\n", start + stride) + 1 or len(data)

    def _split_over_lines(
        self, number: int, text: str, lines: Iterator[tuple[int, str]]
    ) -> list[str]:
        """A quoted cell may hold line breaks."""
        for _, line in islice(lines, _LONGEST_CELL):
            text += line
            if '"' in line and (cells := self.cells_of(text)):
                return cells
        raise self.source.error("a quotation mark is misplaced or never closed", number)


def refuse_cells_beyond_header(table: Table, block: Block) -> None:
    """They would be lost, as the 200 of a price 1,200 that has no quotes."""
    width = len(table.header or ())
    if table.header and (widest := int(block.widths.max(initial=0))) > width:
        beyond = table.read(range(width, min(widest, width + _CELLS_BEYOND))).columns
        for line, *cells in zip(block.lines, *map(listed, beyond), strict=True):
            if any(cell and not ATTRIBUTES.match(cell) for cell in cells):
                raise table.source.error("it has more cells than the header", line)


def _is_rule(line: str) -> bool:
    """Markdown and database shells draw one under the header."""
    return "---" in line and not line.strip("-+|: \t\n")

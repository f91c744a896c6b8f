"""An unpacked file: its bytes, its text, and errors that point into it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from siree.errors import InputError
from siree.files.limits import MAX_NODES
from siree.files.options import Options
from siree.files.text.decode import decode

NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", re.ASCII)
INTEGER = re.compile(r"[-+]?\d+", re.ASCII)


@dataclass(frozen=True)
class Source:
    name: str  # as shown in messages
    suffix: str  # of the innermost file
    data: bytes
    options: Options
    notes: list[str] = field(default_factory=list)

    @cached_property
    def text(self) -> str:
        """With "\\n" for every line ending."""
        text, notes = decode(self.name, self.data, self.options.encoding)
        self.notes.extend(notes)
        return text

    @property
    def opening(self) -> str:
        """The start of the text, to recognise its format by."""
        return self.text[:8000].lstrip()

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines that are not blank or skipped, with their numbers."""
        for number, line in enumerate(re.finditer(r".+\n?|\n", self.text), start=1):
            if number > self.options.skip_rows and not line[0].isspace():
                yield number, line[0]

    def text_from(self, line: int) -> str:
        return self.text.split("\n", line - 1)[-1]

    def error(self, problem: str, line: int | None = None) -> InputError:
        return InputError(f"{self.name}{f', line {line}' if line else ''}: {problem}")

    def count(self, text: str, line: int) -> int:
        """A size or node number from a numbered format."""
        if not (text.isascii() and text.isdigit() and len(text) < 30):
            raise self.error(f"expected a whole number, found {excerpt(text)}", line)
        return int(text)

    def node(self, text: str, nodes: int, line: int) -> int:
        """The position of a node that is numbered from 1."""
        if not 1 <= (number := self.count(text, line)) <= nodes:
            raise self.error(f"node {number} is outside the declared 1 to {nodes}", line)
        return number - 1

    def limit_nodes(self, nodes: int, line: int | None = None) -> None:
        if nodes > MAX_NODES:
            raise self.error(f"declares {nodes:,} nodes, above the limit of {MAX_NODES:,}", line)


def excerpt(text: str) -> str:
    text = text.strip()
    return repr(text if len(text) <= 40 else text[:40] + "...")


def numbered(nodes: int, side: str = "") -> list[str]:
    return [f"{side}{number}" for number in range(1, nodes + 1)]


LEFT, RIGHT = "left:", "right:"
BIPARTITE_NOTE = f"bipartite: the two sides' labels start with {LEFT} and {RIGHT}"

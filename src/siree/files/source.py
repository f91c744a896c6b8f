"""The text of a network file, the user's word on how to read it, and the limits on its size."""

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field

from siree.defaults import FORMATS
from siree.errors import InputError, require_count

MAX_NODES = 50_000_000
MAX_BYTES = 2**30

NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", re.ASCII)
INTEGER = re.compile(r"[-+]?\d+", re.ASCII)


@dataclass(frozen=True, kw_only=True)
class Options:
    """The arguments of `read_network`. None leaves the choice to the reader."""

    format: str | None = None
    member: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    columns: Sequence[str | int] | None = None
    skip_rows: int = 0
    comments: bool | None = None
    bipartite: bool | None = None
    directed: bool = False
    weights: str | None = None  # one of `defaults.WEIGHTINGS`
    weight_column: str | int | None = None
    known_labels: Container[object] = ()  # a row that holds only these is not a header

    def __post_init__(self) -> None:
        if self.format not in (None, *FORMATS):
            raise InputError(f"format must be one of {', '.join(FORMATS)}, not {self.format!r}")
        if self.delimiter is not None and (len(self.delimiter) != 1 or self.delimiter in '"\r\n'):
            raise InputError(f"the delimiter must be a single character, not {self.delimiter!r}")
        if self.columns is not None and (isinstance(self.columns, str) or len(self.columns) != 2):
            raise InputError("columns must be two names, or two numbers counted from 1")
        require_count("the number of rows to skip", self.skip_rows, 0)


@dataclass(frozen=True)
class Source:
    name: str  # as shown in messages
    suffix: str  # of the innermost file
    text: str  # with "\n" for every line ending
    options: Options
    notes: list[str] = field(default_factory=list)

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

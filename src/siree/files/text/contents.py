"""What is being read: its name, its options, any bytes and text, and what we have to say of it."""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePosixPath

from siree.core.errors import InputError
from siree.files import limits
from siree.files.options import Options
from siree.files.text.decode import to_utf8
from siree.files.text.unpack import zip_member

NUMBER = re.compile(r"[-+]?(\d+(?:[.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?", re.ASCII)
INTEGER = re.compile(r"[-+]?\d+", re.ASCII)
_NAMES_SHOWN = 12


@dataclass(frozen=True)
class Source:
    name: str  # as shown in messages
    suffix: str  # of the innermost file
    data: bytes  # none for an object in memory
    options: Options
    notes: list[str] = field(default_factory=list)  # what was assumed or dropped
    doubts: list[str] = field(default_factory=list)  # each names the option that settles it
    unit: str = "line"  # what errors count: a sheet or a data frame has rows

    @cached_property
    def utf8(self) -> bytes:
        """The text, with "\\n" for every line ending."""
        data, notes = to_utf8(self.name, self.data, self.options.encoding)
        self.notes.extend(notes)
        return data

    @cached_property
    def text(self) -> str:
        return self.utf8.decode()

    @cached_property
    def opening(self) -> str:
        """The start of the text, to recognise its format by."""
        return self.utf8[:8000].decode(errors="ignore").lstrip()

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines that are not blank or skipped, with their numbers."""
        skipped = self.options.skip_rows
        for number, raw in enumerate(io.BytesIO(self.utf8), start=1):
            if not (raw.isspace() or number <= skipped or (line := raw.decode()).isspace()):
                yield number, line

    def with_options(self, options: Options) -> "Source":
        """The same text, notes and doubts."""
        source = replace(self, options=options)
        vars(source)["utf8"] = self.utf8
        return source

    def member(self, name: str) -> "Source":
        """A file inside this one, which is a zip archive."""
        data = zip_member(self.name, self.data, name)
        return replace(self, name=f"{self.name} ({name})", suffix=suffix_of(name), data=data)

    def error(self, problem: str, line: int | None = None) -> InputError:
        return InputError(f"{self.name}{f', {self.unit} {line}' if line else ''}: {problem}")

    def refuse_member(self) -> None:
        """For a format that holds only one network."""
        if self.options.member is not None:
            raise self.error(
                f"--member {self.options.member} names nothing here: the file is no archive, and "
                "holds one network"
            )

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
        limit = min(limits.MAX_NODES, limits.MAX_UNLISTED_NODES + len(self.data))
        if nodes > limit:
            raise self.error(
                f"declares {nodes:,} nodes, above the limit of {limit:,} for a file of its size",
                line,
            )


def suffix_of(name: str) -> str:
    return PurePosixPath(name).suffix[1:].lower()


def excerpt(text: str) -> str:
    text = text.strip()
    return repr(text if len(text) <= 40 else text[:40] + "...")


def some_of(names: Iterable[object], separator: str = ", ") -> str:
    """Names for a message, which says so if it cannot show them all."""
    shown = list(map(repr, names))
    rest = f" and {len(shown) - _NAMES_SHOWN:,} more" if len(shown) > _NAMES_SHOWN else ""
    return separator.join(shown[:_NAMES_SHOWN]) + rest or "nothing"


def numbered(nodes: int, side: str = "") -> list[str]:
    return [f"{side}{number}" for number in range(1, nodes + 1)]


LEFT, RIGHT = "left:", "right:"
BIPARTITE_NOTE = f"bipartite: the two sides' labels start with {LEFT} and {RIGHT}"

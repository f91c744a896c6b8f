"""Gathers the nodes and links of the formats in which an edge refers to its ends by an id."""

import re
from array import array
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.core.attributes import SparseColumns
from siree.core.errors import counted
from siree.core.network import spelling
from siree.core.pairs import as_pairs
from siree.files.listing import Listing, weight_among
from siree.files.text.contents import Source, excerpt

Values = dict[str, Any]

_UNSAID = -1
_NUMBER = re.compile(r"([-+]?\d++)|[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?", re.ASCII)


class Records:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.positions: dict[str, int] = {}
        self.node_values, self.link_values = SparseColumns(), SparseColumns()
        self._ends, self._lines, self._one_way = array("q"), array("q"), array("b")
        self._awaited: dict[str, int] = {}  # ends yet to be declared stand as -1, -2 and so on
        self._declared: set[str] = set()
        self._declared_twice: list[str] = []

    def mention(self, key: str) -> int:
        """The position of a node, which exists from now on."""
        return self.positions.setdefault(key, len(self.positions))

    def add_node(self, key: str | None, values: Values, line: int | None = None) -> None:
        if key is None:
            raise self.source.error("a node has no id", line)
        if key in self._declared:
            self._declared_twice.append(key)
        self._declared.add(key)
        self.node_values.put(self.mention(key), values)

    def add_link(
        self, ends: Sequence[str | None], values: Values, line: int, one_way: bool | None
    ) -> None:
        for key in ends:
            if key is None:
                raise self.source.error("an edge lacks its source or its target", line)
            if (position := self.positions.get(key)) is None:
                position = self._awaited.setdefault(key, ~len(self._awaited))
            self._ends.append(position)
        self.link_values.put(len(self._lines), values)
        self._one_way.append(_UNSAID if one_way is None else one_way)
        self._lines.append(line)

    def declare_ends(self) -> None:
        """For the formats in which an edge may bring its own nodes."""
        for key in self._awaited:
            self.mention(key)

    def listing(
        self, kind: str, named_by: Sequence[str] = (), one_way: bool | None = None
    ) -> Listing:
        """Nodes go by the first attribute of `named_by` that any has, or else by their ids.

        `one_way` holds for the links that did not say.
        """
        if not self.positions:
            raise self.source.error(f"read as {kind}, the file holds no nodes")
        if twice := self._declared_twice:
            self.source.doubts.append(
                f"merged {counted(len(twice), 'node')} with an earlier one of the same id, such as "
                f"{excerpt(twice[0])}; give them ids of their own if they differ"
            )
        self.node_values.rows = len(self.positions)
        ways = np.array(self._one_way, np.int8)
        if one_way is not None:
            ways[ways == _UNSAID] = one_way
        return Listing(
            kind=kind,
            labels=self._labels(named_by),
            links=self._links(),
            one_way=None if (ways == _UNSAID).all() else directions(ways != 0),
            link_values=self.link_values,
            node_values=self.node_values,
            weight=weight_among(self.link_values, self.source.options),
            lines=np.array(self._lines, np.int64),
            place=self.source.unit,
        )

    def _links(self) -> NDArray[np.int64]:
        ends = np.array(self._ends, np.int64)
        if self._awaited:
            known = {spelling(key): at for key, at in self.positions.items()} | self.positions
            found = [known.get(key, known.get(spelling(key))) for key in self._awaited]
            if None in found:
                key = list(self._awaited)[found.index(None)]
                line = self._lines[self._ends.index(self._awaited[key]) // 2]
                problem = f"an edge ends at {excerpt(key)}, but the file lacks that node"
                raise self.source.error(problem, line)
            ends[ends < 0] = np.array(found)[~ends[ends < 0]]
        return as_pairs(ends)

    def _labels(self, named_by: Sequence[str]) -> list[str]:
        for attribute in named_by:
            given = self.node_values.get(attribute, ())
            given = ["" if name is None else str(name).strip() for name in given]
            if not any(given):
                continue
            names = [name or key.strip() for name, key in zip(given, self.positions, strict=True)]
            if len(set(names)) < len(names):
                self.source.notes.append(f"{attribute}s repeat, so nodes go by their ids")
                break
            self.node_values.discard(attribute)
            return names
        return list(self.positions)


def directions(one_way: NDArray[np.bool_]) -> bool | NDArray[np.bool_]:
    """As `Listing.one_way` has them: one value if all links agree."""
    return one_way if one_way.any() and not one_way.all() else bool(one_way.any())


def plain_value(text: str) -> Any:
    """A number if it is written as one, and so would be written the same way again."""
    if not (number := _NUMBER.fullmatch(text)):
        return text
    if not number[1]:
        return float(text)
    return int(text) if len(text) < 19 and str(int(text)) == text else text


def typed_value(text: str, declared: str) -> Any:
    """A value that does not fit its declared type stays text: it may never be needed."""
    kind = declared.lower()
    try:
        if kind.startswith("bool"):
            return {"true": True, "1": True, "false": False, "0": False}[text.strip().lower()]
        if kind in ("int", "integer", "long", "short", "byte", "tinyint", "biginteger"):
            return int(text)
        if kind in ("float", "double", "bigdecimal"):
            return float.fromhex(text) if "0x" in text else float(text)  # graph-tool's are hex
    except (KeyError, OverflowError, ValueError):
        return plain_value(text.strip()) if text.strip() else None
    return text


def choose_network(source: Source, names: Sequence[str]) -> int:
    """Which of a file's networks to read, by --member, or else the first with a doubt."""
    if len(names) == 1:  # --member may yet name one of its relations
        return 0
    numbers = [str(number) for number in range(1, len(names) + 1)]
    listed = ", ".join(f"{n} {excerpt(name)}" for n, name in zip(numbers[:10], names, strict=False))
    for known in (names, numbers):
        if source.options.member in known:
            return known.index(source.options.member)
    source.doubts.append(
        f"read the first of {len(names)} networks ({listed}); --member names another"
    )
    return 0

"""Gathers the nodes and links of the formats in which an edge refers to its ends by an id."""

from array import array
from collections.abc import Sequence
from typing import Any

import numpy as np

from siree.attributes import ByName
from siree.files.listing import Listing, weight_among
from siree.files.text.source import INTEGER, NUMBER, Source, excerpt
from siree.network import as_pairs, counted

Values = dict[str, Any]


class Records:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.nodes: dict[str, Values] = {}
        self.node_defaults: Values = {}
        self.link_defaults: Values = {}
        self.notes: list[str] = []
        self.doubts: list[str] = []
        self._ends: list[str] = []
        self._values: list[Values] = []
        self._one_way: list[bool | None] = []
        self._lines = array("q")
        self._declared_twice: list[str] = []

    def add_node(self, key: str | None, values: Values, line: int | None = None) -> None:
        if key is None:
            raise self.source.error("a node has no id", line)
        if key in self.nodes:
            self._declared_twice.append(key)
        self.nodes.setdefault(key, {}).update(values)

    def add_link(
        self, ends: Sequence[str | None], values: Values, line: int, one_way: bool | None
    ) -> None:
        source, target = ends
        if source is None or target is None:
            raise self.source.error("an edge lacks its source or its target", line)
        self._ends += source, target
        self._values.append(values)
        self._one_way.append(one_way)
        self._lines.append(line)

    def declare_ends(self) -> None:
        """For the formats in which an edge may bring its own nodes."""
        for key in self._ends:
            self.nodes.setdefault(key, {})

    def listing(self, kind: str, named_by: Sequence[str] = ()) -> Listing:
        """Nodes go by the first attribute of `named_by` that any has, or else by their ids."""
        if not self.nodes:
            raise self.source.error(f"read as {kind}, the file holds no nodes")
        position = {key: index for index, key in enumerate(self.nodes)}
        ends = [position.get(key, -1) for key in self._ends]
        if -1 in ends:
            at = ends.index(-1)
            problem = f"an edge ends at {excerpt(self._ends[at])}, but the file lacks that node"
            raise self.source.error(problem, self._lines[at // 2])
        if twice := self._declared_twice:
            self.doubts.append(
                f"merged {counted(len(twice), 'node')} with an earlier one of the same id, such as "
                f"{excerpt(twice[0])}; give them ids of their own if they differ"
            )
        labels = self._labels(named_by)
        link_values = ByName(self._values, self.link_defaults)
        return Listing(
            kind=kind,
            labels=labels,
            links=as_pairs(ends),
            one_way=directions(self._one_way),
            link_values=link_values,
            node_values=ByName(list(self.nodes.values()), self.node_defaults),
            weight=weight_among(link_values, self.source.options),
            lines=np.array(self._lines, np.int64),
            place=self.source.unit,
            notes=self.notes,
            doubts=self.doubts,
        )

    def _labels(self, named_by: Sequence[str]) -> list[str]:
        for attribute in named_by:
            given = [values.get(attribute) for values in self.nodes.values()]
            given = ["" if name is None else str(name).strip() for name in given]
            if not any(given):
                continue
            names = [name or key.strip() for name, key in zip(given, self.nodes, strict=True)]
            if len(set(names)) < len(names):
                self.notes.append(f"{attribute}s repeat, so nodes go by their ids")
                break
            for values in self.nodes.values():
                values.pop(attribute, None)
            return names
        return list(self.nodes)


def directions(one_way: Sequence[bool | None]) -> Any:
    """As `Listing.one_way` has them: one value if all links agree."""
    if len(kinds := set(one_way)) <= 1:
        return kinds.pop() if kinds else None
    return np.array([way is not False for way in one_way])


def plain_value(text: str) -> Any:
    """A number if it is written as one, and so would be written the same way again."""
    if INTEGER.fullmatch(text):
        return int(text) if len(text) < 19 and str(int(text)) == text else text
    return float(text) if NUMBER.fullmatch(text) and "," not in text else text


def typed_value(text: str, declared: str) -> Any:
    """A value that does not fit its declared type stays text: it may never be needed."""
    kind = declared.lower()
    try:
        if kind.startswith("bool"):
            return {"true": True, "1": True, "false": False, "0": False}[text.strip().lower()]
        if kind in ("int", "integer", "long", "short", "byte", "tinyint", "biginteger"):
            return int(text)
        if kind in ("float", "double", "bigdecimal"):
            return float(text)
    except (KeyError, ValueError):
        return plain_value(text.strip()) if text.strip() else None
    return text


def choose_network(source: Source, names: Sequence[str]) -> tuple[int, list[str]]:
    """Which of a file's networks to read, by --member, and a doubt if it was left to us."""
    if len(names) == 1:
        return 0, []
    numbers = [str(number) for number in range(1, len(names) + 1)]
    listed = ", ".join(f"{n} {excerpt(name)}" for n, name in zip(numbers[:10], names, strict=False))
    for known in (names, numbers):
        if source.options.member in known:
            return known.index(source.options.member), []
    return 0, [f"read the first of {len(names)} networks ({listed}); --member names another"]

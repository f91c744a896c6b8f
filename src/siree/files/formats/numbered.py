"""Gathers the links of the formats that number their nodes from 1."""

from array import array
from collections.abc import Sequence
from typing import Any

import numpy as np

from siree.core.pairs import as_pairs
from siree.files.formats.records import directions
from siree.files.listing import Listing, weight_among
from siree.files.text.contents import Source, excerpt


class NumberedLinks:
    def __init__(self, source: Source, nodes: int, line: int | None = None) -> None:
        source.limit_nodes(nodes, line)
        self.source, self.nodes = source, nodes
        self.relation = ""  # of the links that are added from now on
        self._ends, self._lines, self._one_way = array("q"), array("q"), array("b")
        self._weights = array("d")  # NaN where there is none
        self._relations: list[str] = []

    def __len__(self) -> int:
        return len(self._lines)

    def add(self, first: str, second: str, weight: str | None, line: int, one_way: bool) -> None:
        self._ends.append(self.source.node(first, self.nodes, line))
        self._ends.append(self.source.node(second, self.nodes, line))
        self._weights.append(np.nan if weight is None else number(self.source, weight, line))
        self._lines.append(line)
        self._one_way.append(one_way)
        self._relations.append(self.relation)

    def extend(self, matrix: Listing) -> None:
        links = len(matrix.links)
        self._ends.frombytes(matrix.links.tobytes())
        self._weights.extend(matrix.link_values.get("weight", [1.0] * links))
        self._lines.frombytes(np.asarray(matrix.lines, np.int64).tobytes())
        self._one_way.extend([bool(matrix.one_way)] * links)
        self._relations += [self.relation] * links

    def listing(self, kind: str, labels: Sequence[str]) -> Listing:
        """Of the relation that --member names, or else of them all."""
        relations, kept = list(dict.fromkeys(self._relations)), np.ones(len(self), bool)
        values: dict[str, Any] = {}
        if (chosen := self.source.options.member) in relations:
            kept = np.array([relation == chosen for relation in self._relations])
            kind = f"{kind}, relation {chosen!r}"
        elif len(relations) > 1:
            values["relation"] = [relation or None for relation in self._relations]
            names = ", ".join(map(excerpt, filter(None, relations[:10])))
            joined = f"joined {len(relations)} relations ({names})"
            self.source.notes.append(f"{joined}; --member names one")
        weights = np.array(self._weights)[kept]
        stated = weights[~np.isnan(weights)]
        if (stated != 1).any():
            values = {"weight": weights} | values
        return Listing(
            kind=kind,
            labels=labels,
            links=as_pairs(self._ends)[kept],
            one_way=directions(np.array(self._one_way, bool)[kept]),
            link_values=values,
            weight=weight_among(values, self.source.options),
            default_weight=1.0 if len(stated) else None,
            lines=np.array(self._lines, np.int64)[kept],
        )


def number(source: Source, text: str, line: int) -> float:
    try:
        return float(text)
    except ValueError:
        pass
    try:  # a decimal comma, or Fortran's 1.5D+03
        return float(text.lower().replace(",", ".").replace("d", "e"))
    except ValueError:
        raise source.error(f"expected a number, found {excerpt(text)}", line) from None


def check_count(source: Source, found: int, declared: int, things: str) -> None:
    if found != declared:
        problem = "truncated" if found < declared else "malformed"
        raise source.error(f"{problem}: it declares {declared:,} {things} but holds {found:,}")

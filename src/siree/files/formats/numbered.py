"""Gathers the links of the formats that number their nodes from 1."""

from array import array
from collections.abc import Sequence
from typing import Any

import numpy as np

from siree.files.formats.records import directions
from siree.files.listing import Listing, weight_among
from siree.files.text.source import Source, excerpt
from siree.network import Floats, as_pairs


class NumberedLinks:
    def __init__(self, source: Source, nodes: int, line: int) -> None:
        source.limit_nodes(nodes, line)
        self.source, self.nodes = source, nodes
        self.ends, self.lines = array("q"), array("q")
        self.weights = array("d")  # NaN where there is none
        self.one_way: list[bool] = []

    def __len__(self) -> int:
        return len(self.lines)

    def add(self, first: str, second: str, weight: str | None, line: int, one_way: bool) -> None:
        self.ends.append(self.source.node(first, self.nodes, line))
        self.ends.append(self.source.node(second, self.nodes, line))
        self.weights.append(np.nan if weight is None else number(self.source, weight, line))
        self.lines.append(line)
        self.one_way.append(one_way)

    def extend(self, matrix: Listing, line: int) -> None:
        links = len(matrix.links)
        self.ends.extend(matrix.links.ravel().tolist())
        self.weights.extend(matrix.link_values.get("weight", [np.nan] * links))
        self.lines.extend([line] * links if matrix.lines is None else matrix.lines.tolist())
        self.one_way += [bool(matrix.one_way)] * links

    def listing(self, kind: str, labels: Sequence[str], **more: Any) -> Listing:
        weights: Floats = np.array(self.weights)
        weighted = not np.isnan(weights).all()
        values = ({"weight": weights} if weighted else {}) | more.pop("link_values", {})
        return Listing(
            kind=kind,
            labels=labels,
            links=as_pairs(self.ends),
            one_way=directions(self.one_way),
            link_values=values,
            weight=weight_among(values, self.source.options),
            default_weight=1.0 if weighted else None,
            lines=np.array(self.lines, np.int64),
            **more,
        )


def number(source: Source, text: str, line: int) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise source.error(f"expected a number, found {excerpt(text)}", line) from None


def check_count(source: Source, found: int, declared: int, things: str) -> None:
    if found != declared:
        problem = "truncated" if found < declared else "malformed"
        raise source.error(f"{problem}: it declares {declared:,} {things} but holds {found:,}")

"""What the user knows of single nodes: recovery, the chance of being a seed, immunity, and more."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from siree.core.attributes import Columns, column_named
from siree.core.errors import InputError, counted
from siree.core.network import Network, position_of
from siree.core.pairs import Floats, Indices

_WHOLE = re.compile(r"(-?\d+)(\.0+)?", re.ASCII)
_SCIENTIFIC = re.compile(r"\d(\.\d{1,18})?[eE]\+(0\d|1[0-4])", re.ASCII)


@dataclass(frozen=True, eq=False, repr=False)
class NodeTable:
    """A row for each listed node. NaN leaves a node's value to the model."""

    name: str  # as shown in messages
    labels: Sequence[Hashable]
    recovery: Floats
    seed: Floats
    immune: NDArray[np.bool_]
    lines: Indices | None = None
    notes: Sequence[str] = ()
    doubts: Sequence[str] = ()
    attributes: Columns = field(default_factory=dict)  # every column but that of the labels
    header: Sequence[str] = ()  # the name of every column, in order
    node_column: str | int | None = None  # that of the labels, if the user named it

    def __post_init__(self) -> None:
        if (bad := (self.recovery <= 0) | (self.recovery > 1)).any():
            row, allowed = bad.argmax(), "a probability above 0 and at most 1"
            raise self.error(row, f"has recovery {self.recovery[row]:g}, which is not {allowed}")
        if (bad := (self.seed < 0) | (self.seed > 1)).any():
            row, allowed = bad.argmax(), "a probability from 0 to 1"
            raise self.error(row, f"has seed {self.seed[row]:g}, which is not {allowed}")
        if (bad := self.immune & (self.seed > 0)).any():
            raise self.error(bad.argmax(), "is both a seed and immune")

    def __repr__(self) -> str:
        return f"<table of {counted(len(self.labels), 'node')}>"

    @property
    def has_seeds(self) -> bool:
        return bool((self.seed > 0).any())

    def attribute_named(self, wanted: str) -> str | None:
        """The attribute with this name, or in the column of this number."""
        by_number = {str(number): name for number, name in enumerate(self.header, start=1)}
        names = self.attributes
        return column_named(names, wanted) or column_named(names, by_number.get(wanted, wanted))

    def match(self, network: Network) -> tuple[Indices, Indices]:
        """The rows that are about nodes of the network, and those nodes."""
        nodes = find_nodes(network, self.labels)
        rows = np.flatnonzero(nodes >= 0)
        if len(nodes) and not len(rows):
            problem = "is not a node of the network, nor is any other; see --node-column"
            raise self.error(0, problem)
        order = rows[np.argsort(nodes[rows], kind="stable")]
        if len(repeats := order[1:][np.diff(nodes[order]) == 0]):
            raise self.error(repeats[0], "is listed twice")
        return rows, nodes[rows]

    def doubts_in(self, network: Network) -> list[str]:
        """Its own, and one on the rows that `match` leaves out."""
        strangers = np.flatnonzero(find_nodes(network, self.labels) < 0)
        if not len(strangers):
            return list(self.doubts)
        left_out = (
            f"left out {counted(len(strangers), 'row')} of {len(self.labels):,} whose node is not "
            f"in the network, such as {self.labels[strangers[0]]!r}"
        )
        return [*self.doubts, left_out]

    def error(self, row: int | np.integer, problem: str) -> InputError:
        place = self.name if self.lines is None else f"{self.name}, line {self.lines[row]}"
        return InputError(f"{place}: node {self.labels[int(row)]!r} {problem}")


def find_nodes(network: Network, labels: Sequence[Hashable]) -> Indices:
    """The node of each label, or -1. Among numbered nodes, 1e+05 and 100000.0 are 100000."""
    found = [position_of(network, label) for label in labels]
    if None in found:
        numbers = {plain_digits(label): node for node, label in enumerate(network.labels)}
        if None not in numbers:
            unmatched = (row for row, node in enumerate(found) if node is None)
            for row in unmatched:
                found[row] = numbers.get(plain_digits(labels[row]))
    return np.array([-1 if node is None else node for node in found], np.int64)


def plain_digits(label: object) -> str | None:
    """Of a whole number, which pandas may write as 7.0 and R as 1e+05. None for any other label."""
    text = str(label)
    if _SCIENTIFIC.fullmatch(text) and float(text).is_integer():
        return str(int(float(text)))
    return found[1] if (found := _WHOLE.fullmatch(text)) else None

"""What the user knows of single nodes: recovery, the chance of being a seed, immunity, and more."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from siree.core.attributes import Columns
from siree.core.errors import InputError, counted
from siree.core.network import Network, locate
from siree.core.pairs import Floats, Indices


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

    def positions_in(self, network: Network) -> Indices:
        """The node of each row."""
        try:
            nodes = locate(network, self.labels, "node")
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from error
        order = np.argsort(nodes, kind="stable")
        if len(repeats := order[1:][np.diff(nodes[order]) == 0]):
            raise self.error(repeats[0], "is listed twice")
        return nodes

    def error(self, row: int | np.integer, problem: str) -> InputError:
        place = self.name if self.lines is None else f"{self.name}, line {self.lines[row]}"
        return InputError(f"{place}: node {self.labels[int(row)]!r} {problem}")

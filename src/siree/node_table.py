"""What the user knows of single nodes: their recovery, their chance of being a seed, immunity."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from siree.errors import InputError
from siree.network import Floats, Indices, counted


@dataclass(frozen=True, eq=False, repr=False)
class NodeTable:
    """NaN leaves a node's value to the model."""

    name: str  # as shown in messages
    labels: Sequence[Hashable]
    recovery: Floats
    seed: Floats
    immune: NDArray[np.bool_]
    lines: Indices | None = None
    notes: Sequence[str] = ()
    doubts: Sequence[str] = ()

    def __post_init__(self) -> None:
        for row in np.flatnonzero((self.recovery <= 0) | (self.recovery > 1)):
            allowed = "a probability above 0 and at most 1"
            raise self.error(row, f"has recovery {self.recovery[row]:g}, which is not {allowed}")
        for row in np.flatnonzero((self.seed < 0) | (self.seed > 1)):
            allowed = "a probability from 0 to 1"
            raise self.error(row, f"has seed {self.seed[row]:g}, which is not {allowed}")
        for row in np.flatnonzero(self.immune & (self.seed > 0)):
            raise self.error(row, "is both a seed and immune")

    def __repr__(self) -> str:
        return f"<table of {counted(len(self.labels), 'node')}>"

    @property
    def has_seeds(self) -> bool:
        return bool((self.seed > 0).any())

    def error(self, row: int | np.integer, problem: str) -> InputError:
        place = self.name if self.lines is None else f"{self.name}, line {self.lines[row]}"
        return InputError(f"{place}: node {self.labels[int(row)]!r} {problem}")

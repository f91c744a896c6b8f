"""What the user knows of single nodes: their recovery, their chance of being a seed, immunity."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.core.errors import InputError
from siree.core.network import Floats, Indices, counted

_COLUMNS = {"node", "recovery", "seed", "immune"}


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


def as_node_table(given: Any) -> NodeTable:
    """From a path, a DataFrame, or a mapping by node or by column."""
    if isinstance(given, NodeTable):
        return given
    from siree.files.nodes import read_node_table

    return read_node_table(_frame_of(given) if isinstance(given, Mapping) else given)


def _frame_of(given: Mapping[Any, Any]) -> Any:
    import pandas as pd

    def by_node(values: Any) -> bool:
        return isinstance(values, Mapping) and set(values) <= _COLUMNS

    if not set(given) <= _COLUMNS or all(map(by_node, given.values())):
        rows = dict(given)
    elif "node" in given:
        try:
            return pd.DataFrame(given)
        except ValueError as error:
            raise InputError(f"nodes: {error}") from error
    else:
        rows = {}
        for column, values in given.items():
            if not hasattr(values, "items"):
                raise InputError(f"nodes: {column} must map labels to values, as in {{'ann': 0.1}}")
            for label, value in values.items():
                rows.setdefault(label, {})[column] = value
    for label, values in rows.items():
        if not isinstance(values, Mapping):
            example = "{'recovery': 0.1}"
            raise InputError(f"nodes: {label!r} must have values such as {example}, not {values!r}")
    # NetworkX's `graph.nodes` is such a mapping, with other attributes beside ours.
    frame = pd.DataFrame([dict(values) for values in rows.values()], index=range(len(rows)))
    return frame.assign(node=pd.Series(list(rows), dtype=object))

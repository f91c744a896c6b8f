"""The paper's discrete-time SIR model."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import InitVar, dataclass
from numbers import Real
from typing import Any

import numpy as np

from siree.core.defaults import RECOVERY, SEED_FRACTION
from siree.core.errors import InputError, warn
from siree.core.node_table import as_node_table


@dataclass(frozen=True, kw_only=True)
class SIR:
    """In each step an infected node infects each susceptible neighbour with probability
    `transmission` (λ), then recovers with probability `recovery` (γ).

    The outbreak starts from the nodes in `seeds`, or from each node independently with
    probability `seed_fraction` (ρ0). The nodes in `immune` are never infected.

    `nodes` gives single nodes their own `recovery`, `seed` (a probability) or `immune`. It is a
    file or DataFrame with those columns and `node`, or a mapping such as
    `{"ann": {"recovery": 0.1}}`. A node's own values replace `recovery` and `seed_fraction`, and
    `seeds` always start. If nothing names a seed, `seed_fraction` is 0.05.
    """

    transmission: float
    recovery: float = RECOVERY
    seed_fraction: float | None = None
    seeds: Iterable[Hashable] | None = None
    immune: Iterable[Hashable] = ()
    nodes: Any = None
    # `dataclasses.replace` passes this on, which tells a new way to start from the one before.
    _start: InitVar[str | None] = None

    def __post_init__(self, _start: str | None) -> None:
        _require_probability("transmission", self.transmission, zero_allowed=True)
        _require_probability("recovery", self.recovery)
        seeds, fraction = self.seeds, self.seed_fraction
        if _start == "default" and fraction == SEED_FRACTION:
            fraction = None
        if seeds is not None and fraction is not None:
            if _start not in ("seeds", "fraction"):
                raise InputError("give either seeds or a seed fraction, not both")
            seeds, fraction = (None, fraction) if _start == "seeds" else (seeds, None)
        nodes = None if self.nodes is None else as_node_table(self.nodes)
        if seeds is not None:
            start, seeds = "seeds", labels_of("seeds", seeds)
            if not seeds:
                raise InputError("seeds must name at least one node")
        elif fraction is not None:
            start = "fraction"
            _require_probability("seed fraction", fraction)
        elif nodes and nodes.has_seeds:
            start = "table"
        else:
            start, fraction = "default", SEED_FRACTION
        immune = () if self.immune is None else labels_of("immune", self.immune)
        vars(self).update(
            seeds=seeds, seed_fraction=fraction, immune=immune, nodes=nodes, _start=start
        )


def labels_of(name: str, given: Any) -> tuple[Hashable, ...]:
    """A list of labels. A mask is refused, since True and False would find the nodes 1 and 0."""
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(f"{name} must be a list of labels, such as [{given!r}]")
    if len(shape := getattr(given, "shape", (0,))) != 1:
        raise InputError(f"{name} must be a list of labels, not a table of shape {shape}")
    labels = tuple(given.tolist() if isinstance(given, np.ndarray) else given)
    flags = given.values() if isinstance(given, Mapping) else ()
    if any(map(_is_flag, labels)) or any(_is_flag(flag) and not flag for flag in flags):
        raise InputError(f"{name} must be labels, not a boolean mask: list the nodes that it marks")
    if any(isinstance(value, Real) and value != 1 for value in flags):
        warn(f"every key of {name} counts, and its values are not used; `nodes=` takes chances")
    for label in labels:
        if not isinstance(label, Hashable):
            raise InputError(f"{name} must be a list of labels, and {label!r} is not a label")
    return labels


def _is_flag(value: object) -> bool:
    return isinstance(value, bool | np.bool_)


def _require_probability(name: str, value: object, *, zero_allowed: bool = False) -> None:
    valid = isinstance(value, Real) and (0 < float(value) <= 1 or (zero_allowed and value == 0))
    if not valid:
        interval = "from 0 to 1" if zero_allowed else "above 0 and at most 1"
        raise InputError(f"{name} must be a probability {interval}, not {value!r}")


def __getattr__(name: str) -> Any:
    if name != "Dynamics":  # which pickles of version 0.1.0 look for here
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from siree.api.pickles import Dynamics

    return Dynamics

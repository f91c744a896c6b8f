"""The paper's discrete-time SIR model."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from numbers import Real

from siree.defaults import RECOVERY, SEED_FRACTION
from siree.errors import InputError


@dataclass(frozen=True, kw_only=True)
class SIR:
    """In each step an infected node infects each susceptible neighbour with probability
    `transmission` (λ), then recovers with probability `recovery` (γ).

    The outbreak starts from the nodes in `seeds`, or from each node independently with
    probability `seed_fraction` (ρ0), which is 0.05 if neither is given.
    """

    transmission: float
    recovery: float = RECOVERY
    seed_fraction: float | None = None
    seeds: Iterable[Hashable] | None = None
    immune: Iterable[Hashable] = ()

    def __post_init__(self) -> None:
        _require_probability("transmission", self.transmission, zero_allowed=True)
        _require_probability("recovery", self.recovery)
        if self.seeds is None:
            if self.seed_fraction is None:
                object.__setattr__(self, "seed_fraction", SEED_FRACTION)
            _require_probability("seed fraction", self.seed_fraction)
            return
        if self.seed_fraction is not None:
            raise InputError("give either seeds or a seed fraction, not both")
        if isinstance(self.seeds, str | bytes) or not isinstance(self.seeds, Iterable):
            raise InputError(f"seeds must be a list of labels, such as [{self.seeds!r}]")
        object.__setattr__(self, "seeds", tuple(self.seeds))
        if not self.seeds:
            raise InputError("seeds must name at least one node")


def _require_probability(name: str, value: object, *, zero_allowed: bool = False) -> None:
    valid = isinstance(value, Real) and (0 < float(value) <= 1 or (zero_allowed and value == 0))
    if not valid:
        interval = "from 0 to 1" if zero_allowed else "above 0 and at most 1"
        raise InputError(f"{name} must be a probability {interval}, not {value!r}")

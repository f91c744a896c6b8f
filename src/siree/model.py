"""The paper's discrete-time SIR model."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from numbers import Real

import numpy as np

from siree.defaults import RECOVERY, SEED_FRACTION
from siree.errors import InputError
from siree.network import Floats, Network, locate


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


@dataclass(frozen=True, eq=False)
class Dynamics:
    """A model laid over one network's nodes."""

    transmission: float
    recovery: float
    seed: Floats  # the probability that each node is a seed

    @classmethod
    def of(cls, model: SIR, network: Network) -> "Dynamics":
        if not isinstance(model, SIR):
            raise InputError(f"the model must be a siree.SIR, not {type(model).__name__}")
        seed = np.full(network.number_of_nodes(), float(model.seed_fraction or 0))
        if model.seeds is not None:
            seed[locate(network, model.seeds, "seed")] = 1.0
        return cls(float(model.transmission), float(model.recovery), seed)

    @property
    def transmissibility(self) -> float:
        """T = λ / (1 − (1 − λ)(1 − γ)): the chance of transmitting along an edge at some time."""
        return self.transmission / (self.transmission + (1 - self.transmission) * self.recovery)

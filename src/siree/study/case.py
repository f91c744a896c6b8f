"""One network, with the settings of an experiment on it."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from siree.core import defaults
from siree.core.absent_edges import absent_count, describe_absent
from siree.core.dynamics import Dynamics
from siree.core.errors import require_available
from siree.core.model import Model
from siree.core.network import Network
from siree.core.node_table import NodeTable
from siree.core.pairs import Floats, Indices
from siree.study.streams import stream

Row = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    network: Network
    candidates: Indices | None = None
    candidate_weights: Floats | None = None
    recovery: float = defaults.RECOVERY
    seed_fraction: float | None = None
    seeds: Sequence[Hashable] | None = None
    immune: Sequence[Hashable] = ()
    node_table: NodeTable | None = None
    rng_seed: int = 0
    added_degree: float = 1
    budget: int | None = None  # in place of `added_degree`
    random_plans: int = 1
    effort: int = defaults.EFFORT
    user_strategies: Mapping[str, Any] = field(default_factory=dict)  # their files and functions

    def model_options(self, beta: float) -> dict[str, Any]:
        return {
            "transmission": min(beta * self.recovery, 1.0),  # 1/γ · γ can round to above 1
            "recovery": self.recovery,
            "seed_fraction": self.seed_fraction,
            "seeds": self.seeds,
            "immune": self.immune,
            "nodes": self.node_table,
        }

    def dynamics(self, beta: float) -> Dynamics:
        dynamics = Dynamics.of(Model(**self.model_options(beta)), self.network)
        if self.candidates is None or self.candidate_weights is None:
            return dynamics
        return dynamics.with_weights(self.network, self.candidates, self.candidate_weights)

    def rng(self, *identity: str | float) -> np.random.Generator:
        return stream(self.rng_seed, self.name, *identity)

    @property
    def edges_to_add(self) -> int:
        available = absent_count(self.network, self.candidates)
        if self.budget is None:
            return min(int(self.added_degree * self.network.number_of_nodes() / 2), available)
        described = describe_absent(available, listed=self.candidates is not None)
        require_available(self.budget, available, described)
        return self.budget

    def row(self, beta: float, **values: Any) -> Row:
        return {"network": self.name, "seed_fraction": self.seed_fraction, "beta": beta, **values}

"""What every strategy is given."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from siree.defaults import EFFORT
from siree.model import Dynamics
from siree.network import Indices, Network


@dataclass(frozen=True, eq=False)
class Task:
    network: Network
    dynamics: Dynamics
    budget: int  # at most the number of allowed edges
    candidates: Indices | None = None  # distinct latent pairs in node order; None allows all
    rng: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))
    effort: int = EFFORT
    progress: Callable[[int, int], None] = lambda done, total: None

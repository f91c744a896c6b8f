"""What every strategy is given."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from siree.core.action import Action
from siree.core.defaults import EFFORT
from siree.core.dynamics import Dynamics
from siree.core.network import Indices, Network
from siree.core.progress import Progress, silent
from siree.theory.work_limit import WorkLimit


class CachedPlan(NamedTuple):
    """A plan that is made already."""

    plan: Indices
    work: float = 0  # what it drew from an allowance, apart from the known plans that it used


@dataclass(frozen=True, eq=False)
class Task:
    network: Network
    dynamics: Dynamics
    budget: int  # at most the number of items allowed
    candidates: Indices | None = None  # distinct items in node order; None allows all that can be
    rng: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))
    effort: int = EFFORT
    progress: Progress = silent
    threads: int = 1
    action: Action = Action.ADD_EDGES
    known: Mapping[str, CachedPlan] = field(default_factory=dict)  # other strategies' plans for it
    work_limit: WorkLimit = field(default_factory=WorkLimit)  # for the equations and for ECP

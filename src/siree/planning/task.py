"""What every strategy is given."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from siree.core.defaults import EFFORT
from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.core.pairs import Indices
from siree.core.progress import Progress, silent
from siree.planning.actions.base import Action
from siree.planning.objective import Objective
from siree.theory.work_limit import WorkLimit

if TYPE_CHECKING:
    from siree.simulation.process import Process

_PLANNING = 0x51_2EE  # names the planner's stream, apart from any that `spawn` would give


class BoundedPlan(NamedTuple):
    """What a strategy returns in place of bare items, if it can say how good any plan could be."""

    items: Indices
    upper_bound: float | None = None  # on the mean share of the value reached, at 99% confidence


class CachedPlan(NamedTuple):
    """A plan that another strategy has made for the same task."""

    plan: Indices
    work: float = 0  # what it drew from its work limit, apart from the cached plans that it used


@dataclass(frozen=True, eq=False)
class Task:
    network: Network
    dynamics: Dynamics
    action: Action
    objective: Objective
    # Distinct items in node order. None allows all that can be, and never goes with prices.
    candidates: Indices | None = None
    rng: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))
    effort: int = EFFORT
    progress: Progress = silent
    threads: int = 1
    known: Mapping[str, CachedPlan] = field(default_factory=dict)
    work_limit: WorkLimit = field(default_factory=WorkLimit)  # for the equations and for ECP
    ordered: bool = True  # whether the plan's first items must be a good plan too

    @property
    def most_items(self) -> int:
        """The most items that a plan can hold. There are at least as many to choose from."""
        return self.objective.most_items

    @cached_property
    def process(self) -> "Process":
        from siree.simulation.selection import process_of

        return process_of(self.network, self.dynamics, self.objective.values)

    @cached_property
    def allowed(self) -> Indices:
        """Every item that a plan may hold, in node order. For new edges this can take N² memory."""
        if self.candidates is None:
            return self.action.possible_items(self.network, self.dynamics)
        return self.candidates

    def planning_rng(self) -> np.random.Generator:
        """A stream that no simulation from the task's own can repeat."""
        entropy = self.rng.integers(2**63, size=2).tolist()
        return np.random.default_rng(np.random.SeedSequence(entropy, spawn_key=(_PLANNING,)))

    def isolated_copy(self) -> "Task":
        """For another strategy to plan as it would alone, with no effect on this task's stream."""
        return replace(self, rng=deepcopy(self.rng), progress=silent)

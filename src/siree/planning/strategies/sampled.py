"""`sampled`: the plan that does best in sampled outbreaks of the real process."""

import contextlib
from copy import deepcopy
from dataclasses import replace

import numpy as np

from siree.core.defaults import EFFORT
from siree.core.errors import ConvergenceError
from siree.core.network import Indices
from siree.core.progress import silent
from siree.planning.proposals.new_edges import Adding
from siree.planning.proposals.removals import Removing
from siree.planning.search import Search
from siree.planning.strategies import removal
from siree.planning.strategies.registry import ADDING
from siree.planning.strategies.removable import boundary, removable, until_stopped
from siree.planning.task import CachedPlan, Task
from siree.planning.trials.sampler import Sampler
from siree.theory.work_limit import WorkLimit

_PLANNING = 0x51_2EE  # names the planner's stream, apart from any that `spawn` would give
_BOUNDARY = 8  # budgets: a longer boundary is not worth pruning
_EQUATIONS_SHARE = 1 / 20  # of the search's work, and as much again for every ten edges
# Roughly what each start costs with those before it. DP and ECP are made only for `exchange`.
_COSTS = {"lei": 1, "gradient": 3, "dp": 12, "ecp": 12, "exchange": 12}
_STARTS = ("exchange", "gradient", "lei")


def add(task: Task) -> Indices:
    aside = _isolated_copy(task)
    sampler, search = _prepare(task)
    if not task.budget:
        return sampler.nothing
    starts = _by_equations(aside, _EQUATIONS_SHARE * search.usual_work)
    spare = starts[0] if starts else ADDING["rd"](aside)
    return search.run([Adding(sampler, task.candidates).offer], starts, spare)


def remove(task: Task) -> Indices:
    aside = _isolated_copy(task)
    sampler, search = _prepare(task)
    if not task.budget:
        return sampler.nothing
    fence, complete = boundary(task)
    if complete and len(fence) <= task.budget:
        return until_stopped(task, search.ranked(fence))
    by_degree = removal.by_degree(aside)
    starts = [by_degree, removal.by_betweenness(aside, share=0.25)]
    if 0 < len(fence) <= _BOUNDARY * task.budget:
        starts.append(fence)
    removing = Removing(sampler, removable(task))
    return until_stopped(task, search.run([removing.offer, removing.thinned], starts, by_degree))


def _prepare(task: Task) -> tuple[Sampler, Search]:
    """The samples have a stream that no simulation from the task's own can repeat."""
    entropy = task.rng.integers(2**63, size=2).tolist()
    rng = np.random.default_rng(np.random.SeedSequence(entropy, spawn_key=(_PLANNING,)))
    sampler = Sampler(task.network, task.dynamics, task.action, rng, task.threads)
    return sampler, Search(sampler, task.budget, task.effort, task.progress)


def _isolated_copy(task: Task) -> Task:
    """For another strategy to plan as it would alone, leaving no trace."""
    return replace(task, rng=deepcopy(task.rng), progress=silent)


def _by_equations(task: Task, work: float) -> list[Indices]:
    """The plans of LEI, `gradient` and `exchange`, as far as they come at a small cost.

    They are hard to beat where nearly everyone is reached, as samples then show few differences.
    A known plan is charged what it cost, so that it is used only where it would have been made.
    """
    work_limit = WorkLimit(work * (1 + task.budget / 10) * max(task.effort / EFFORT, 1))
    paid: dict[str, CachedPlan] = {}
    unit = 0.0
    with contextlib.suppress(ConvergenceError):
        for name, cost in _COSTS.items():
            if cost * unit > work_limit.limit:
                break
            if known := task.known.get(name):
                work_limit.spend(known.work)
            else:
                known = CachedPlan(
                    ADDING[name](replace(_isolated_copy(task), work_limit=work_limit, known=paid))
                )
            paid[name] = known
            unit = unit or work_limit.spent
    return [paid[name].plan for name in _STARTS if name in paid]

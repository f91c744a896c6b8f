"""Plans of new edges that the equations suggest, for the search to start from."""

import contextlib
from dataclasses import replace

import numpy as np

from siree.core.defaults import EFFORT
from siree.core.errors import ConvergenceError
from siree.core.pairs import Indices
from siree.planning.objective import Objective
from siree.planning.sampler import Sampler
from siree.planning.settings import NewEdges
from siree.planning.strategies.registry import ADDING
from siree.planning.task import CachedPlan, Task
from siree.theory.work_limit import WorkLimit

# In the order of their making, with roughly what each costs in units of LEI's work, together with
# those before it. DP and ECP are made only for `exchange`.
_COSTS = {"lei": 1, "gradient": 3} | dict.fromkeys(["dp", "ecp", "exchange"], 12)


def without_prices(task: Task) -> Task:
    """The task for a strategy that knows no prices.

    It chooses among the cheaper half of the paid candidates, as many as the budget buys on average.
    """
    objective = task.objective
    if objective.prices is None:
        return task
    prices = objective.cost_of(task.allowed)
    cheap, count = (prices > 0) & (prices <= objective.limit), 0
    if cheap.any():
        cheap &= prices <= np.median(prices[cheap])
        count = int(min(objective.limit / prices[cheap].mean(), cheap.sum()))
    by_count = Objective(count, objective.values)
    return replace(task, objective=by_count, candidates=task.allowed[cheap], known={})


def can_compete(task: Task, sampler: Sampler) -> bool:
    """For a long plan, and where most nodes are reached, as samples then show few differences."""
    return task.most_items > NewEdges.LONG_PLAN or sampler.reached(sampler.arcs).mean() > 1 / 2


def plans_by_equations(task: Task, search_work: float) -> list[Indices]:
    """The plan of `exchange`, or else of `gradient` or LEI, or none: the best that comes cheaply.

    A known plan is charged what it cost, so that it is used only where it would have been made.
    """
    share = NewEdges.EQUATIONS_SHARE * task.most_items * max(task.effort / EFFORT, 1)
    work_limit = WorkLimit(share * search_work)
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
                    ADDING[name](replace(task.isolated_copy(), work_limit=work_limit, known=paid))
                )
            paid[name] = known
            unit = unit or work_limit.spent
    return [paid[name].plan for name in ("lei", "gradient", "exchange") if name in paid][-1:]

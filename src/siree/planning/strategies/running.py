"""Runs a strategy, and keeps its plan within the budget even if it knows nothing of prices."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from siree.core.pairs import Indices
from siree.planning.objective import Objective
from siree.planning.task import BoundedPlan, Task

_FURTHER = 4  # how many times as many items to ask for, if the money is not yet spent


def run(choose: Callable[[Task], Any], task: Task, heeds_objective: bool) -> BoundedPlan:
    """`choose` returns items, or if it heeds the objective perhaps a `BoundedPlan`."""
    chosen = choose(task) if heeds_objective else what_it_can_afford(choose, simplified(task))
    items, bound = chosen if isinstance(chosen, BoundedPlan) else (chosen, None)
    if task.action.can_stop_early and task.dynamics.intervention.is_removal:
        items = task.action.useful_part(task.process, items)
    return BoundedPlan(items, bound)


def simplified(task: Task) -> Task:
    """With no clock and no factors of the nodes, and the same items to choose from."""
    dynamics = task.dynamics
    if dynamics.is_simple:
        return task
    candidates = task.allowed if dynamics.intervention.takes_known_seeds else task.candidates
    return replace(task, dynamics=dynamics.without_clock().without_factors(), candidates=candidates)


def what_it_can_afford(choose: Callable[[Task], Indices], task: Task) -> Indices:
    """Go down the order in which `choose` picks items, until the money left buys no other."""
    objective, kind = task.objective, task.action.kind
    if objective.prices is None:
        return choose(task)
    candidates = task.allowed[objective.cost_of(task.allowed) <= objective.limit]
    wanted = objective.most_items
    while True:
        by_count = Objective(min(wanted, len(candidates)), objective.values)
        order = choose(replace(task.isolated_copy(), objective=by_count, candidates=candidates))
        plan = objective.affordable(order)
        others = candidates[~kind.among(task.network, candidates, order)]
        left = objective.limit - objective.cost_of(plan).sum()
        if wanted >= len(candidates) or not (objective.cost_of(others) <= left).any():
            return plan
        wanted *= _FURTHER

"""`exchange`: improve the best greedy plan by swapping its edges.

Greedy cannot take back an edge that later ones make redundant. A pass takes out each planned edge
in turn, in random order, and puts in the absent edge of highest gradient, which may be the same
one. The swaps follow a loosely solved gradient, but every plan is judged by a full solve.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, count, islice

import numpy as np

from siree.core.absent_edges import absent_among
from siree.core.network import edge_keys
from siree.core.pairs import Indices, as_pairs
from siree.core.progress import silent
from siree.planning.strategies.by_influence import InfluencePlanner, gradient, lei
from siree.planning.strategies.by_structure import dp, ecp, rd
from siree.planning.strategies.useful_edges import useful_first
from siree.planning.task import Task
from siree.theory.influence import Gradient
from siree.theory.prevalence import prevalence

_GREEDY = {"gradient": gradient, "lei": lei, "dp": dp, "ecp": ecp}
_SEARCH_TOLERANCE = 1e-3


@useful_first
def exchange(task: Task) -> Indices:
    """Makes `task.effort` passes, and returns the best plan seen, most valuable edge first."""
    quiet = replace(task, progress=silent)
    prevalence_with, plans = _cached_prevalence(task), []
    steps = len(_GREEDY) + task.effort
    for name, strategy in _GREEDY.items():
        known = task.known.get(name)  # it is longer than the budget if useless edges filled it
        plans.append(strategy(quiet) if known is None else known.plan[: task.most_items])
        task.progress(len(plans), steps)
    random_starts = (rd(quiet) for _ in count())
    starts = chain(sorted(plans, key=prevalence_with, reverse=True), random_starts)
    passes = chain.from_iterable(_passes(task, start, prevalence_with) for start in starts)
    for plan in islice(passes, task.effort):
        plans.append(plan)
        task.progress(len(plans), steps)
    best = max(plans, key=prevalence_with)
    if not task.ordered:
        return best
    return gradient(replace(quiet, candidates=absent_among(task.network, best)))


def _cached_prevalence(task: Task) -> Callable[[Indices], float]:
    """The prevalence with a plan's edges added. Passes often return to a plan already solved."""
    solved: dict[bytes, float] = {}

    def prevalence_with(plan: Indices) -> float:
        key = np.sort(edge_keys(task.network, plan)).tobytes()
        if key not in solved:
            solved[key] = prevalence(task.network, task.dynamics, plan, work_limit=task.work_limit)
        return solved[key]

    return prevalence_with


def _passes(
    task: Task, start: Indices, prevalence_with: Callable[[Indices], float]
) -> Iterator[Indices]:
    """The plan after each pass, up to the first pass that does not improve it."""
    previous, current = -np.inf, prevalence_with(start)
    planner = InfluencePlanner(task, Gradient, _SEARCH_TOLERANCE)
    plan = [(i, j) for i, j in start.tolist()]
    for pair in plan:
        planner.add(pair)
    while current > previous:
        for k in task.rng.permutation(task.most_items):
            planner.remove(plan[k])
            plan[k] = planner.best(tie=0.0)
            planner.add(plan[k])
        previous, current = current, prevalence_with(as_pairs(plan))
        yield as_pairs(plan)

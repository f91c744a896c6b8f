"""`exchange`: improve the best greedy plan by swapping its edges.

Greedy cannot take back an edge that later ones make redundant. A pass takes out each planned edge
in turn, in random order, and puts in the latent edge of highest gradient, which may be the same
one. The swaps follow a loosely solved gradient, but every plan is judged by a full solve.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, count, islice

import numpy as np

from siree.network import Indices, as_pairs, latent_among
from siree.strategies.by_influence import Planner, gradient, lei
from siree.strategies.by_structure import dp, ecp, rd
from siree.strategies.latent import useful_first
from siree.strategies.task import Task
from siree.theory.influence import Gradient
from siree.theory.prevalence import prevalence

_GREEDY = {"gradient": gradient, "lei": lei, "dp": dp, "ecp": ecp}
_SEARCH_TOLERANCE = 1e-3

Judged = tuple[float, Indices]


@useful_first
def exchange(task: Task) -> Indices:
    """Makes `task.effort` passes, and returns the best plan seen, most valuable edge first."""
    quiet = replace(task, progress=lambda done, total: None)
    seen: list[Judged] = []

    def record(judged: Judged) -> None:
        seen.append(judged)
        task.progress(len(seen), len(_GREEDY) + task.effort)

    for name, strategy in _GREEDY.items():
        known = task.known.get(name)  # its first edges, if it had to be filled with useless ones
        record(_judge(task, strategy(quiet) if known is None else known[: task.budget]))
    random_starts = (_judge(task, rd(quiet)) for _ in count())
    starts = chain(sorted(seen, key=lambda judged: -judged[0]), random_starts)
    for judged in islice(chain.from_iterable(_passes(task, s) for s in starts), task.effort):
        record(judged)
    _, best = max(seen, key=lambda judged: judged[0])
    return gradient(replace(quiet, candidates=latent_among(task.network, best)))


def _judge(task: Task, plan: Indices) -> Judged:
    return prevalence(task.network, task.dynamics, plan, allowance=task.allowance), plan


def _passes(task: Task, start: Judged) -> Iterator[Judged]:
    """The plan after each pass, up to the first pass that does not improve it."""
    planner = Planner(task, Gradient, _SEARCH_TOLERANCE)
    plan = [(i, j) for i, j in start[1].tolist()]
    for pair in plan:
        planner.add(pair)
    previous, current = -np.inf, start[0]
    while current > previous:
        for k in task.rng.permutation(task.budget):
            planner.remove(plan[k])
            plan[k] = planner.best(tie=0.0)
            planner.add(plan[k])
        judged = _judge(task, as_pairs(plan))
        previous, current = current, judged[0]
        yield judged

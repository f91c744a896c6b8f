"""`exchange`: improve the best greedy plan by swapping its edges.

Greedy cannot take back an edge that later ones make redundant. A pass takes out each planned edge
in turn, in random order, and puts in the latent edge of highest gradient, which may be the same
one. The swaps follow a loosely solved gradient, but every plan is judged by a full solve.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, count, islice

import numpy as np

from siree.core.network import Indices, as_pairs, edge_keys, latent_among
from siree.core.progress import silent
from siree.planning.strategies.by_influence import Planner, gradient, lei
from siree.planning.strategies.by_structure import dp, ecp, rd
from siree.planning.strategies.latent import useful_first
from siree.planning.task import Task
from siree.theory.influence import Gradient
from siree.theory.prevalence import prevalence

_GREEDY = {"gradient": gradient, "lei": lei, "dp": dp, "ecp": ecp}
_SEARCH_TOLERANCE = 1e-3

Judged = tuple[float, Indices]


@useful_first
def exchange(task: Task) -> Indices:
    """Makes `task.effort` passes, and returns the best plan seen, most valuable edge first."""
    quiet = replace(task, progress=silent)
    judge, seen = _Judge(task), []
    for done, (name, strategy) in enumerate(_GREEDY.items(), 1):
        known = task.known.get(name)  # its first edges, if it had to be filled with useless ones
        seen.append(judge(strategy(quiet) if known is None else known.plan[: task.budget]))
        task.progress(done, len(_GREEDY) + task.effort)
    random_starts = (judge(rd(quiet)) for _ in count())
    starts = chain(sorted(seen, key=lambda judged: -judged[0]), random_starts)
    passes = chain.from_iterable(_passes(task, start, judge) for start in starts)
    for done, judged in enumerate(islice(passes, task.effort), len(_GREEDY) + 1):
        seen.append(judged)
        task.progress(done, len(_GREEDY) + task.effort)
    _, best = max(seen, key=lambda judged: judged[0])
    return gradient(replace(quiet, candidates=latent_among(task.network, best)))


class _Judge:
    """Passes often return to a plan, which is then not solved again."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._solved: dict[bytes, float] = {}

    def __call__(self, plan: Indices) -> Judged:
        network, dynamics, work_limit = (
            self._task.network,
            self._task.dynamics,
            self._task.work_limit,
        )
        if (key := np.sort(edge_keys(network, plan)).tobytes()) not in self._solved:
            self._solved[key] = prevalence(network, dynamics, plan, work_limit=work_limit)
        return self._solved[key], plan


def _passes(task: Task, start: Judged, judge: _Judge) -> Iterator[Judged]:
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
        judged = judge(as_pairs(plan))
        previous, current = current, judged[0]
        yield judged

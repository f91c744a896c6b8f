"""LEI and `gradient`: add the edge of highest influence, solve again, repeat."""

import numpy as np

from siree.core.pairs import Indices, Pair, as_pairs
from siree.kernels.indices import Index
from siree.planning.strategies.pickers import ArcScores, make_picker
from siree.planning.strategies.useful_edges import useful_first
from siree.planning.task import Task
from siree.theory.fixed_point import TRACKING_TOLERANCE
from siree.theory.influence import Gradient, Influence, LocalInfluence

TIE = 1e-7


class InfluencePlanner:
    """A network being edited, with the scores of its absent edges kept current."""

    def __init__(
        self, task: Task, score: type[Influence], tolerance: float = TRACKING_TOLERANCE
    ) -> None:
        self.state = state = score(
            task.network, task.dynamics, task.most_items, tolerance, task.work_limit
        )
        scores = ArcScores(state.reached, state.value, state.weight)
        self._picker = make_picker(
            state.adjacency, scores, task.candidates, task.dynamics.immune, task.work_limit
        )

    def score(self, pair: Pair) -> float:
        return self._picker.score(pair)

    def best(self, tie: float = TIE) -> Pair:
        """The absent edge of highest score.

        A node that is almost surely reached has a tiny value, which its pending changes could
        lower by a large share. They never raise it, so only the winner needs to be recomputed.
        """
        while True:
            pair = self._picker.best(tie)
            stale_score = self.score(pair)
            self._picker.update(self.state.revisit(np.array(pair, Index)))
            if self.score(pair) >= stale_score * (1 - self.state.tolerance / 2):
                return pair

    def add(self, pair: Pair) -> None:
        self._picker.update(self.state.add(*pair))
        self._picker.mark(pair, added=True)

    def remove(self, pair: Pair) -> None:
        self._picker.update(self.state.remove(*pair))
        self._picker.mark(pair, added=False)


def _greedy(task: Task, score: type[Influence]) -> Indices:
    planner = InfluencePlanner(task, score)
    plan: list[Pair] = []
    for step in range(task.most_items):
        if plan:
            planner.add(plan[-1])
        plan.append(planner.best())
        task.progress(step + 1, task.most_items)
    return as_pairs(plan)


@useful_first
def lei(task: Task) -> Indices:
    return _greedy(task, LocalInfluence)


@useful_first
def gradient(task: Task) -> Indices:
    return _greedy(task, Gradient)

"""Brings a field of messages to rest, by the cheapest means that works.

Most edits settle through the queue alone. If much of the network stays queued, whole sweeps are
extrapolated, and if those crawl too, Newton's method takes over.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from siree.core.errors import ConvergenceError
from siree.kernels.adjacency import Adjacency, Index, Slots
from siree.theory.messages import Field
from siree.theory.solvers.extrapolate import Extrapolator
from siree.theory.work_limit import CALL, WorkLimit

SMALLEST_SWEEP = 100_000  # small networks can afford more sweeps than large ones
FIRST_EXTRAPOLATED = 2  # most edits settle sooner
SWEEPS_TO_WATCH = 12
SWEEPS_BEFORE_NEWTON = 300
NEWTON_STEPS = 60
STILL_GROWING = 1.1  # the rise of the messages' sum from one watch to the next
_SWEEPS_BETWEEN_STEPS = 3
_CROWDED = 0.1  # the share of the nodes that must be queued for extrapolation to pay
_NOBODY = np.empty(0, Index)


class Settling(ABC):
    """No call of a kernel does more than a sweep, so an interrupt is soon heard."""

    highest: float  # no message can pass it

    def __init__(self, adjacency: Adjacency, work_limit: WorkLimit) -> None:
        self._adjacency, self._allowance = adjacency, work_limit
        self.field = Field.empty(adjacency.nodes, adjacency.arcs)
        self._sweep = max(adjacency.arcs + adjacency.nodes, SMALLEST_SWEEP)
        self._needed_newton = False

    @abstractmethod
    def _relax(self, due: Slots, quota: int) -> int:
        """Queue the nodes `due` and work up to the quota. Returns the work done."""

    @abstractmethod
    def _newton(self) -> Callable[[], None]:
        """A function that makes one step."""

    @abstractmethod
    def _overtake(self) -> None:
        """Get ahead of messages that are still growing fast, if there is a way."""

    def settle(self, due: Slots) -> None:
        """Relax from the nodes `due` until nothing is queued."""
        if self._run(due, self._sweep) and not self._by_sweeps():
            self._needed_newton = True
            self._by_newton()

    def _run(self, due: Slots, quota: int) -> int:
        self._allowance.spend(self._relax(due, quota) + CALL)
        return self.field.queued()

    def _by_sweeps(self) -> bool:
        """Whether they sufficed. Where they have failed before, they get only a short try."""
        adjacency, field, work_limit = self._adjacency, self.field, self._allowance
        start, sweeps, extrapolator = work_limit.spent, 1, None
        sums: list[float] = []
        patience = SWEEPS_TO_WATCH if self._needed_newton else SWEEPS_BEFORE_NEWTON
        while field.queued() and (spent := (work_limit.spent - start) / self._sweep) < patience:
            if len(sums) < 2 and spent >= SWEEPS_TO_WATCH * (len(sums) + 1):
                sums.append(field.message.sum())
                if sums[-1] > STILL_GROWING * sums[0]:
                    self._overtake()
                    extrapolator = None
            if sweeps >= FIRST_EXTRAPOLATED and field.queued() > _CROWDED * adjacency.nodes:
                extrapolator = extrapolator or Extrapolator(field.message, self.highest)
                extrapolator.before_sweep()
                field.queue_all()
                self._run(_NOBODY, int(adjacency.rows.degree.sum()) + adjacency.nodes)
            else:
                extrapolator = None
                self._run(_NOBODY, self._sweep)
            sweeps += 1
        return not field.queued()

    def _by_newton(self) -> None:
        step = self._newton()
        for _ in range(NEWTON_STEPS):
            step()
            self.field.queue_all()
            if not all(self._run(_NOBODY, self._sweep) for _ in range(_SWEEPS_BETWEEN_STEPS)):
                return
        raise ConvergenceError(
            f"the equations did not converge in {NEWTON_STEPS} Newton steps: the network is at its "
            "epidemic threshold; use more seeds or another transmission probability"
        )

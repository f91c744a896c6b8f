"""Iterates messages to their fixed point, by the cheapest of three methods that works.

After most edits it is enough to work through the queue of nodes whose inputs changed. If much of
the network stays queued, whole sweeps are extrapolated. If those are slow too, Newton's method
takes over.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from siree.core.errors import ConvergenceError
from siree.kernels.adjacency import Adjacency, Rows
from siree.kernels.indices import Index, Slots
from siree.theory.messages import MessageState, Visits
from siree.theory.rates import ByArc, Rates
from siree.theory.solvers.extrapolate import Extrapolator
from siree.theory.work_limit import CALL_OVERHEAD, WorkLimit

if TYPE_CHECKING:
    from siree.theory.solvers.newton import Newton

MIN_SWEEP_WORK = 100_000  # small networks can afford more sweeps than large ones
FIRST_EXTRAPOLATED = 2  # most edits converge in fewer sweeps
SWEEPS_BETWEEN_CHECKS = 12
SWEEPS_BEFORE_NEWTON = 300
NEWTON_STEPS = 60
STILL_GROWING = 1.1  # if the messages' sum rises by this factor between checks, a front is moving
_SWEEPS_BETWEEN_STEPS = 3
_MIN_QUEUED = 0.1  # the share of the nodes that must be queued for extrapolation to pay
_NO_NODES = np.empty(0, Index)


class SolverContext(NamedTuple):
    """What the solvers of one fixed point share."""

    adjacency: Adjacency
    transmissibility: Rates
    visits: Visits
    tolerance: float
    work_limit: WorkLimit


class MessageSolver(ABC):
    """Solves for one kind of message. Kernels return after each sweep, so Ctrl-C acts promptly."""

    def __init__(self, context: SolverContext, largest_message: float) -> None:
        self._context, self._largest_message = context, largest_message
        nodes, arcs = context.adjacency.nodes, context.adjacency.arcs
        self.state = MessageState.empty(nodes, arcs)
        self._sweep_work = max(arcs + nodes, MIN_SWEEP_WORK)
        self._needed_newton = False

    def solve(self, nodes: Slots) -> None:
        """Queue the `nodes`, and update messages until nothing is queued."""
        if self._run(nodes, self._sweep_work) and not self._solve_by_sweeps():
            self._needed_newton = True
            self._solve_by_newton()

    @abstractmethod
    def _relax(self, nodes: Slots, max_work: int) -> int:
        """Queue the `nodes`, and work through the queue up to `max_work`. Returns the work done."""

    @abstractmethod
    def _newton_step(self) -> Callable[[], None]:
        """A function that makes one Newton step in place."""

    @abstractmethod
    def _restart_above(self) -> None:
        """Start again above the solution, rather than wait for a front to cross the network."""

    def _arrays(self) -> tuple[ByArc, Rows, MessageState, Visits]:
        """The first arguments of both kernels. Editing the adjacency may replace its rows."""
        adjacency, transmissibility, visits, _, _ = self._context
        return transmissibility.values, adjacency.rows, self.state, visits

    def _newton(self) -> "Newton":
        from siree.theory.solvers.newton import Newton  # seldom needed, and SciPy loads slowly

        adjacency, transmissibility, _, _, work_limit = self._context
        return Newton(adjacency, transmissibility.by_arc(), work_limit)

    def _run(self, nodes: Slots, max_work: int) -> int:
        """Relax, and return how many nodes are still queued."""
        self._context.work_limit.spend(self._relax(nodes, max_work) + CALL_OVERHEAD)
        return self.state.queued()

    def _solve_by_sweeps(self) -> bool:
        """Returns whether it converged. If sweeps have failed before, only a few are tried."""
        adjacency, work_limit, state = self._context.adjacency, self._context.work_limit, self.state
        start, sweeps, extrapolator = work_limit.spent, 1, None
        sums: list[float] = []
        limit = SWEEPS_BETWEEN_CHECKS if self._needed_newton else SWEEPS_BEFORE_NEWTON
        while state.queued() and (spent := (work_limit.spent - start) / self._sweep_work) < limit:
            if len(sums) < 2 and spent >= SWEEPS_BETWEEN_CHECKS * (len(sums) + 1):
                sums.append(state.message.sum())
                if sums[-1] > STILL_GROWING * sums[0]:
                    self._restart_above()
                    extrapolator = None
            if sweeps >= FIRST_EXTRAPOLATED and state.queued() > _MIN_QUEUED * adjacency.nodes:
                extrapolator = extrapolator or Extrapolator(state.message, self._largest_message)
                extrapolator.before_sweep()
                state.queue_all()
                self._run(_NO_NODES, int(adjacency.rows.degree.sum()) + adjacency.nodes)
            else:
                extrapolator = None
                self._run(_NO_NODES, self._sweep_work)
            sweeps += 1
        return not state.queued()

    def _solve_by_newton(self) -> None:
        step = self._newton_step()
        for _ in range(NEWTON_STEPS):
            step()
            self.state.queue_all()
            for _ in range(_SWEEPS_BETWEEN_STEPS):
                if not self._run(_NO_NODES, self._sweep_work):
                    return
        raise ConvergenceError(
            f"the equations did not converge in {NEWTON_STEPS} Newton steps: the network is at its "
            "epidemic threshold; use more seeds or another transmission probability"
        )

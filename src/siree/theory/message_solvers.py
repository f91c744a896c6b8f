"""The solvers for the two kinds of message: cavity probabilities, and the gains of the adjoint."""

from collections.abc import Callable
from functools import partial

import numpy as np

from siree.core.pairs import Floats
from siree.kernels.fixed_types import FixedTypes
from siree.kernels.indices import Slots
from siree.theory import messages
from siree.theory.reach import reachable
from siree.theory.solvers.iteration import MessageSolver, SolverContext

# Larger than any true derivative. It is finite because gains can diverge for a while, on a loop
# whose cavity probabilities are not yet up to date.
NO_CEILING = 1e30


class CavitySolver(MessageSolver):
    def __init__(self, context: SolverContext, seed: Floats) -> None:
        super().__init__(context, largest_message=1.0)
        self._seed = seed
        self._inputs = (context.tolerance, seed, float(seed.mean()), np.zeros(len(seed)))
        self._kernel = FixedTypes(messages.relax_forward)

    def _relax(self, nodes: Slots, max_work: int) -> int:
        return self._kernel(*self._arrays(), nodes, max_work, *self._inputs)

    def _newton_step(self) -> Callable[[], None]:
        return partial(self._newton().forward, self.state.message, self._seed, self._restart_above)

    def _restart_above(self) -> None:
        """Take every reachable node as reached.

        The map is concave, so among those nodes it has only one fixed point to come down to.
        """
        arcs = self._context.adjacency.ends()
        live = arcs[self._context.transmissibility.by_arc() > 0]
        self.state.message[:] = reachable(live, self._seed)[arcs[:, 0]]
        self.state.queue_all()


class AdjointSolver(MessageSolver):
    def __init__(self, context: SolverContext, cavities: Floats, ceiling: Floats) -> None:
        super().__init__(context, largest_message=NO_CEILING)
        self._inputs = (cavities, ceiling)
        self._kernel = FixedTypes(messages.relax_adjoint)

    def _relax(self, nodes: Slots, max_work: int) -> int:
        tolerance = self._context.tolerance
        return self._kernel(*self._arrays(), nodes, max_work, tolerance, *self._inputs)

    def _newton_step(self) -> Callable[[], None]:
        return partial(self._newton().adjoint, self.state.message, *self._inputs)

    def _restart_above(self) -> None:
        """The adjoint is linear, so it has no front to wait for."""

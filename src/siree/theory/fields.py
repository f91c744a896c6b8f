"""The two kinds of message: cavity probabilities, and the gains of the adjoint."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from siree.core.network import Floats
from siree.kernels.adjacency import Adjacency, Slots
from siree.theory import messages
from siree.theory.rates import Rates
from siree.theory.reach import reachable
from siree.theory.solvers.settle import Settling
from siree.theory.work_limit import WorkLimit

if TYPE_CHECKING:
    from siree.theory.solvers.newton import Newton

# Above any true derivative, yet finite: a loop may be starved by a change that is held back.
NO_CEILING = 1e30


class Setting(NamedTuple):
    """What both kinds share."""

    adjacency: Adjacency
    transmissibility: Rates
    visits: messages.Visits
    tolerance: float
    work_limit: WorkLimit

    def newton(self) -> "Newton":
        from siree.theory.solvers.newton import (
            Newton,  # SciPy loads slowly, and this is seldom needed
        )

        return Newton(self.adjacency, self.transmissibility.by_arc(), self.work_limit)


class Forward(Settling):
    highest = 1.0

    def __init__(self, setting: Setting, seed: Floats) -> None:
        super().__init__(setting.adjacency, setting.work_limit)
        self._setting, self._seed = setting, seed
        self._inputs = (setting.tolerance, seed, float(seed.mean()), np.zeros(len(seed)))

    def _relax(self, due: Slots, quota: int) -> int:
        adjacency, transmissibility, visits, *_ = self._setting
        return messages.relax_forward(
            transmissibility.values, adjacency.rows, self.field, visits, due, quota, *self._inputs
        )

    def _newton(self) -> Callable[[], None]:
        return partial(
            self._setting.newton().forward, self.field.message, self._seed, self._overtake
        )

    def _overtake(self) -> None:
        """Start again from above, so as not to wait for a front to cross a long network.

        The map is concave, so among the nodes that can be reached it has no other fixed point.
        """
        arcs = self._adjacency.ends()
        live = arcs[self._setting.transmissibility.by_arc() > 0]
        self.field.message[:] = reachable(live, self._seed)[arcs[:, 0]]
        self.field.queue_all()


class Adjoint(Settling):
    highest = NO_CEILING

    def __init__(self, setting: Setting, cavities: Floats, ceiling: Floats) -> None:
        super().__init__(setting.adjacency, setting.work_limit)
        self._setting, self._inputs = setting, (cavities, ceiling)

    def _relax(self, due: Slots, quota: int) -> int:
        adjacency, transmissibility, visits, tolerance, _ = self._setting
        shared = (transmissibility.values, adjacency.rows, self.field, visits)
        return messages.relax_adjoint(*shared, due, quota, tolerance, *self._inputs)

    def _newton(self) -> Callable[[], None]:
        return partial(self._setting.newton().adjoint, self.field.message, *self._inputs)

    def _overtake(self) -> None:
        """It is linear, so no front crosses it."""

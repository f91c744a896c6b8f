"""Newton's method, for where sweeps are slow: at the threshold of a lattice or a long network.

There a change spreads by diffusion, so sweeps need L² steps to cross a width L, and no single mode
of the error can be extrapolated. Multigrid needs a few at any L. Each method moves the messages in
place by one step, and the sweeps that follow decide when they have converged.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from siree.core.pairs import Floats
from siree.kernels.adjacency import Adjacency, opposite
from siree.theory.messages import NEARLY_ONE
from siree.theory.solvers import banded, krylov
from siree.theory.work_limit import WorkLimit

_BELOW_ONE = 1 - 2.0**-53
_MAX_SLOPE = 1 - 1e-5  # keeps the elimination finite on a link with T = 1 both ways
_REDUCTION = 1e-2  # of the residual; the next step corrects what is left
_OVERSHOOT = 0.01  # of the step's length
_STEPS_FROM_BELOW = 20


class Newton:
    def __init__(
        self, adjacency: Adjacency, transmissibility: Floats, work_limit: WorkLimit
    ) -> None:
        self._source, self._target = adjacency.ends().T.copy()
        self._nodes, self._transmissibility = adjacency.nodes, transmissibility
        self._work_limit = work_limit
        self._position = banded.narrow_order(self._source, self._target, self._nodes)
        self._from_above, self._steps = False, 0

    def forward(self, cavities: Floats, seed: Floats, restart_above: Callable[[], None]) -> None:
        """In hazards y = −log(1 − c) the map is concave, so steps come down on the answer.

        From far below they head for a negative root instead, or climb a loop at T = 1 for ever.
        Then we start again from above.
        """
        phi = self._transmissibility * cavities
        incoming = _hazard(phi)
        swept = self._cavity_sum(incoming, _hazard(seed))
        slope = _ratio(self._transmissibility - phi, phi)
        own = slope * (swept - _hazard(cavities))
        step = self._cavity_sum(self._solve_linear(slope, own), 0.0)
        stepped = swept + step
        self._steps += 1
        diverging = (
            self._steps > _STEPS_FROM_BELOW or stepped.min() < -_OVERSHOOT * np.abs(step).max()
        )
        if self._from_above or not diverging:
            cavities[:] = -np.expm1(-np.maximum(stepped, swept / 16))
        else:
            restart_above()
            self._from_above = True

    def adjoint(self, gains: Floats, cavities: Floats, ceiling: Floats) -> None:
        """It is linear, but for the ceilings."""
        phi = self._transmissibility * cavities
        kappa = _ratio(opposite(self._transmissibility) * (1 - cavities), phi)
        weight, cap = self._cavity_sum(gains, 1.0), ceiling[self._source]
        own = kappa * np.minimum(weight, cap) - gains
        gains += self._solve_linear(kappa * (weight < cap), own)
        gains.clip(0.0, kappa * cap, out=gains)

    def _cavity_sum(self, messages: Floats, own: Floats | float) -> Floats:
        """For each arc j → i, j's `own` part and all that it receives except from i."""
        total = own + np.bincount(self._target, messages, self._nodes)
        return total[self._source] - opposite(messages)

    def _solve_linear(self, slope: Floats, own: Floats) -> Floats:
        """Solve z(j→i) = own + slope·(Z_j − z(i→j)), where Z_j sums the z into j.

        Eliminating the two arcs of each link leaves one equation for each node.
        """
        source, target, nodes = self._source, self._target, self._nodes
        slope = np.minimum(slope, _MAX_SLOPE)
        round_trip = slope * opposite(slope)
        direct, across, back = (
            part / (1 - round_trip) for part in (own - slope * opposite(own), slope, round_trip)
        )
        diagonal = 1 + np.bincount(target, back, nodes)
        ends = (target.astype(np.int32), source.astype(np.int32))
        coupling = sparse.csr_array((across / diagonal[target], ends), shape=(nodes, nodes))
        self._work_limit.spend(30 * len(slope))  # all these arrays, in messages
        right = np.bincount(target, direct, nodes) / diagonal
        if self._position is None:
            total = krylov.solve(
                coupling, right, _REDUCTION * (1 - round_trip.max()), self._work_limit
            )
        else:
            total = banded.solve(coupling, right, self._position, self._work_limit)
        return direct + across * total[source] - back * total[target]


def _hazard(chance: Floats) -> Floats:
    return -np.log1p(-np.minimum(chance, _BELOW_ONE))


def _ratio(numerator: Floats, phi: Floats) -> Floats:
    """As in `messages.exposure`."""
    return np.divide(numerator, 1 - phi, out=np.zeros(len(phi)), where=phi < NEARLY_ONE)

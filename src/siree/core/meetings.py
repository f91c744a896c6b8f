"""The exact transmissibility of each edge of a timed network, from the times of its contacts.

With p_k the chance of an edge's k-th contact and D the mean infectious period,

    f_k = p_k + (1 − p_k) · exp(−(t_{k+1} − t_k) / D) · f_{k+1}

is the chance that a case that is infectious at t_k transmits then or later. T is the sum of f_k
times the chance that contact k is the first at which the case is infectious.
"""

from collections.abc import Callable

import numpy as np

from siree.core.network import Network
from siree.core.pairs import Floats
from siree.core.timing import Timing, hazards_of_weights

_INSTANT = 1e-12  # in infectious periods: the length of a recording that has only one time


class Meetings:
    """The contacts by edge, and then by time."""

    def __init__(
        self,
        network: Network,
        timing: Timing,
        infectious_at: Callable[[Floats], Floats] | None = None,
    ) -> None:
        """`infectious_at` gives a case's chance of being infectious at times of the recording.

        Without it, the case turns infectious at a random time, and even a recording that does not
        repeat is taken around a cycle, of its own length.
        """
        contacts, period = network.contacts, timing.infectious_period
        assert contacts is not None
        order = contacts.edge.astype(np.int64) * len(contacts)
        order += np.arange(len(contacts))
        order.sort()  # several times as fast as a stable argsort
        order %= len(contacts)
        counts = np.bincount(contacts.edge, minlength=network.number_of_edges())
        self._met, self._weighting = counts > 0, network.weighting
        self._last = np.cumsum(counts[self._met]) - 1
        self._first = self._last - counts[self._met] + 1
        self._weights = None if contacts.weights is None else contacts.weights[order]
        time = contacts.time[order].astype(float, copy=False)

        cycle = timing.repeat_every or np.inf
        if infectious_at is None and timing.repeat_every is None:
            cycle = contacts.time[-1] - contacts.time[0] or _INSTANT * period
        self._periods_in_cycle = cycle / period
        gap = np.ediff1d(time, to_begin=0)  # since the edge's contact before
        gap[self._first] = cycle - (time[self._last] - time[self._first])
        recovers = -np.expm1(gap / -period)
        if infectious_at is None:
            self._is_first = recovers / self._periods_in_cycle
        else:
            now = infectious_at(time)
            before = np.roll(now, 1)
            before[self._first] = now[self._last]
            self._is_first = (now - before + before * recovers).clip(min=0)
        self._lasts_around = 1 - recovers[self._first]
        self._lasts_to_next = 1 - recovers[1:]
        self._lasts_to_next[self._last[:-1]] = 0
        # The recursion is a triangular system, with one band beside a diagonal of ones.
        self._bands = np.zeros((2, len(contacts)), order="F")

    def transmissibility(self, transmission: float, factors: Floats | None = None) -> Floats:
        """T of each edge, with any factor that it has on the chance of each try."""
        first, last = self._first, self._last
        factor = 1.0 if factors is None else factors[self._met].repeat(last - first + 1)
        hazard = hazards_of_weights(self._weights, self._weighting, transmission, factor)
        if self._weights is None and factors is None:
            whole = hazard * (last - first + 1)
        else:
            whole = np.add.reduceat(hazard, first)
        chance = np.broadcast_to(-np.expm1(-hazard), len(self._is_first)).copy()
        np.multiply(chance[:-1] - 1, self._lasts_to_next, out=self._bands[1, :-1])
        # Going once around gives f_1, and with that a second pass gives every f_k.
        from_first = self._solve(chance.copy())[first] / -np.expm1(-whole - self._periods_in_cycle)
        chance[last] += (1 - chance[last]) * self._lasts_around * from_first
        onwards = self._solve(chance)
        onwards *= self._is_first
        by_edge = np.zeros(len(self._met))
        by_edge[self._met] = np.add.reduceat(onwards, first)
        return by_edge.clip(max=1)

    def _solve(self, chance: Floats) -> Floats:
        from scipy.linalg.blas import dtbsv  # SciPy loads slowly

        return dtbsv(1, self._bands, chance, lower=1, trans=1, diag=1, overwrite_x=True)

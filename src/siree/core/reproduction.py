"""R0: the mean number infected by a case that was itself infected along an arc.

    R0 = Σ T(i→j) · Σ T(j→k) over k ≠ i, divided by Σ T(i→j)

It describes a population in which nobody is immune, so immunity never changes the λ that it gives.
"""

from collections.abc import Callable

import numpy as np

from siree.core.errors import InputError
from siree.core.network import Network, arcs_of, edge_keys
from siree.core.pairs import Floats

# Where R0 is looked for if λ = 1 falls short. Very uneven weights can put its peak below λ = 1.
_TRIAL_TRANSMISSIONS = np.geomspace(1e-8, 1, 65)
_TOLERANCE = 1e-4


class Reproduction:
    """R0 on one network, as a function of its arcs' transmissibilities."""

    def __init__(self, network: Network) -> None:
        self._nodes = network.number_of_nodes()
        self._source, self._target = np.ascontiguousarray(arcs_of(network, network.pairs).T)
        # Each two arcs that are each other's reverse.
        self._there: slice | np.ndarray = slice(0, None, 2)
        self._back: slice | np.ndarray = slice(1, None, 2)
        if network.directed:
            keys = edge_keys(network, network.pairs)
            reverse = edge_keys(network, network.pairs[:, ::-1])
            _, there, back = np.intersect1d(keys, reverse, assume_unique=True, return_indices=True)
            self._there, self._back = there[there < back], back[there < back]

    def __call__(self, transmissibility: Floats) -> float:
        """From T of each of `arcs_of(network, network.pairs)`."""
        total = transmissibility.sum()
        if not total:
            return 0.0
        into = np.bincount(self._target, transmissibility, self._nodes)
        out_of = np.bincount(self._source, transmissibility, self._nodes)
        returning = 2 * (transmissibility[self._there] * transmissibility[self._back]).sum()
        return max(float(((into * out_of).sum() - returning) / total), 0.0)


def transmission_for(r0: float, r0_at: Callable[[float], float]) -> float:
    """The λ at which `r0_at` gives this R0."""
    from scipy.optimize import brentq

    upper, largest = 1.0, r0_at(1.0)
    if largest < r0:
        largest, upper = max((r0_at(trial), trial) for trial in _TRIAL_TRANSMISSIONS.tolist())
    if r0 > largest * (1 + 1e-12):
        raise InputError(
            f"this network cannot reach an R0 of {r0:g}: the largest is {largest:.6g}, "
            f"at transmission {upper:.3g}"
        )
    if r0 >= largest:
        return upper
    transmission = brentq(lambda chance: r0_at(chance) - r0, 0, upper, xtol=1e-300, rtol=1e-12)
    if abs(r0_at(transmission) - r0) > _TOLERANCE * r0:
        raise InputError(
            f"an R0 of {r0:g} needs a transmission too close to 1 to hold: the largest R0 below "
            f"transmission 1 is {r0_at(np.nextafter(1, 0)):.6g}, and at 1 it is {largest:.6g}"
        )
    return float(transmission)

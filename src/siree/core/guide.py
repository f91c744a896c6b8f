"""Timed contacts summed into a fixed network, which only approximates the process in time order."""

from dataclasses import replace
from functools import partial

import numpy as np

from siree.core.dynamics import Dynamics, by_arc
from siree.core.meetings import Meetings
from siree.core.network import Network, arcs_of
from siree.core.pairs import Floats
from siree.core.timing import Timing

# Any γ would give the same T. One below 1 keeps some of the dependence between a node's arcs that
# its infectious period causes.
_RECOVERY = 0.5
_FAINTEST = 100  # no contact is discounted by more than e to this power, so none is lost


def summed_dynamics(network: Network, dynamics: Dynamics) -> Dynamics:
    """Each arc has the transmissibility of its contacts, for a case that begins at the start."""
    timing = dynamics.timing
    assert timing is not None
    early = None if timing.start is None else partial(_seed_is_infectious, timing)
    summed = Meetings(network, timing, early).transmissibility(dynamics.transmission)
    chance = summed * _RECOVERY / (1 - summed + summed * _RECOVERY)  # λ from T
    recovery = np.full(network.number_of_nodes(), _RECOVERY)
    fixed = replace(dynamics.without_clock(), timing=None, recovery=recovery)
    return fixed.with_chances(arcs_of(network, network.pairs), by_arc(network, chance))


def _seed_is_infectious(timing: Timing, times: Floats) -> Floats:
    """The chance at each time, summed over its repetitions. It is rough with a latent period."""
    assert timing.start is not None
    lasts, since = timing.latent_period + timing.infectious_period, times - timing.start
    at_start = timing.infectious_period / lasts
    if cycle := timing.repeat_every:
        since = np.where(since > 0, since, cycle - (-since) % cycle)
        at_start /= -np.expm1(-cycle / lasts)
    return np.where(since > 0, at_start * np.exp(-(since / lasts).clip(0, _FAINTEST)), 0.0)

"""Timed contacts summed into a fixed network, which only approximates the process in time order."""

from dataclasses import replace

import numpy as np

from siree.core.dynamics import Dynamics, by_arc
from siree.core.network import Network, arcs_of
from siree.core.timing import contact_hazards

# Any γ would give the same T. One below 1 keeps some of the dependence between a node's arcs that
# its infectious period causes.
_RECOVERY = 0.5


def summed_dynamics(network: Network, dynamics: Dynamics) -> Dynamics:
    """Each arc has the transmissibility of its contacts after the start."""
    timing = dynamics.timing
    assert timing is not None
    hazards = contact_hazards(network, dynamics.transmission)
    summed = timing.summed_transmissibility(network, hazards, since=timing.start)
    chance = summed * _RECOVERY / (1 - summed + summed * _RECOVERY)  # λ from T
    recovery = np.full(network.number_of_nodes(), _RECOVERY)
    fixed = replace(dynamics.without_clock(), timing=None, recovery=recovery)
    return fixed.with_chances(arcs_of(network, network.pairs), by_arc(network, chance))

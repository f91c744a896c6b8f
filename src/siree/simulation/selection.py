"""Which simulator a network needs."""

from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.simulation.monte_carlo import FixedSimulator
from siree.simulation.simulator import Simulator


def simulator_for(network: Network, dynamics: Dynamics) -> Simulator:
    if network.contacts is None:
        return FixedSimulator()
    from siree.simulation.timed.simulator import TimedSimulator

    return TimedSimulator(network, dynamics)

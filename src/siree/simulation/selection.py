"""Which process a network and a model make."""

from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.core.values import Values
from siree.simulation.fixed import FixedProcess
from siree.simulation.process import Process


def process_of(network: Network, dynamics: Dynamics, values: Values | None = None) -> Process:
    if dynamics.timing is None:
        return FixedProcess(network, dynamics, values)
    from siree.simulation.timed.process import TimedProcess

    return TimedProcess(network, dynamics, values)

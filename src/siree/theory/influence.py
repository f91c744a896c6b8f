"""What a new edge is worth. Both scores are u_i·v_j + u_j·v_i, where u = ρ and v is `value`."""

import numpy as np

from siree.adjacency import Slots
from siree.dynamics import Dynamics
from siree.network import Network
from siree.theory import messages, summaries
from siree.theory.allowance import Allowance
from siree.theory.fixed_point import FULL, FixedPoint


class Influence(FixedPoint):
    """A fixed point that also keeps `value`: the nodes gained by a new edge into each node."""

    def __init__(
        self,
        network: Network,
        dynamics: Dynamics,
        room: int = 0,
        tolerance: float = FULL,
        allowance: Allowance | None = None,
    ) -> None:
        self.value = np.zeros(network.number_of_nodes())
        super().__init__(network, dynamics, room, tolerance, allowance)


class LocalInfluence(Influence):
    """The paper's LEI, Eq. (15): it counts the node and its neighbours."""

    def _summarise(self, nodes: Slots) -> None:
        rates = (self.dynamics.transmission, self.dynamics.plain_transmissibility)
        summaries.lei(self.adjacency.rows, nodes, self.phi, self._nodes, *rates, self.value)


class Gradient(Influence):
    """The exact first-order gain, from the adjoint of the fixed point."""

    def _start(self) -> Slots:
        self._adjoint = self._new_field()
        self._ceiling = self._unseeded_size.copy()
        return super()._start()

    def _clear(self, edge: int) -> None:
        super()._clear(edge)
        self._adjoint.message[2 * edge : 2 * edge + 2] = 0.0

    def _propagate(self) -> None:
        super()._propagate()
        if self._has_unseeded:
            # Above the threshold, a component that nothing reaches has an infinite derivative.
            # Its size is the most that it can give.
            summaries.lift_where_reached(
                self.adjacency.rows, self._visited(), self.phi, self._ceiling
            )
        messages.enqueue(self._adjoint, self._visited())
        inputs = (self.phi, self._ceiling, self.dynamics.plain_transmissibility)
        self._settle(self._adjoint, np.inf, messages.relax_adjoint, *inputs)

    def _summarise(self, nodes: Slots) -> None:
        inputs = (self._adjoint.message, self._ceiling, self.dynamics.plain_transmissibility)
        summaries.gradient(self.adjacency.rows, nodes, self.phi, self._nodes, *inputs, self.value)

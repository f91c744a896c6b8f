"""Scores a new edge by the paper's LEI or by the gradient of the final size.

In both, a new arc i → j scores weight(i→j)·ρ_i·value_j. They differ in how `value` is computed.
"""

import numpy as np

from siree.core.pairs import Floats, Indices, Pair, components
from siree.kernels.adjacency import Rows, slots_of
from siree.kernels.fixed_types import FixedTypes
from siree.kernels.indices import Slots
from siree.kernels.jit import kernel
from siree.theory import summaries
from siree.theory.fixed_point import FixedPoint
from siree.theory.message_solvers import NO_CEILING, AdjointSolver
from siree.theory.rates import ByArc, RateFunction, Rates, default_rates, rate


class Influence(FixedPoint):
    """A fixed point that also keeps `value`: the gain from a default new arc into each node."""

    def weight(self, arcs: Indices) -> Floats:
        """The rate of each arc relative to the default rate, so 1 on an unweighted network."""
        return self._rate_of(arcs) / self._default_rate

    def _allocate_value(self, rate_of: RateFunction) -> None:
        self._rate_of = rate_of
        self._default_rate = float(default_rates(rate_of, self.adjacency.nodes).max()) or 1.0
        self._scale = np.where(self.dynamics.immune, 0.0, self._default_rate)
        self.value = np.zeros(self.adjacency.nodes)


class LocalInfluence(Influence):
    """The paper's LEI, Eq. (15): it counts the node and its neighbours."""

    def _allocate(self) -> None:
        self._allocate_value(self.dynamics.along)
        self._transmission = Rates(self.adjacency, self.dynamics, self.dynamics.along)
        self._summary = FixedTypes(summaries.lei)

    def _edge_changed(self, pair: Pair, arcs: tuple[int, ...]) -> None:
        super()._edge_changed(pair, arcs)
        self._transmission.update_edge(pair, arcs)

    def _summarise(self, nodes: Slots) -> None:
        inputs = (self._transmission.values, self._scale, self.value)
        self._summary(
            self.transmissibility.values, self.adjacency.rows, nodes, self._state, *inputs
        )


class Gradient(Influence):
    """The exact first-order gain, from the adjoint of the fixed point."""

    def _allocate(self) -> None:
        self._allocate_value(self.dynamics.transmissibility)
        self._summary = FixedTypes(summaries.gradient)
        # Above the threshold, the derivative is infinite at nodes that no seed reaches. Their
        # gain is capped at the size of their component.
        self._initial_ceiling = np.full(self.adjacency.nodes, NO_CEILING)
        if self._has_unreached:
            component = components(self._live_arcs(), self.adjacency.nodes)
            sizes = np.bincount(component)[component]
            self._initial_ceiling[self._unreached] = sizes[self._unreached]

    def _solve_from_scratch(self) -> Slots:
        self._ceiling = self._initial_ceiling.copy()
        self._adjoint = AdjointSolver(self._context, self.cavities, self._ceiling)
        self._gains = self._adjoint.state.message
        return super()._solve_from_scratch()

    def _edge_changed(self, pair: Pair, arcs: tuple[int, ...]) -> None:
        super()._edge_changed(pair, arcs)
        self._gains[arcs[0]] = self._gains[arcs[0] ^ 1] = 0.0

    def _propagate(self, nodes: Slots) -> None:
        super()._propagate(nodes)
        moved = self._visited()
        if self._has_unreached:
            shared = (self.transmissibility.values, self.adjacency.rows, moved)
            _uncap_reached(*shared, self.cavities, self._ceiling)
        self._adjoint.solve(moved)

    def _summarise(self, nodes: Slots) -> None:
        inputs = (self._gains, self._ceiling, self._scale, self.value)
        self._summary(
            self.transmissibility.values, self.adjacency.rows, nodes, self._state, *inputs
        )


@kernel
def _uncap_reached(
    transmissibility: ByArc, rows: Rows, nodes: Slots, cavities: Floats, ceiling: Floats
) -> None:
    for node in nodes:
        for slot in slots_of(rows, node):
            arc = rows.arc[slot]
            if rate(transmissibility, arc) * cavities[arc] > 0.0:
                ceiling[node] = NO_CEILING

"""What a new edge is worth. By both scores, its arc i → j gains weight(i→j)·ρ_i·value_j."""

import numpy as np

from siree.core.network import Floats, Indices, Pair
from siree.kernels.adjacency import Rows, Slots, slots_of
from siree.kernels.jit import kernel
from siree.theory import summaries
from siree.theory.fields import NO_CEILING, Adjoint
from siree.theory.fixed_point import FixedPoint
from siree.theory.rates import ByArc, Rates, Rule, rate, usual_rates
from siree.theory.reach import component_sizes


class Influence(FixedPoint):
    """A fixed point that also keeps `value`: the nodes gained by a usual new arc into each node."""

    def weight(self, arcs: Indices) -> Floats:
        """The rate of each arc against the usual one, which makes it 1 on a plain network."""
        return self._rule(arcs) / self._usual

    def _prepare_value(self, rule: Rule) -> None:
        self._rule = rule
        self._usual = float(usual_rates(rule, self.adjacency.nodes).max()) or 1.0
        self._scale = np.where(self.dynamics.immune, 0.0, self._usual)
        self.value = np.zeros(self.adjacency.nodes)


class LocalInfluence(Influence):
    """The paper's LEI, Eq. (15): it counts the node and its neighbours."""

    def _prepare(self) -> None:
        self._prepare_value(self.dynamics.along)
        self._transmission = Rates(self.adjacency, self.dynamics, self.dynamics.along)

    def _follow(self, pair: Pair, arcs: tuple[int, ...]) -> None:
        super()._follow(pair, arcs)
        self._transmission.follow(pair, arcs)

    def _summarise(self, nodes: Slots) -> None:
        inputs = (self._transmission.values, self._scale, self.value)
        summaries.lei(
            self.transmissibility.values, self.adjacency.rows, nodes, self._state, *inputs
        )


class Gradient(Influence):
    """The exact first-order gain, from the adjoint of the fixed point."""

    def _prepare(self) -> None:
        self._prepare_value(self.dynamics.transmissibility)
        # Above the threshold, a part that nothing reaches has an infinite derivative. The size of
        # its component is the most that it can give.
        self._first_ceiling = np.full(self.adjacency.nodes, NO_CEILING)
        if self._has_unreached:
            sizes = component_sizes(self._live_arcs(), self.adjacency.nodes)
            self._first_ceiling[self._unreached] = sizes[self._unreached]

    def _start(self) -> Slots:
        self._ceiling = self._first_ceiling.copy()
        self._adjoint = Adjoint(self._setting, self.cavities, self._ceiling)
        self._gains = self._adjoint.field.message
        return super()._start()

    def _follow(self, pair: Pair, arcs: tuple[int, ...]) -> None:
        super()._follow(pair, arcs)
        self._gains[arcs[0]] = self._gains[arcs[0] ^ 1] = 0.0

    def _propagate(self, due: Slots) -> None:
        super()._propagate(due)
        moved = self._visited()
        if self._has_unreached:
            shared = (self.transmissibility.values, self.adjacency.rows, moved)
            _lift_where_reached(*shared, self.cavities, self._ceiling)
        self._adjoint.settle(moved)

    def _summarise(self, nodes: Slots) -> None:
        inputs = (self._gains, self._ceiling, self._scale, self.value)
        summaries.gradient(
            self.transmissibility.values, self.adjacency.rows, nodes, self._state, *inputs
        )


@kernel
def _lift_where_reached(
    transmissibility: ByArc, rows: Rows, nodes: Slots, cavities: Floats, ceiling: Floats
) -> None:
    for node in nodes:
        for slot in slots_of(rows, node):
            arc = rows.arc[slot]
            if rate(transmissibility, arc) * cavities[arc] > 0.0:
                ceiling[node] = NO_CEILING

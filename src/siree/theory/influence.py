"""What a new edge is worth. By both scores, its arc i → j gains weight(i→j)·ρ_i·value_j."""

from collections.abc import Callable
from functools import partial

import numpy as np

from siree.adjacency import Rows, Slots, slots_of
from siree.jit import kernel
from siree.network import Floats, Indices, Pair
from siree.theory import messages, summaries
from siree.theory.fixed_point import FixedPoint
from siree.theory.rates import Rates, Rule, rate, usual_rates
from siree.theory.reach import component_sizes
from siree.theory.settle import settle

# Above any true derivative, yet finite: a loop may be starved by a change that is held back.
_NO_CEILING = 1e30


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
        inputs = (self._transmission.values, self._scale)
        summaries.lei(self.adjacency.rows, nodes, self._state, *inputs, self.value)


class Gradient(Influence):
    """The exact first-order gain, from the adjoint of the fixed point."""

    def _prepare(self) -> None:
        self._prepare_value(self.dynamics.transmissibility)
        # Above the threshold, a part that nothing reaches has an infinite derivative. The size of
        # its component is the most that it can give.
        self._first_ceiling = np.full(self.adjacency.nodes, _NO_CEILING)
        if self._has_unreached:
            sizes = component_sizes(self._live_arcs(), self.adjacency.nodes)
            self._first_ceiling[self._unreached] = sizes[self._unreached]

    def _start(self) -> Slots:
        self._adjoint = messages.Field.empty(self.adjacency.nodes, self.adjacency.arcs)
        self._ceiling = self._first_ceiling.copy()
        return super()._start()

    def _follow(self, pair: Pair, arcs: tuple[int, ...]) -> None:
        super()._follow(pair, arcs)
        self._adjoint.message[arcs[0]] = self._adjoint.message[arcs[0] ^ 1] = 0.0

    def _propagate(self, due: Slots) -> None:
        super()._propagate(due)
        adjacency, moved = self.adjacency, self._visited()
        if self._has_unreached:
            _lift_where_reached(adjacency.rows, moved, self._state, self._ceiling)
        methods = (self._relax_adjoint, _NO_CEILING, self._start_adjoint_newton)
        settle(adjacency, self._adjoint, moved, *methods, self._allowance)

    def _relax_adjoint(self, due: Slots, quota: int) -> tuple[int, int]:
        shared = (self.adjacency.rows, self._adjoint, self._visits)
        inputs = (self.transmissibility.values, self.cavities, self._ceiling)
        return messages.relax_adjoint(*shared, due, quota, self.tolerance, *inputs)

    def _start_adjoint_newton(self) -> Callable[[], None]:
        return partial(self._newton().adjoint, self._adjoint.message, self.cavities, self._ceiling)

    def _summarise(self, nodes: Slots) -> None:
        inputs = (self._adjoint.message, self._ceiling, self._scale)
        summaries.gradient(self.adjacency.rows, nodes, self._state, *inputs, self.value)


@kernel
def _lift_where_reached(rows: Rows, nodes: Slots, state: summaries.State, ceiling: Floats) -> None:
    for node in nodes:
        for slot in slots_of(rows, node):
            arc = rows.arc[slot]
            if rate(state.transmissibility, arc) * state.cavities[arc] > 0.0:
                ceiling[node] = _NO_CEILING

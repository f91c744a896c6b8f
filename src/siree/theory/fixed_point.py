"""The final state of the edge equations, kept up to date as edges come and go."""

from functools import cached_property

import numpy as np

from siree.core.dynamics import Dynamics
from siree.core.network import Network, arcs_of
from siree.core.pairs import Indices, Pair
from siree.kernels.adjacency import Adjacency
from siree.kernels.fixed_types import FixedTypes
from siree.kernels.indices import Flags, Index, Slots
from siree.theory import messages, summaries
from siree.theory.message_solvers import CavitySolver
from siree.theory.rates import Rates
from siree.theory.reach import reachable
from siree.theory.solvers.iteration import SolverContext
from siree.theory.work_limit import WorkLimit

# Relative errors of the messages.
FULL_TOLERANCE = 1e-12  # for every reported prevalence
TRACKING_TOLERANCE = 2.5e-7  # between picks, which keeps a pick's score within 1e-6 of the best


class FixedPoint:
    """`reached` (ρ_i) and `susceptible` (S_i) on a network with room for `room` more edges.

    The methods that change the state return the nodes whose values changed.
    """

    def __init__(
        self,
        network: Network,
        dynamics: Dynamics,
        room: int = 0,
        tolerance: float = FULL_TOLERANCE,
        work_limit: WorkLimit | None = None,
    ) -> None:
        self.adjacency = adjacency = Adjacency(network, room)
        self.dynamics, self.tolerance = dynamics, tolerance
        self.transmissibility = Rates(adjacency, dynamics, dynamics.transmissibility)
        self._network, nodes = network, adjacency.nodes
        self.reached, self.susceptible = np.zeros((2, nodes))
        seen = np.zeros(nodes, bool)
        self._visits = messages.Visits(seen, np.zeros(nodes + 1, Index), np.zeros(1, np.int64))
        self._context = SolverContext(
            adjacency, self.transmissibility, self._visits, tolerance, work_limit or WorkLimit()
        )
        self._forward = CavitySolver(self._context, dynamics.seed)
        self.cavities = self._forward.state.message
        self._state = summaries.NodeStates(
            self.cavities, dynamics.seed, seen, self.reached, self.susceptible
        )
        self._allocate()
        self._solve_from_scratch()

    @property
    def prevalence(self) -> float:
        return float(self.reached.mean())

    def add(self, i: int, j: int) -> Slots:
        arcs = self.adjacency.add(i, j)
        self._edge_changed((i, j), arcs)
        return self.revisit(np.array((i, j), Index))

    def remove(self, i: int, j: int) -> Slots:
        """Take out an edge that was added."""
        self._edge_changed((i, j), self.adjacency.remove(i, j))
        if self._has_unreached:
            # Messages on a loop that is now cut off from every seed could sustain each other.
            return self._solve_from_scratch()
        return self.revisit(np.array((i, j), Index))

    def revisit(self, nodes: Slots) -> Slots:
        """Recompute the messages from `nodes`, however small their pending changes, and solve."""
        self._propagate(nodes)
        changed = self._visited().copy()
        if len(self.cavities) > messages.FITS_IN_CACHE:
            changed.sort()  # memory is read faster in order
        self._visits.length[0] = 0
        self._summarise(changed)
        return changed

    def _allocate(self) -> None:
        """Allocate what `_summarise` needs, before the first solve."""
        self._summary = FixedTypes(summaries.states)

    def _solve_from_scratch(self) -> Slots:
        self.cavities[:] = 0.0
        return self.revisit(np.arange(self.adjacency.nodes, dtype=Index))

    def _edge_changed(self, pair: Pair, arcs: tuple[int, ...]) -> None:
        """Update the rates of an edge that was added or removed, and reset its messages."""
        self.transmissibility.update_edge(pair, arcs)
        self.cavities[arcs[0]] = self.cavities[arcs[0] ^ 1] = 0.0

    def _live_arcs(self) -> Indices:
        """The arcs of the original network that can transmit."""
        arcs = arcs_of(self._network, self._network.pairs)
        return arcs[self.dynamics.along(arcs) > 0]

    @cached_property
    def _unreached(self) -> Flags:
        """The nodes that only an added edge could bring the outbreak to."""
        seed = self.dynamics.seed
        unseeded = (seed == 0) & ~self.dynamics.immune
        return unseeded & ~reachable(self._live_arcs(), seed) if unseeded.any() else unseeded

    @cached_property
    def _has_unreached(self) -> bool:
        return bool(self._unreached.any())

    def _visited(self) -> Slots:
        return self._visits.nodes[: self._visits.length[0]]

    def _propagate(self, nodes: Slots) -> None:
        self._forward.solve(nodes)

    def _summarise(self, nodes: Slots) -> None:
        self._summary(self.transmissibility.values, self.adjacency.rows, nodes, self._state)

"""The final state of the edge equations, kept up to date as edges come and go."""

from functools import cached_property

import numpy as np

from siree.core.dynamics import Dynamics
from siree.core.network import Indices, Network, Pair, arcs_of
from siree.kernels.adjacency import Adjacency, Flags, Index, Slots
from siree.theory import messages, summaries
from siree.theory.fields import Forward, Setting
from siree.theory.rates import Rates
from siree.theory.reach import reachable
from siree.theory.work_limit import WorkLimit

# Relative errors of the messages.
FULL = 1e-12  # for every reported prevalence
TRACKING = 2.5e-7  # between picks, which keeps a pick's score within 1e-6 of the best


class FixedPoint:
    """`reached` (ρ_i) and `susceptible` (S_i) on a network with room for `room` more edges.

    The methods that change the state return the nodes whose values changed.
    """

    def __init__(
        self,
        network: Network,
        dynamics: Dynamics,
        room: int = 0,
        tolerance: float = FULL,
        work_limit: WorkLimit | None = None,
    ) -> None:
        self.adjacency = adjacency = Adjacency(network, room)
        self.dynamics, self.tolerance = dynamics, tolerance
        self.transmissibility = Rates(adjacency, dynamics, dynamics.transmissibility)
        self._network, nodes = network, adjacency.nodes
        self.reached, self.susceptible = np.zeros((2, nodes))
        seen = np.zeros(nodes, bool)
        self._visits = messages.Visits(seen, np.zeros(nodes + 1, Index), np.zeros(1, np.int64))
        self._setting = Setting(
            adjacency, self.transmissibility, self._visits, tolerance, work_limit or WorkLimit()
        )
        self._forward = Forward(self._setting, dynamics.seed)
        self.cavities = self._forward.field.message
        self._state = summaries.State(
            self.cavities, dynamics.seed, seen, self.reached, self.susceptible
        )
        self._prepare()
        self._start()

    @property
    def prevalence(self) -> float:
        return float(self.reached.mean())

    def add(self, i: int, j: int) -> Slots:
        arcs = self.adjacency.add(i, j)
        self._follow((i, j), arcs)
        return self.revisit(np.array((i, j), Index))

    def remove(self, i: int, j: int) -> Slots:
        """Take out an edge that was added."""
        self._follow((i, j), self.adjacency.remove(i, j))
        if self._has_unreached:
            # Cut off from every seed, a loop of messages could keep itself alive.
            return self._start()
        return self.revisit(np.array((i, j), Index))

    def revisit(self, nodes: Slots) -> Slots:
        """Pass on all that `nodes` hold back, and whatever follows from it."""
        self._propagate(nodes)
        changed = self._visited().copy()
        if len(self.cavities) > messages.FITS_IN_CACHE:
            changed.sort()  # in order, memory is read faster
        self._visits.length[0] = 0
        self._summarise(changed)
        return changed

    def _prepare(self) -> None:
        """Allocate whatever else is kept up to date."""

    def _start(self) -> Slots:
        self.cavities[:] = 0.0
        return self.revisit(np.arange(self.adjacency.nodes, dtype=Index))

    def _follow(self, pair: Pair, arcs: tuple[int, ...]) -> None:
        """Catch up with an edit of the adjacency. The link's messages start afresh."""
        self.transmissibility.follow(pair, arcs)
        self.cavities[arcs[0]] = self.cavities[arcs[0] ^ 1] = 0.0

    def _live_arcs(self) -> Indices:
        """Those of the network as given that can transmit."""
        arcs = arcs_of(self._network, self._network.pairs)
        return arcs[self.dynamics.along(arcs) > 0]

    @cached_property
    def _unreached(self) -> Flags:
        """The nodes that only an added edge could bring the outbreak to."""
        seed = self.dynamics.seed
        doubtful = (seed == 0) & ~self.dynamics.immune
        return doubtful & ~reachable(self._live_arcs(), seed) if doubtful.any() else doubtful

    @cached_property
    def _has_unreached(self) -> bool:
        return bool(self._unreached.any())

    def _visited(self) -> Slots:
        return self._visits.nodes[: self._visits.length[0]]

    def _propagate(self, due: Slots) -> None:
        self._forward.settle(due)

    def _summarise(self, nodes: Slots) -> None:
        summaries.states(self.transmissibility.values, self.adjacency.rows, nodes, self._state)

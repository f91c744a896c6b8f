"""The final state of the edge equations, kept up to date as edges come and go."""

from collections.abc import Callable

import numpy as np

from siree.adjacency import Adjacency, Index, Slots
from siree.dynamics import Dynamics
from siree.errors import ConvergenceError
from siree.network import Floats, Network, components
from siree.theory import messages, summaries
from siree.theory.allowance import Allowance
from siree.theory.extrapolate import Extrapolator

# Relative errors of the messages.
FULL = 1e-12  # for every reported prevalence
TRACKING = 2.5e-7  # between picks, which keeps a pick's score within 1e-6 of the best

MAX_SWEEPS = 20_000
SMALLEST_SWEEP = 100_000  # small networks can afford more sweeps than large ones
# The sweeps that may extrapolate. Most edits settle sooner, and plain ones later cannot cycle.
EXTRAPOLATED = range(2, 2_000)
_CROWDED = 0.1  # the share of the nodes that must be queued for extrapolation to pay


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
        allowance: Allowance | None = None,
    ) -> None:
        self.adjacency = Adjacency(network, room)
        self.dynamics = dynamics
        self._allowance = allowance or Allowance()
        self.tolerance = tolerance
        nodes = self.adjacency.nodes
        self.reached, self.susceptible, self._scratch = np.zeros((3, nodes))
        self._forward = self._new_field()
        self._visits = messages.Visits(
            np.zeros(nodes, bool), np.zeros(nodes + 1, Index), np.zeros(1, np.int64)
        )
        self._nodes = summaries.Nodes(
            dynamics.seed, self._visits.seen, self.reached, self.susceptible
        )
        self._mean_seed = float(dynamics.seed.mean())
        self._unseeded_size = _unseeded_component_sizes(network, dynamics.seed)
        self._has_unseeded = bool(np.isfinite(self._unseeded_size).any())
        self._start()

    @property
    def prevalence(self) -> float:
        return float(self.reached.mean())

    @property
    def phi(self) -> Floats:
        return self._forward.message

    def add(self, i: int, j: int) -> Slots:
        self._clear(self.adjacency.add(i, j))
        return self.revisit(np.array((i, j), Index))

    def remove(self, i: int, j: int) -> Slots:
        self.adjacency.remove(i, j)
        if self._has_unseeded:
            # Cut off from every seed, a loop of messages could keep itself alive.
            return self._start()
        return self.revisit(np.array((i, j), Index))

    def revisit(self, nodes: Slots) -> Slots:
        """Pass on all that `nodes` hold back, and whatever follows from it."""
        messages.enqueue(self._forward, nodes)
        self._propagate()
        changed = self._visited().copy()
        changed.sort()  # in order, memory is read faster
        self._visits.length[0] = 0
        self._summarise(changed)
        return changed

    def _start(self) -> Slots:
        self.phi[:] = 0.0
        return self.revisit(np.arange(self.adjacency.nodes, dtype=Index))

    def _clear(self, edge: int) -> None:
        self.phi[2 * edge : 2 * edge + 2] = 0.0

    def _new_field(self) -> messages.Field:
        nodes = self.adjacency.nodes
        queue = np.zeros(1 << nodes.bit_length(), Index)
        return messages.Field(
            np.zeros(self.adjacency.arcs), np.zeros(nodes), queue, np.zeros(2, np.int64)
        )

    def _settle(
        self, field: messages.Field, highest: float, relax: Callable[..., int], *inputs: object
    ) -> None:
        """Run `relax` until nothing is queued. No message can pass `highest`."""
        rows, nodes = self.adjacency.rows, self.adjacency.nodes
        extrapolator = None
        for sweep in range(MAX_SWEEPS):
            if sweep in EXTRAPOLATED and field.ends[1] - field.ends[0] > _CROWDED * nodes:
                extrapolator = extrapolator or Extrapolator(field.message, highest)
                extrapolator.before_sweep()
                quota = messages.enqueue_all(rows, field)
            else:
                extrapolator = None
                quota = max(self.adjacency.arcs + nodes, SMALLEST_SWEEP)
            self._allowance.spend(relax(rows, field, self._visits, *inputs, self.tolerance, quota))
            if field.ends[0] == field.ends[1]:
                return
        raise ConvergenceError(
            f"the equations did not converge in {MAX_SWEEPS:,} sweeps: the network is at "
            "its epidemic threshold; use more seeds or another transmission probability"
        )

    def _visited(self) -> Slots:
        return self._visits.nodes[: self._visits.length[0]]

    def _propagate(self) -> None:
        dynamics = self.dynamics
        inputs = (dynamics.seed, self._scratch, dynamics.plain_transmissibility, self._mean_seed)
        self._settle(
            self._forward, dynamics.plain_transmissibility, messages.relax_forward, *inputs
        )

    def _summarise(self, nodes: Slots) -> None:
        summaries.states(self.adjacency.rows, nodes, self.phi, self._nodes)


def _unseeded_component_sizes(network: Network, seed: Floats) -> Floats:
    """The size of each node's component if that holds no seed, and otherwise infinity."""
    if seed.all():
        return np.full(len(seed), np.inf)
    component = components(network)
    return np.where(np.bincount(component, seed) > 0, np.inf, np.bincount(component))[component]

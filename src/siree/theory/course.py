"""The time course of the edge equations, from two of their nine probabilities.

Each arc j → i keeps the chances that j is S and that it is I, given that i is S. Nothing else
bears on who is infected next. `edge_equations` is the plain twin.
"""

from typing import NamedTuple

import numpy as np

from siree.core.defaults import MAX_STEPS
from siree.core.dynamics import Dynamics
from siree.core.errors import ConvergenceError
from siree.core.network import Floats, Network
from siree.kernels.adjacency import Adjacency, Index, Rows
from siree.kernels.jit import kernel, short_loops
from siree.theory.edge_equations import TOLERANCE
from siree.theory.messages import either
from siree.theory.rates import ByArc, Rates, rate

_MAX_WORK = 3_000_000_000  # steps × arcs: under a minute
_ALWAYS_ALLOWED = 2_000  # steps
_STEPS_BETWEEN_CHECKS = 64
_NEGLIGIBLE = 1e-280  # as good as zero, yet clear of slow subnormal numbers


class _Nodes(NamedTuple):
    susceptible: Floats
    infected: Floats
    recovered: Floats


def time_course(network: Network, dynamics: Dynamics) -> Floats:
    """The fractions S, I and R at each step, until the infected are a negligible share."""
    adjacency, seed, recovery = Adjacency(network), dynamics.seed, dynamics.recovery
    transmission = Rates(adjacency, dynamics, dynamics.along).values
    nodes = _Nodes(1 - seed, seed.copy(), np.zeros(len(seed)))
    infected = seed[adjacency.ends()[:, 0]]
    spared, following, earlier = 1 - infected, np.empty(len(infected)), np.empty(len(seed))
    limit = min(MAX_STEPS, max(_MAX_WORK // max(adjacency.arcs, 1), _ALWAYS_ALLOWED))
    course = []
    for step in range(limit + 1):
        course.append([state.mean() for state in nodes])
        if nodes.infected.max() <= TOLERANCE * nodes.recovered.max():
            return np.array(course)
        if step % _STEPS_BETWEEN_CHECKS == 0 and _outlasts(nodes.infected, recovery, limit - step):
            break
        _step(transmission, adjacency.rows, recovery, nodes, spared, infected, following, earlier)
        infected, following = following, infected
    raise ConvergenceError(
        f"the time course would take more than {limit:,} steps on this network; raise the recovery "
        "and transmission probabilities, so that a step is a longer time"
    )


def _outlasts(infected: Floats, recovery: Floats, steps: int) -> bool:
    """Recovery alone often shows at once that the steps left will not do."""
    return bool((infected * (1 - recovery) ** steps).max() > TOLERANCE)


@kernel
def _step(
    transmission: ByArc,
    rows: Rows,
    recovery: Floats,
    nodes: _Nodes,
    spared: Floats,
    infected: Floats,
    following: Floats,
    earlier: Floats,
) -> None:
    """Move the nodes and `spared` on in place, and write the arcs' next `infected`."""
    short_loops()
    for node, gamma in enumerate(recovery):
        first, degree, caught = rows.start[node], rows.degree[node], 0.0
        for k in range(degree):
            earlier[k], arc = caught, rows.arc[first + k]
            caught = either(caught, rate(transmission, arc) * infected[arc])
        fresh, ill = nodes.susceptible[node] * caught, nodes.infected[node]
        nodes.susceptible[node] -= fresh
        nodes.infected[node] = fresh + ill * (1.0 - gamma) if fresh + ill > _NEGLIGIBLE else 0.0
        nodes.recovered[node] += gamma * ill

        later = 0.0
        for back in range(degree):
            at = Index(degree - 1 - back)
            arc = rows.arc[first + at]
            out = Index(arc ^ 1)
            fresh = spared[out] * either(earlier[at], later)
            later = either(later, rate(transmission, arc) * infected[arc])
            sent = rate(transmission, out) * infected[out]
            ill = fresh + (infected[out] - sent) * (1.0 - gamma)
            well = spared[out] - fresh
            # The neighbour stays S with 1 − sent, which rounding must not take below its parts.
            scale = 1.0 / max(1.0 - sent, well + ill, _NEGLIGIBLE)
            spared[out] = well * scale if well > _NEGLIGIBLE else 0.0
            following[out] = ill * scale if ill > _NEGLIGIBLE else 0.0

"""Computes the fractions of S, I and R nodes at each time step, by the paper's edge equations.

Only two of their nine probabilities affect who is infected next. So each arc j → i keeps just the
chances that j is S and that it is I, given that i is S. `edge_equations` is the plain twin.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from siree.core.defaults import MAX_STEPS
from siree.core.dynamics import Dynamics
from siree.core.errors import ConvergenceError
from siree.core.network import Network
from siree.core.pairs import Floats
from siree.kernels.adjacency import Adjacency, Rows
from siree.kernels.indices import Index
from siree.kernels.jit import kernel, short_loops
from siree.theory.edge_equations import TOLERANCE
from siree.theory.messages import either
from siree.theory.rates import ByArc, Rates, rate

_MAX_WORK = 3_000_000_000  # steps × arcs: under a minute
_MIN_STEP_LIMIT = 2_000  # steps
_STEPS_BETWEEN_CHECKS = 64
_NEGLIGIBLE = 1e-280  # smaller values are set to 0, because subnormal numbers are slow


class _Compartments(NamedTuple):
    susceptible: Floats
    infected: Floats
    recovered: Floats


def time_course(network: Network, dynamics: Dynamics, values: Floats | None = None) -> Floats:
    """The fractions S, I and R at each step."""
    steps = _steps(network, dynamics)
    return np.array([[np.average(state, weights=values) for state in nodes] for nodes in steps])


def reached_by_deadline(network: Network, dynamics: Dynamics) -> Floats:
    """Each node's chance."""
    *_, nodes = _steps(network, dynamics)
    return np.minimum(nodes.infected + nodes.recovered, 1)


def _steps(network: Network, dynamics: Dynamics) -> Iterator[_Compartments]:
    """The same arrays at each step, until the deadline or until the infected are negligible."""
    adjacency, seed, recovery = Adjacency(network), dynamics.seed, dynamics.recovery
    transmission = Rates(adjacency, dynamics, dynamics.along).values
    nodes = _Compartments(1 - seed, seed.copy(), np.zeros(len(seed)))
    arc_i = seed[adjacency.ends()[:, 0]]
    arc_s, next_i, prefix = 1 - arc_i, np.empty(len(arc_i)), np.empty(len(seed))
    limit = min(MAX_STEPS, max(_MAX_WORK // max(adjacency.arcs, 1), _MIN_STEP_LIMIT))
    for step in range(limit + 1):
        yield nodes
        if step == dynamics.deadline or nodes.infected.max() <= TOLERANCE * nodes.recovered.max():
            return
        if step % _STEPS_BETWEEN_CHECKS == 0 and dynamics.deadline > limit:
            left_at_limit = nodes.infected * (1 - recovery) ** (limit - step)
            if left_at_limit.max() > TOLERANCE:  # even with no new infections
                break
        _step(transmission, adjacency.rows, recovery, nodes, arc_s, arc_i, next_i, prefix)
        arc_i, next_i = next_i, arc_i
    raise ConvergenceError(
        f"the time course would take more than {limit:,} steps on this network; raise the recovery "
        "and transmission probabilities, so that a step is a longer time"
    )


@kernel
def _step(
    transmission: ByArc,
    rows: Rows,
    recovery: Floats,
    nodes: _Compartments,
    arc_s: Floats,
    arc_i: Floats,
    next_i: Floats,
    prefix: Floats,
) -> None:
    """Advance `nodes` and `arc_s` by one step in place, and write the next `arc_i` to `next_i`."""
    short_loops()
    for node, gamma in enumerate(recovery):
        first, degree, risk = rows.start[node], rows.degree[node], 0.0
        for k in range(degree):
            prefix[k], arc = risk, rows.arc[first + k]
            risk = either(risk, rate(transmission, arc) * arc_i[arc])
        new, i = nodes.susceptible[node] * risk, nodes.infected[node]
        nodes.susceptible[node] -= new
        nodes.infected[node] = new + i * (1.0 - gamma) if new + i > _NEGLIGIBLE else 0.0
        nodes.recovered[node] += gamma * i

        suffix = 0.0
        for back in range(degree):
            at = Index(degree - 1 - back)
            arc = rows.arc[first + at]
            out = Index(arc ^ 1)
            new = arc_s[out] * either(prefix[at], suffix)
            suffix = either(suffix, rate(transmission, arc) * arc_i[arc])
            sent = rate(transmission, out) * arc_i[out]
            i = new + (arc_i[out] - sent) * (1.0 - gamma)
            s = arc_s[out] - new
            # Condition on the neighbour staying S. The max guards 1 − sent against rounding.
            scale = 1.0 / max(1.0 - sent, s + i, _NEGLIGIBLE)
            arc_s[out] = s * scale if s > _NEGLIGIBLE else 0.0
            next_i[out] = i * scale if i > _NEGLIGIBLE else 0.0

"""The true gain of each latent edge, by solving the equations again with that edge alone added.

Many edges are solved at once, one in each column of the arrays, so the loops are vectorised. The
columns share the network's rows, because to each of its ends a new edge is one more way of being
a seed.
"""

from typing import NamedTuple

import numpy as np

from siree.adjacency import Rows, slots_of
from siree.errors import ConvergenceError
from siree.jit import helper, kernel
from siree.model import Dynamics
from siree.network import Floats, Indices, Network
from siree.theory.fixed_point import MAX_SWEEPS, FixedPoint
from siree.theory.messages import either

COLUMNS = 32
TOLERANCE = 1e-9  # of the gain itself, however small that is
_ROUNDING = 1e-15


class _Columns(NamedTuple):
    phi: Floats  # by arc
    source: Floats  # by node: it is a seed, or the new edge transmits to it
    earlier: Floats  # by slot of one row
    later: Floats  # a single row
    spared: Floats  # by node: no old edge transmits to it
    tally: Floats  # two rows: the gain in this sweep, and how much the last one added


def exhaustive_gains(network: Network, dynamics: Dynamics, pairs: Indices) -> Floats:
    """The rise in prevalence from each pair, taken from ΣS so that it survives ρ ≈ 1."""
    base = FixedPoint(network, dynamics, tolerance=0.0)
    rows, nodes = base.adjacency.rows, base.adjacency.nodes
    heights = (base.adjacency.arcs, nodes, int(rows.degree.max()) + 1, 1, nodes, 2)
    columns = _Columns(*(np.zeros((height, COLUMNS)) for height in heights))
    padded = np.resize(pairs, (-(-len(pairs) // COLUMNS), COLUMNS, 2))
    gains = np.zeros(padded.shape[:2])
    inputs = (base.phi, base.susceptible, dynamics.seed, dynamics.transmissibility)
    for group, gain in zip(padded, gains, strict=True):
        if not _solve(rows, columns, group, *inputs, MAX_SWEEPS, gain):
            raise ConvergenceError(f"the gains did not converge in {MAX_SWEEPS:,} sweeps")
    return gains.ravel()[: len(pairs)] / nodes


@helper
def _visit(rows: Rows, node: int, columns: _Columns, transmissibility: float) -> None:
    """The visit of `messages.relax_forward`, in every column."""
    phi, earlier, later = columns.phi, columns.earlier, columns.later
    first, degree = rows.start[node], rows.degree[node]
    for c in range(COLUMNS):
        earlier[0, c], later[0, c], columns.spared[node, c] = columns.source[node, c], 0.0, 1.0
    for k in range(degree):
        arc = rows.arc[first + k]
        for c in range(COLUMNS):
            earlier[k + 1, c] = either(earlier[k, c], phi[arc, c])
            columns.spared[node, c] *= 1.0 - phi[arc, c]
    for back in range(degree):
        at = np.uint32(degree - 1 - back)
        arc = rows.arc[first + at]
        for c in range(COLUMNS):
            phi[arc ^ 1, c] = transmissibility * either(earlier[at, c], later[0, c])
            later[0, c] = either(later[0, c], phi[arc, c])


@helper
def _cross(
    rows: Rows, columns: _Columns, c: int, i: int, j: int, seed: Floats, transmissibility: float
) -> None:
    """Send column c's message over its new edge, from i to j."""
    reached = seed[i]
    for slot in slots_of(rows, i):
        reached = either(reached, columns.phi[rows.arc[slot], c])
    columns.source[j, c] = either(seed[j], transmissibility * reached)


@kernel
def _solve(
    rows: Rows,
    columns: _Columns,
    pairs: Indices,
    phi: Floats,
    susceptible: Floats,
    seed: Floats,
    transmissibility: float,
    max_sweeps: int,
    gain: Floats,
) -> bool:
    """Sweep from the solution `phi` until every column's gain has settled. False if it has not."""
    for arc in range(len(phi)):
        for c in range(COLUMNS):
            columns.phi[arc, c] = phi[arc]
    noise = 0.0
    for node in range(len(seed)):
        noise += _ROUNDING * susceptible[node]
        for c in range(COLUMNS):
            columns.source[node, c] = seed[node]
    total, last_step = columns.tally[0], columns.tally[1]
    for sweep in range(max_sweeps):
        for c in range(COLUMNS):
            _cross(rows, columns, c, pairs[c, 0], pairs[c, 1], seed, transmissibility)
            _cross(rows, columns, c, pairs[c, 1], pairs[c, 0], seed, transmissibility)
            total[c] = 0.0
        for node in range(len(seed)):
            _visit(rows, node, columns, transmissibility)
            for c in range(COLUMNS):
                now = (1.0 - columns.source[node, c]) * columns.spared[node, c]
                total[c] += susceptible[node] - now
        settled = sweep > 0
        for c in range(COLUMNS):
            step = abs(total[c] - gain[c])
            # Steps shrink geometrically, so all that remain sum to step / (1 − step / last_step).
            small = step * last_step[c] < TOLERANCE * total[c] * (last_step[c] - step)
            settled &= small or step <= noise
            gain[c], last_step[c] = total[c], step
        if settled:
            return True
    return False

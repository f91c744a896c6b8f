"""The true gain of each latent edge, by solving the equations again with that edge alone added.

Many edges are solved at once, one in each column of the arrays. The columns share the network's
rows, because to each of its ends a new edge is one more way of being a seed.
"""

from typing import NamedTuple

import numpy as np

from siree.core.dynamics import Dynamics
from siree.core.network import Floats, Indices, Network, edge_keys, with_edges
from siree.kernels.adjacency import Rows, slots_of
from siree.kernels.jit import helper, kernel
from siree.theory.columns import COLUMNS, Row, load, store
from siree.theory.fixed_point import FixedPoint
from siree.theory.messages import either

TOLERANCE = 1e-9  # of the gain itself, however small that is
MAX_SWEEPS = 2_000
_ROUNDING = 1e-15


class _Columns(NamedTuple):
    phi: Floats  # by arc
    source: Floats  # by node: it is a seed, or the new edge transmits to it
    earlier: Floats  # by slot of one row
    tally: Floats  # three rows: the gain after this sweep, after the last, and what that one added


def exhaustive_gains(network: Network, dynamics: Dynamics, pairs: Indices) -> Floats:
    """The rise in prevalence from each pair, taken from ΣS so that it survives ρ ≈ 1."""
    base = FixedPoint(network, dynamics, tolerance=0.0)
    # An arc whose opposite exists is no seed to its target, which must not send it back.
    alone = np.isin(edge_keys(network, pairs[:, ::-1]), edge_keys(network, network.pairs))
    gains = np.full(len(pairs), np.nan)
    gains[~alone] = _in_columns(base, pairs[~alone])
    for k in np.flatnonzero(np.isnan(gains)):
        edited = FixedPoint(with_edges(network, pairs[k, None]), dynamics, tolerance=0.0)
        gains[k] = (base.susceptible - edited.susceptible).sum()
    return gains / network.number_of_nodes()


def _in_columns(base: FixedPoint, pairs: Indices) -> Floats:
    """The nodes gained, or NaN where plain sweeps are too slow."""
    adjacency, dynamics = base.adjacency, base.dynamics
    rows, nodes = adjacency.rows, adjacency.nodes
    heights = (adjacency.arcs, nodes, int(rows.degree.max()), 3)
    columns = _Columns(*(np.zeros((height, COLUMNS)) for height in heights))
    across = np.column_stack([dynamics.transmissibility(way) for way in (pairs, pairs[:, ::-1])])
    across[:, 1] *= not adjacency.directed
    shape = (-(-len(pairs) // COLUMNS), COLUMNS, 2)
    gains = np.zeros(shape[:2])
    transmissibility = base.transmissibility.by_arc()
    inputs = (transmissibility * base.cavities, base.susceptible, dynamics.seed, transmissibility)
    for *group, gain in zip(np.resize(pairs, shape), np.resize(across, shape), gains, strict=True):
        if not _solve(rows, columns, *group, *inputs, MAX_SWEEPS, gain):
            gain[:] = np.nan
    return gains.ravel()[: len(pairs)]


@helper
def _visit(rows: Rows, node: int, columns: _Columns, transmissibility: Floats) -> Row:
    """The visit of `messages.relax_forward`, in every column. Returns the node's S."""
    phi, earlier = columns.phi, columns.earlier
    first, degree = rows.start[node], rows.degree[node]
    reached = load(columns.source, node)
    later, spared = 0.0 * reached, 1.0 - reached
    for k in range(degree):
        store(earlier, k, reached)
        heard = load(phi, rows.arc[first + k])
        reached, spared = either(reached, heard), spared * (1.0 - heard)
    for back in range(degree):
        at = np.uint32(degree - 1 - back)
        arc = rows.arc[first + at]
        store(phi, arc ^ 1, transmissibility[arc ^ 1] * either(load(earlier, at), later))
        later = either(later, load(phi, arc))
    return spared


@helper
def _cross(
    rows: Rows, columns: _Columns, c: int, i: int, j: int, seed: Floats, transmissibility: float
) -> None:
    """Send column c's message over its new edge, from i to j."""
    reached = seed[i]
    for slot in slots_of(rows, i):
        reached = either(reached, columns.phi[rows.arc[slot], c])
    columns.source[j, c] = either(seed[j], transmissibility * reached)


@helper
def _extrapolate(tally: Floats, gain: Floats, noise: float) -> bool:
    """Aitken's limit of each column's gain, and whether all have stopped moving."""
    total, last_total, last_step = tally[0], tally[1], tally[2]
    settled = True
    for c in range(COLUMNS):
        step = total[c] - last_total[c]
        # Steps shrink geometrically, and `rest` of them are still to come.
        shrinking = noise < step < last_step[c]
        rest = step / (last_step[c] - step) if shrinking else 0.0
        limit = total[c] + rest * step
        steady = shrinking and abs(limit - gain[c]) * (1 + rest) < TOLERANCE * limit
        settled &= steady or abs(step) <= noise
        gain[c], last_total[c], last_step[c] = limit, total[c], step
    return settled


@kernel
def _solve(
    rows: Rows,
    columns: _Columns,
    pairs: Indices,
    across: Floats,
    phi: Floats,
    susceptible: Floats,
    seed: Floats,
    transmissibility: Floats,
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
    for c in range(COLUMNS):
        columns.tally[1, c], columns.tally[2, c] = 0.0, 0.0
    for sweep in range(max_sweeps):
        for c in range(COLUMNS):
            _cross(rows, columns, c, pairs[c, 0], pairs[c, 1], seed, across[c, 0])
            _cross(rows, columns, c, pairs[c, 1], pairs[c, 0], seed, across[c, 1])
            columns.tally[0, c] = 0.0
        for node in range(len(seed)):
            gained = susceptible[node] - _visit(rows, node, columns, transmissibility)
            store(columns.tally, 0, load(columns.tally, 0) + gained)
        if _extrapolate(columns.tally, gain, noise) and sweep > 0:
            return True
    return False

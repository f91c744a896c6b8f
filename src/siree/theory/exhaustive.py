"""Computes the true gain of each latent edge, by solving the equations with that edge alone added.

Sixteen edges are solved at once, one in each column of the arrays. All columns share the network's
adjacency: a message over the new edge is folded into the seed chance of the node that receives it.
Sweeps start from the solution without the edge, and Aitken's method extrapolates the gain.
"""

from typing import NamedTuple

import numpy as np

from siree.core.absent_edges import with_edges
from siree.core.dynamics import Dynamics
from siree.core.network import Network, edge_keys
from siree.core.pairs import Floats, Indices
from siree.kernels.adjacency import Rows, slots_of
from siree.kernels.jit import helper, kernel
from siree.theory.columns import COLUMNS, Row, load, store, zero_rows
from siree.theory.fixed_point import FixedPoint
from siree.theory.messages import either

TOLERANCE = 1e-9  # of the gain itself, however small that is
MAX_SWEEPS = 2_000
_ROUNDING = 1e-15


class _ColumnArrays(NamedTuple):
    phi: Floats  # by arc
    source: Floats  # by node: it is a seed, or the new edge transmits to it
    prefix: Floats  # scratch, by neighbour of one node
    progress: Floats  # three rows: the gain now, the gain a sweep ago, and that sweep's increment


def exhaustive_gains(network: Network, dynamics: Dynamics, pairs: Indices) -> Floats:
    """The rise in prevalence from each pair. It is taken from ΣS, to keep its digits at ρ ≈ 1."""
    base = FixedPoint(network, dynamics, tolerance=0.0)
    # If the reverse arc exists, a message folded into a seed chance would echo back along it.
    has_reverse = np.isin(edge_keys(network, pairs[:, ::-1]), edge_keys(network, network.pairs))
    gains = np.full(len(pairs), np.nan)
    gains[~has_reverse] = _gains_in_columns(base, pairs[~has_reverse])
    for k in np.flatnonzero(np.isnan(gains)):
        edited = FixedPoint(with_edges(network, pairs[k, None]), dynamics, tolerance=0.0)
        gains[k] = (base.susceptible - edited.susceptible).sum()
    return gains / network.number_of_nodes()


def _gains_in_columns(base: FixedPoint, pairs: Indices) -> Floats:
    """The expected number of nodes that each pair gains, or NaN if the sweeps do not converge."""
    adjacency, dynamics = base.adjacency, base.dynamics
    rows, nodes = adjacency.rows, adjacency.nodes
    lengths = (adjacency.arcs, nodes, int(rows.degree.max()), 3)
    columns = _ColumnArrays(*map(zero_rows, lengths))
    new_transmissibility = np.column_stack(
        [dynamics.transmissibility(way) for way in (pairs, pairs[:, ::-1])]
    )
    if adjacency.directed:
        new_transmissibility[:, 1] = 0.0
    shape = (-(-len(pairs) // COLUMNS), COLUMNS, 2)
    gains = np.zeros(shape[:2])
    transmissibility = base.transmissibility.by_arc()
    inputs = (transmissibility * base.cavities, base.susceptible, dynamics.seed, transmissibility)
    for *group, gain in zip(
        np.resize(pairs, shape), np.resize(new_transmissibility, shape), gains, strict=True
    ):
        if not _solve(rows, columns, *group, *inputs, MAX_SWEEPS, gain):
            gain[:] = np.nan
    return gains.ravel()[: len(pairs)]


@helper
def _visit(rows: Rows, node: int, columns: _ColumnArrays, transmissibility: Floats) -> Row:
    """The visit of `messages.relax_forward`, in every column. Returns the node's S."""
    phi, prefix = columns.phi, columns.prefix
    first, degree = rows.start[node], rows.degree[node]
    reached = load(columns.source, node)
    suffix, susceptible = 0.0 * reached, 1.0 - reached
    for k in range(degree):
        store(prefix, k, reached)
        incoming = load(phi, rows.arc[first + k])
        reached, susceptible = either(reached, incoming), susceptible * (1.0 - incoming)
    for back in range(degree):
        at = np.uint32(degree - 1 - back)
        arc = rows.arc[first + at]
        store(phi, arc ^ 1, transmissibility[arc ^ 1] * either(load(prefix, at), suffix))
        suffix = either(suffix, load(phi, arc))
    return susceptible


@helper
def _send_over_new_edge(
    rows: Rows,
    columns: _ColumnArrays,
    c: int,
    i: int,
    j: int,
    seed: Floats,
    transmissibility: float,
) -> None:
    """Send column c's message over its new edge, from i to j."""
    reached = seed[i]
    for slot in slots_of(rows, i):
        reached = either(reached, columns.phi[rows.arc[slot], c])
    columns.source[j, c] = either(seed[j], transmissibility * reached)


@helper
def _extrapolate(progress: Floats, gain: Floats, noise: float) -> bool:
    """Write Aitken's limit of each column to `gain`, and return whether all have converged."""
    total, last_total, last_step = progress[0], progress[1], progress[2]
    converged = True
    for c in range(COLUMNS):
        step = total[c] - last_total[c]
        # Steps shrink geometrically, so those to come add up to `rest` times this one.
        shrinking = noise < step < last_step[c]
        rest = step / (last_step[c] - step) if shrinking else 0.0
        limit = total[c] + rest * step
        steady = shrinking and abs(limit - gain[c]) * (1 + rest) < TOLERANCE * limit
        converged &= steady or abs(step) <= noise
        gain[c], last_total[c], last_step[c] = limit, total[c], step
    return converged


@kernel
def _solve(
    rows: Rows,
    columns: _ColumnArrays,
    pairs: Indices,
    new_transmissibility: Floats,
    phi: Floats,
    susceptible: Floats,
    seed: Floats,
    transmissibility: Floats,
    max_sweeps: int,
    gain: Floats,
) -> bool:
    """Sweep from the solution `phi` until all gains converge. False if one does not."""
    for arc in range(len(phi)):
        for c in range(COLUMNS):
            columns.phi[arc, c] = phi[arc]
    noise = 0.0
    for node in range(len(seed)):
        noise += _ROUNDING * susceptible[node]
        for c in range(COLUMNS):
            columns.source[node, c] = seed[node]
    for c in range(COLUMNS):
        columns.progress[1, c], columns.progress[2, c] = 0.0, 0.0
    for sweep in range(max_sweeps):
        for c in range(COLUMNS):
            _send_over_new_edge(
                rows, columns, c, pairs[c, 0], pairs[c, 1], seed, new_transmissibility[c, 0]
            )
            _send_over_new_edge(
                rows, columns, c, pairs[c, 1], pairs[c, 0], seed, new_transmissibility[c, 1]
            )
            columns.progress[0, c] = 0.0
        for node in range(len(seed)):
            gained = susceptible[node] - _visit(rows, node, columns, transmissibility)
            store(columns.progress, 0, load(columns.progress, 0) + gained)
        if _extrapolate(columns.progress, gain, noise) and sweep > 0:
            return True
    return False

"""Kernels that turn the messages into what is known of each node."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siree.adjacency import Rows, Slots, slots_of
from siree.jit import helper, kernel, prefetch
from siree.network import Floats
from siree.theory.messages import FITS_IN_CACHE, NEGLIGIBLE, either, exposure


class Nodes(NamedTuple):
    seed: Floats
    outdated: NDArray[np.bool_]
    reached: Floats
    susceptible: Floats


@helper
def _refresh(rows: Rows, nodes: Slots, k: int, phi: Floats, state: Nodes) -> None:
    """ρ and S of the k-th node, each from its own product, so that neither loses digits."""
    if len(phi) > FITS_IN_CACHE and k + 8 < len(nodes):
        prefetch(rows.arc, rows.start[nodes[k + 8]])
        for slot in slots_of(rows, nodes[k + 4]):
            prefetch(phi, rows.arc[slot])
    node = nodes[k]
    reached, spared = state.seed[node], 1.0 - state.seed[node]
    for slot in slots_of(rows, node):
        incoming = phi[rows.arc[slot]]
        reached = either(reached, incoming)
        spared = spared * (1.0 - incoming) if spared > NEGLIGIBLE else 0.0
    state.reached[node], state.susceptible[node], state.outdated[node] = reached, spared, False


@helper
def _incoming_sum(rows: Rows, node: int, message: Floats) -> float:
    total = 0.0
    for slot in slots_of(rows, node):
        total += message[rows.arc[slot]]
    return total


@kernel
def states(rows: Rows, nodes: Slots, phi: Floats, state: Nodes) -> None:
    for k in range(len(nodes)):
        _refresh(rows, nodes, k, phi, state)


@kernel
def lei(
    rows: Rows,
    nodes: Slots,
    phi: Floats,
    state: Nodes,
    transmission: float,
    transmissibility: float,
    value: Floats,
) -> None:
    """The states, and the value λ·S_i·o_i with o_i of Eq. (14)."""
    scale = transmission / max(transmissibility, NEGLIGIBLE)
    for k, node in enumerate(nodes):
        _refresh(rows, nodes, k, phi, state)
        exposed = 0.0
        for slot in slots_of(rows, node):
            exposed += exposure(phi[rows.arc[slot]], transmissibility)
        value[node] = transmission * state.susceptible[node] * (1.0 + scale * exposed)


@kernel
def gradient(
    rows: Rows,
    nodes: Slots,
    phi: Floats,
    state: Nodes,
    adjoint: Floats,
    ceiling: Floats,
    transmissibility: float,
    value: Floats,
) -> None:
    """The states, and the value T·V_i with V_i = S_i·w_i = ∂ΣS / ∂ log s_i."""
    for k, node in enumerate(nodes):
        _refresh(rows, nodes, k, phi, state)
        weight = min(1.0 + _incoming_sum(rows, node, adjoint), ceiling[node])
        value[node] = transmissibility * state.susceptible[node] * weight


@kernel
def lift_where_reached(rows: Rows, nodes: Slots, phi: Floats, ceiling: Floats) -> None:
    for node in nodes:
        if _incoming_sum(rows, node, phi) > 0.0:
            ceiling[node] = np.inf

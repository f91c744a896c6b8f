"""Computes each node's chances ρ and S from its incoming messages, and its value as a target.

The LEI and the gradient have kernels of their own, so that each reads the messages only once.
"""

from typing import NamedTuple

from siree.core.pairs import Floats
from siree.kernels.adjacency import Rows, slots_of
from siree.kernels.indices import Flags, Slots
from siree.kernels.jit import helper, kernel, prefetch, short_loops
from siree.theory.messages import FITS_IN_CACHE, either, exposure
from siree.theory.rates import ByArc, rate

_NEGLIGIBLE = 1e-200  # smaller values are set to 0, because subnormal numbers are slow


class NodeStates(NamedTuple):
    cavities: Floats  # by arc
    seed: Floats  # by node
    outdated: Flags
    reached: Floats
    susceptible: Floats


@helper
def _prefetch_ahead(rates: ByArc, rows: Rows, nodes: Slots, k: int, state: NodeStates) -> None:
    short_loops()
    if len(state.cavities) > FITS_IN_CACHE and k + 8 < len(nodes):
        prefetch(rows.arc, rows.start[nodes[k + 8]])
        for slot in slots_of(rows, nodes[k + 4]):
            prefetch(state.cavities, rows.arc[slot])
            prefetch(rates, rows.arc[slot])


@helper
def _combine(phi: float, reached: float, escaped: float) -> tuple[float, float]:
    """ρ and S after one more message. Neither is taken from 1 − the other, which loses digits."""
    return either(reached, phi), escaped * (1.0 - phi) if escaped > _NEGLIGIBLE else 0.0


@kernel
def states(transmissibility: ByArc, rows: Rows, nodes: Slots, state: NodeStates) -> None:
    short_loops()
    for k, node in enumerate(nodes):
        _prefetch_ahead(transmissibility, rows, nodes, k, state)
        reached, escaped = state.seed[node], 1.0 - state.seed[node]
        for slot in slots_of(rows, node):
            arc = rows.arc[slot]
            phi = rate(transmissibility, arc) * state.cavities[arc]
            reached, escaped = _combine(phi, reached, escaped)
        state.reached[node], state.susceptible[node], state.outdated[node] = reached, escaped, False


@kernel
def lei(
    transmissibility: ByArc,
    rows: Rows,
    nodes: Slots,
    state: NodeStates,
    transmission: ByArc,
    scale: Floats,
    value: Floats,
) -> None:
    """The states, and the value scale·S_i·o_i with o_i of Eq. (14)."""
    short_loops()
    for k, node in enumerate(nodes):
        _prefetch_ahead(transmissibility, rows, nodes, k, state)
        reached, escaped, influence = state.seed[node], 1.0 - state.seed[node], 1.0
        for slot in slots_of(rows, node):
            arc = rows.arc[slot]
            inward, cavity = rate(transmissibility, arc), state.cavities[arc]
            reached, escaped = _combine(inward * cavity, reached, escaped)
            influence += exposure(rate(transmission, arc ^ 1), inward, cavity)
        state.reached[node], state.susceptible[node], state.outdated[node] = reached, escaped, False
        value[node] = scale[node] * escaped * influence


@kernel
def gradient(
    transmissibility: ByArc,
    rows: Rows,
    nodes: Slots,
    state: NodeStates,
    adjoint: Floats,
    ceiling: Floats,
    scale: Floats,
    value: Floats,
) -> None:
    """The states, and the value scale·V_i with V_i = S_i·w_i = ∂ΣS / ∂ log s_i."""
    short_loops()
    for k, node in enumerate(nodes):
        _prefetch_ahead(transmissibility, rows, nodes, k, state)
        reached, escaped, onward = state.seed[node], 1.0 - state.seed[node], 0.0
        for slot in slots_of(rows, node):
            arc = rows.arc[slot]
            phi = rate(transmissibility, arc) * state.cavities[arc]
            reached, escaped = _combine(phi, reached, escaped)
            onward += adjoint[arc]
        state.reached[node], state.susceptible[node], state.outdated[node] = reached, escaped, False
        value[node] = scale[node] * escaped * min(1.0 + onward, ceiling[node])

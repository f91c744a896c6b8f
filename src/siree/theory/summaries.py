"""Kernels that turn the messages into what is known of each node."""

from typing import NamedTuple

from siree.core.network import Floats
from siree.kernels.adjacency import Flags, Rows, Slots, slots_of
from siree.kernels.jit import helper, kernel, prefetch, short_loops
from siree.theory.messages import FITS_IN_CACHE, either, exposure
from siree.theory.rates import ByArc, rate

_NEGLIGIBLE = 1e-200  # as good as zero, yet clear of slow subnormal numbers


class State(NamedTuple):
    cavities: Floats  # by arc
    seed: Floats  # by node
    outdated: Flags
    reached: Floats
    susceptible: Floats


@helper
def _look_ahead(rates: ByArc, rows: Rows, nodes: Slots, k: int, state: State) -> None:
    short_loops()
    if len(state.cavities) > FITS_IN_CACHE and k + 8 < len(nodes):
        prefetch(rows.arc, rows.start[nodes[k + 8]])
        for slot in slots_of(rows, nodes[k + 4]):
            prefetch(state.cavities, rows.arc[slot])
            prefetch(rates, rows.arc[slot])


@helper
def _hear(phi: float, reached: float, spared: float) -> tuple[float, float]:
    """ρ and S with one more message. Each has its own product, so that neither loses digits."""
    return either(reached, phi), spared * (1.0 - phi) if spared > _NEGLIGIBLE else 0.0


@kernel
def states(transmissibility: ByArc, rows: Rows, nodes: Slots, state: State) -> None:
    short_loops()
    for k, node in enumerate(nodes):
        _look_ahead(transmissibility, rows, nodes, k, state)
        reached, spared = state.seed[node], 1.0 - state.seed[node]
        for slot in slots_of(rows, node):
            arc = rows.arc[slot]
            phi = rate(transmissibility, arc) * state.cavities[arc]
            reached, spared = _hear(phi, reached, spared)
        state.reached[node], state.susceptible[node], state.outdated[node] = reached, spared, False


@kernel
def lei(
    transmissibility: ByArc,
    rows: Rows,
    nodes: Slots,
    state: State,
    transmission: ByArc,
    scale: Floats,
    value: Floats,
) -> None:
    """The states, and the value scale·S_i·o_i with o_i of Eq. (14)."""
    short_loops()
    for k, node in enumerate(nodes):
        _look_ahead(transmissibility, rows, nodes, k, state)
        reached, spared, influence = state.seed[node], 1.0 - state.seed[node], 1.0
        for slot in slots_of(rows, node):
            arc = rows.arc[slot]
            inward, cavity = rate(transmissibility, arc), state.cavities[arc]
            reached, spared = _hear(inward * cavity, reached, spared)
            influence += exposure(rate(transmission, arc ^ 1), inward, cavity)
        state.reached[node], state.susceptible[node], state.outdated[node] = reached, spared, False
        value[node] = scale[node] * spared * influence


@kernel
def gradient(
    transmissibility: ByArc,
    rows: Rows,
    nodes: Slots,
    state: State,
    adjoint: Floats,
    ceiling: Floats,
    scale: Floats,
    value: Floats,
) -> None:
    """The states, and the value scale·V_i with V_i = S_i·w_i = ∂ΣS / ∂ log s_i."""
    short_loops()
    for k, node in enumerate(nodes):
        _look_ahead(transmissibility, rows, nodes, k, state)
        reached, spared, onward = state.seed[node], 1.0 - state.seed[node], 0.0
        for slot in slots_of(rows, node):
            arc = rows.arc[slot]
            phi = rate(transmissibility, arc) * state.cavities[arc]
            reached, spared = _hear(phi, reached, spared)
            onward += adjoint[arc]
        state.reached[node], state.susceptible[node], state.outdated[node] = reached, spared, False
        value[node] = scale[node] * spared * min(1.0 + onward, ceiling[node])

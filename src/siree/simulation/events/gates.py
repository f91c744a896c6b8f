"""The variants in which each arc is open, and what gets through where it is shut.

A plan that is partial or late only hinders the arcs that it shuts. It can hinder a try at its arc,
at its source, or at both. A successful try draws which of these it would get past, once for all
variants, so each variant follows the model exactly.
"""

import math
from typing import NamedTuple

import numpy as np

from siree.core.intervention import Intervention
from siree.kernels.indices import Index, Slots
from siree.kernels.jit import helper
from siree.simulation.events.bits import ONE
from siree.simulation.lanes import WIDTH, WORDS, Lanes, Words, aligned_rows, every, load
from siree.simulation.random_bits import SingleStream, uniform
from siree.simulation.simulator import Variants

NEVER, ALWAYS, _FIRST_ITEM = range(3)
# What a try gets past, as bits, in the order of `Intervention.factors`.
PAST_NONE, _PAST_ARC, _PAST_SOURCE, PAST_ALL = 0, 1, 2, 7
PAST = (_PAST_ARC, _PAST_SOURCE, PAST_ALL)


class Gates(NamedTuple):
    """A set of variants takes `blocks` rows of 512 lanes, so set k begins at row k · blocks."""

    of_slot: Slots  # its set: NEVER, ALWAYS or that of its item
    of_source: Slots  # by node: the set in which its own tries are not hindered
    sets: Words
    blocks: int
    leaks: bool  # something may get through a shut arc
    factors: tuple[float, float, float]
    trigger: int  # 0 if the plan is not late
    delay: float


def gates_of(variants: Variants, intervention: Intervention) -> Gates:
    arcs, items, opened, shut = variants
    blocks = -(-len(opened) // WIDTH)
    lanes = np.zeros((_FIRST_ITEM + opened.shape[1], blocks * WIDTH), bool)
    lanes[ALWAYS, : len(opened)] = True
    lanes[_FIRST_ITEM:, : len(opened)] = opened.T
    sets = aligned_rows(len(lanes) * blocks)
    sets[:] = np.packbits(lanes, bitorder="little").view("<u8").reshape(-1, WORDS)
    of_slot = np.full(len(arcs.target), ALWAYS, Index)
    owner = np.arange(_FIRST_ITEM, len(lanes)).repeat(np.diff(items.start))
    of_slot[items.slot[items.start[0] : items.start[-1]]] = owner
    of_slot[shut] = NEVER
    of_source = np.full(len(arcs.recovery), ALWAYS, Index)
    if intervention.onward_efficacy:
        of_source[arcs.target] = of_slot  # a node is chosen where the arcs into it are shut
    of_slot[arcs.chance == 0] = NEVER
    return Gates(
        of_slot,
        of_source,
        sets,
        blocks,
        leaks=not intervention.is_removal,
        factors=intervention.factors,
        trigger=intervention.trigger if intervention.is_late else 0,
        delay=intervention.delay,
    )


@helper
def passing(gates: Gates, source: int, slot: int, past: int, block: int) -> Lanes:
    """The variants in which a successful try goes through."""
    arc = load(gates.sets, gates.of_slot[slot] * gates.blocks + block)
    if not gates.leaks:
        return arc
    own = load(gates.sets, gates.of_source[source] * gates.blocks + block)
    lanes = (arc | every(past & _PAST_ARC != 0)) & (own | every(past & _PAST_SOURCE != 0))
    lanes = lanes & (arc | own | every(past == PAST_ALL))
    return lanes & load(gates.sets, ALWAYS * gates.blocks + block)


@helper
def seed_gets_past(gates: Gates, chance: float, stream: SingleStream) -> tuple[int, SingleStream]:
    """For a drawn arc from the origin. A plan hinders only a random seed, and only if not late."""
    if not gates.leaks or chance == 0:
        return PAST_NONE, stream
    luck, stream = uniform(stream)
    unhindered = gates.trigger > 0 or chance >= 1 or luck <= gates.factors[0]
    return PAST_ALL if unhindered else PAST_NONE, stream


@helper
def acting_after(gates: Gates, so_far: float, cases: int, time: float) -> float:
    """The time after which the plan acts, given the cases by now. It is infinite until known.

    All variants are the same until then, so their cases can be counted together.
    """
    if not gates.trigger:
        return -math.inf
    return min(so_far, time + gates.delay) if cases >= gates.trigger else so_far


@helper
def is_open(gates: Gates, gate: int, variant: int) -> bool:
    """Whether the set `gate` holds a variant."""
    block, lane = divmod(variant, WIDTH)
    word = gates.sets[Index(gate * gates.blocks + block), Index(lane // 64)]
    return bool(word >> np.uint64(lane % 64) & ONE)

"""The variants in which each arc is open, as sets with a lane for each variant."""

from typing import NamedTuple

import numpy as np

from siree.kernels.indices import Index, Slots
from siree.kernels.jit import helper
from siree.simulation.lanes import WIDTH, WORDS, Words, aligned_rows
from siree.simulation.simulator import Variants
from siree.simulation.timed.bits import ONE

NEVER, ALWAYS, _FIRST_ITEM = range(3)


class Gates(NamedTuple):
    """A set of variants takes `blocks` rows of 512 lanes, so set k begins at row k · blocks."""

    of_slot: Slots  # its set: NEVER, ALWAYS or that of its item
    sets: Words
    blocks: int


def gates_of(variants: Variants) -> Gates:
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
    of_slot[arcs.chance == 0] = of_slot[shut] = NEVER
    return Gates(of_slot, sets, blocks)


@helper
def is_open(gates: Gates, gate: int, variant: int) -> bool:
    """Whether the set `gate` holds a variant."""
    block, lane = divmod(variant, WIDTH)
    word = gates.sets[Index(gate * gates.blocks + block), Index(lane // 64)]
    return bool(word >> np.uint64(lane % 64) & ONE)

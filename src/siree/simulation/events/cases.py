"""The cases of one outbreak, and how they are counted and logged once it has ended."""

from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import helper
from siree.simulation.events.bits import ONE, lowest_bit
from siree.simulation.events.gates import ALWAYS, Gates
from siree.simulation.lanes import WORDS, Words, aligned_rows, every, store

INFECTION, ONSET, RECOVERY, CHANGES = range(4)
_LANES_PER_WORK = 2


class Cases(NamedTuple):
    nodes: Slots  # that are reached in any variant, in the order of their infection
    listed: Flags  # by node, as are the rest
    reached: Words  # a row for each block of variants
    times: Floats  # of its INFECTION, ONSET and RECOVERY, and a column for the simulator's own use
    infector: Slots


class CaseLog(NamedTuple):
    """The cases of some outbreaks with a single variant, one outbreak after another."""

    run: Indices
    node: Slots
    infector: Slots  # the origin, for a seed
    times: Floats  # of its INFECTION, ONSET and RECOVERY, since the start

    @classmethod
    def empty(cls, room: int = 0) -> "CaseLog":
        nodes = np.empty(room, Index), np.empty(room, Index)
        return cls(np.empty(room, np.int64), *nodes, np.empty((room, CHANGES)))

    @classmethod
    def joined(cls, logs: list["CaseLog"]) -> "CaseLog":
        return cls(*map(np.concatenate, zip(cls.empty(), *logs, strict=True)))

    def only(self, rows: slice | Flags) -> "CaseLog":
        return CaseLog(self.run[rows], self.node[rows], self.infector[rows], self.times[rows])


class Results(NamedTuple):
    """Where a kernel leaves its outbreaks, and how far it has come."""

    sizes: Indices  # as `Simulator.run` describes; later columns hold differences from the first
    hits: Indices
    log: CaseLog  # empty unless it is wanted
    counts: Indices  # at RUNS, WORK, UNFINISHED and LOGGED


RUNS, WORK, UNFINISHED, LOGGED = range(4)


def new_cases(nodes: int, blocks: int) -> Cases:
    return Cases(
        nodes=np.zeros(nodes, Index),
        listed=np.zeros(nodes, bool),
        reached=aligned_rows(nodes * blocks),
        times=np.zeros((nodes, CHANGES + 1)),
        infector=np.zeros(nodes, Index),
    )


@helper
def wants_more(results: Results, cases: Cases, most_runs: int, most_work: int) -> bool:
    """Whether neither limit is reached, and any outbreak would fit in the log."""
    counts, room = results.counts, len(results.log.run)
    fits = not room or counts[LOGGED] + len(cases.nodes) <= room
    return fits and counts[RUNS] < most_runs and counts[WORK] < most_work


@helper
def record(
    results: Results, gates: Gates, value: Indices, cases: Cases, length: int, start: float
) -> None:
    """Add an outbreak with so many cases to the results, and clear them for the next."""
    sizes, hits, log, counts = results
    own_sizes, work = sizes[min(counts[RUNS], len(sizes) - 1)], 0
    for node in cases.nodes[:length]:
        work += _tally(gates, cases, node, own_sizes, value[node]) // _LANES_PER_WORK
        if len(hits):
            _tally(gates, cases, node, hits[node], 1)
        if len(log.run):
            row = counts[LOGGED]
            log.run[row], log.node[row] = counts[RUNS], node
            log.infector[row] = cases.infector[node]
            for change in range(CHANGES):
                log.times[row, change] = cases.times[node, change] - start
            counts[LOGGED] += 1
        cases.listed[node] = False
        for block in range(gates.blocks):
            store(cases.reached, node * gates.blocks + block, every(False))
    counts[RUNS] += 1
    counts[WORK] += work


@helper
def _tally(gates: Gates, cases: Cases, node: int, counts: Indices, amount: int) -> int:
    """Count a node in the first variant, and its differences from that. Returns their number."""
    first_row, differing = node * gates.blocks, 0
    in_first = np.uint64(0) - (cases.reached[first_row, 0] & ONE)  # all bits or none
    if in_first:
        counts[0] += amount
        amount = -amount
    for word in range((len(counts) + 63) >> 6):
        block, place = word // WORDS, word % WORDS
        differs = cases.reached[first_row + block, place] ^ in_first
        differs &= gates.sets[ALWAYS * gates.blocks + block, place]
        while differs:
            counts[Index(64 * word + lowest_bit(differs))] += amount
            differs &= differs - ONE
            differing += 1
    return differing

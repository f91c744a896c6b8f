"""A batch of 512 outbreaks, one in each lane, run to their end without a clock.

A node that is infectious for d steps transmits along each of its arcs with probability
1 − (1 − λ)^d, and the outbreak is whatever the origin reaches along those live arcs. As d − 1 is
geometric, its binary digits are independent; digit k, where set, is 2^k more tries for every arc.

A node's arcs are drawn when it is first needed, so the cost follows the nodes that are touched.
"""

from typing import NamedTuple

import numpy as np

from siree.core.pairs import Indices
from siree.kernels.groups import Groups, span
from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import helper, subroutine
from siree.simulation.arcs import Arcs, origin_of
from siree.simulation.lanes import WIDTH, Lanes, Words, aligned_rows, any_set, every, load, store
from siree.simulation.odds import MOST_DIGITS, DigitChances, fill_digits, fill_tries, new_table
from siree.simulation.random_bits import bernoulli, open_stream, save_stream
from siree.simulation.seeding import draw_counted_seeds

_LASTS = 0.51  # an infection is brief if it ends within 2^k steps that at most this share outlast
_LASTING_ODDS = _LASTS / (1 + _LASTS)


class Batch(NamedTuple):
    live: Words  # by slot
    shut: Flags  # by slot: the arc is not in the network for now
    lasting: Words  # by node: d is above `brief_steps`
    drawn: Indices  # by node: the number of the last batch in which its arcs were drawn
    waiting: Flags  # by node: it is in the queue
    queue: Slots  # a ring whose length is a power of two above the number of nodes
    digits: Words  # of one node's d − 1
    digit_odds: DigitChances
    tries: DigitChances
    stream: Words
    counts: Indices  # at NUMBER and WORK


NUMBER, WORK = range(2)  # a unit of work is a visit to an arc, a few nanoseconds


class Reach(NamedTuple):
    """A set of nodes in each lane, with a list of the nodes that are in any."""

    lanes: Words
    listed: Flags
    nodes: Slots
    length: Indices  # a single entry


def new_batch(nodes: int, slots: int) -> Batch:
    """Room for `nodes`, counting the origin, and up to `slots` arcs."""
    return Batch(
        live=aligned_rows(slots),
        shut=np.zeros(slots, bool),
        lasting=aligned_rows(nodes),
        drawn=np.zeros(nodes, np.int64),
        waiting=np.zeros(nodes, bool),
        queue=np.zeros(1 << nodes.bit_length(), Index),
        digits=aligned_rows(MOST_DIGITS),
        digit_odds=new_table(),
        tries=new_table(),
        stream=aligned_rows(4),
        counts=np.zeros(2, np.int64),
    )


def new_reach(nodes: int) -> Reach:
    flags, listing = np.zeros(nodes, bool), np.zeros(nodes + 1, Index)
    return Reach(aligned_rows(nodes), flags, listing, np.zeros(1, np.int64))


def brief_steps(recovery: np.ndarray) -> np.ndarray:
    """The least power of two of steps that about half of a node's infections end within."""
    with np.errstate(divide="ignore"):
        return 2.0 ** np.ceil(np.log2(np.maximum(np.log(_LASTS) / np.log1p(-recovery), 1)))


@helper
def clear(reach: Reach) -> None:
    for node in reach.nodes[: reach.length[0]]:
        store(reach.lanes, node, every(False))
        reach.listed[node] = False
    reach.length[0] = 0


@helper
def enlist(reach: Reach, node: int) -> None:
    reach.nodes[Index(reach.length[0])] = node  # always written: no branch
    reach.length[0] += not reach.listed[node]
    reach.listed[node] = True


@helper
def infect(batch: Batch, reach: Reach, node: int, lanes: Lanes, tail: int) -> int:
    """Add a node to `reach` in `lanes`, and queue it if that is news. Returns the queue's tail."""
    before = load(reach.lanes, node)
    store(reach.lanes, node, before | lanes)
    joins = any_set(lanes & ~before) & (not batch.waiting[node])
    batch.waiting[node] |= joins
    batch.queue[Index(tail & (len(batch.queue) - 1))] = node  # always written: no branch
    return tail + joins


@helper
def take(batch: Batch, reach: Reach, head: int) -> int:
    node = batch.queue[Index(head & (len(batch.queue) - 1))]
    batch.waiting[node] = False
    enlist(reach, node)
    return node


@helper
def draw_arcs(arcs: Arcs, batch: Batch, node: int) -> None:
    """Draw the node's infectious period and its arcs, unless this batch already has."""
    if batch.drawn[node] == batch.counts[NUMBER]:
        return
    batch.drawn[node] = batch.counts[NUMBER]
    stream, lasting = open_stream(batch.stream), every(False)
    fill_digits(batch.digit_odds, arcs.recovery[node])
    length = 0
    for k in range(batch.digit_odds.length[0]):
        odds = batch.digit_odds.by_digit[k]
        digit, stream = bernoulli(stream, odds, every(True))
        store(batch.digits, k, digit)
        lasting = lasting | (digit & every(odds <= _LASTING_ODDS))
        if any_set(digit):
            length = k + 1
    store(batch.lasting, node, lasting)
    for slot in span(arcs.start, node):
        live, stream = bernoulli(stream, arcs.chance[slot], every(True))
        fill_tries(batch.tries, arcs.chance[slot], length)
        for k in range(length):
            untried = load(batch.digits, k) & ~live
            later, stream = bernoulli(stream, batch.tries.by_digit[k], untried)
            live = live | later
        store(batch.live, slot, live)
    save_stream(batch.stream, stream)
    batch.counts[WORK] += (12 + 9 * length) * (1 + len(span(arcs.start, node)))


@subroutine
def spread(arcs: Arcs, batch: Batch, reach: Reach, tail: int, barred: Words | None) -> None:
    """Extend `reach` from the `tail` nodes in the queue, as far as the live arcs go.

    It enters no node in the lanes where that is `barred`. With None the test is compiled away.
    """
    head, work = 0, 0
    while head < tail:
        node = take(batch, reach, head)
        head += 1
        draw_arcs(arcs, batch, node)
        infected = load(reach.lanes, node)
        for slot in span(arcs.start, node):
            if not batch.shut[slot]:
                sent, target = infected & load(batch.live, slot), arcs.target[slot]
                if barred is not None:
                    sent = sent & ~load(barred, target)
                tail = infect(batch, reach, target, sent, tail)
        work += 6 + len(span(arcs.start, node))
    batch.counts[WORK] += work


@helper
def begin(batch: Batch, state: Words) -> None:
    """Forget the arcs drawn so far, and draw from the stream with this `state` from now on."""
    save_stream(batch.stream, open_stream(state))
    batch.counts[NUMBER] += 1


@helper
def break_out(arcs: Arcs, batch: Batch, reached: Reach, state: Words) -> None:
    """Run 512 new outbreaks. `reached` holds the origin too."""
    begin(batch, state)
    if arcs.seed_count:
        draw_arcs(arcs, batch, origin_of(arcs))
        draw_counted_seeds(arcs, batch.live[arcs.start[origin_of(arcs)] :], batch.stream)
        batch.counts[WORK] += 2 * WIDTH * arcs.seed_count
    spread_from_origin(arcs, batch, reached)


@helper
def spread_from_origin(arcs: Arcs, batch: Batch, reached: Reach) -> None:
    """Run the batch's outbreaks from their start, along the arcs that are open now."""
    clear(reached)
    tail = infect(batch, reached, origin_of(arcs), every(True), 0)
    spread(arcs, batch, reached, tail, None)


@helper
def set_shut(batch: Batch, groups: Groups, group: int, shut: bool) -> None:
    for k in span(groups.start, group):
        batch.shut[groups.slot[k]] = shut


@helper
def carried(arcs: Arcs, batch: Batch, reached: Reach, slot: int) -> Lanes:
    """The lanes in which an arc, if it is open, takes the outbreak to a node not yet reached."""
    sent = load(reached.lanes, arcs.source[slot]) & load(batch.live, slot)
    return sent & ~load(reached.lanes, arcs.target[slot])


@helper
def open_group(
    arcs: Arcs, batch: Batch, reached: Reach, groups: Groups, group: int, news: Reach
) -> int:
    """Open some arcs, and queue in `news` the nodes they lead on to. Returns the queue's tail."""
    set_shut(batch, groups, group, False)
    tail = 0
    for k in span(groups.start, group):
        slot = groups.slot[k]
        if reached.listed[arcs.source[slot]]:  # one that is only queued has no arcs drawn yet
            tail = infect(batch, news, arcs.target[slot], carried(arcs, batch, reached, slot), tail)
    return tail

"""The mean time course of simulated outbreaks, stepped 512 at a time."""

import math
import threading
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from siree.core.errors import InputError
from siree.core.pairs import Floats, Indices
from siree.core.progress import Progress, silent
from siree.kernels.groups import span
from siree.kernels.jit import kernel
from siree.simulation.arcs import Arcs, origin_of
from siree.simulation.batch import Reach, clear, enlist, new_reach
from siree.simulation.lanes import WIDTH, Words, any_set, count, every, first_lanes, load, store
from siree.simulation.random_bits import bernoulli, open_stream, save_stream, stream_states
from siree.simulation.seeding import draw_counted_seeds
from siree.simulation.workers import Workers

_SLOTS_PER_CALL = 2_000_000  # steps × arcs between two chances to stop


class _CourseWorkspace(NamedTuple):
    reached: Reach
    infected: Reach
    caught: Reach  # in this step


def time_course(
    arcs: Arcs,
    runs: int,
    rng: np.random.Generator,
    *,
    max_steps: int,
    threads: int = 1,
    progress: Progress = silent,
) -> Floats:
    """The mean shares S, I and R, with one row for each step until the last outbreak has ended."""
    too_long = InputError(
        f"the time course would last more than {max_steps:,} steps; "
        "use a higher recovery probability, that is, a longer step"
    )
    seeding = slice(arcs.start[-2], None)
    slowest = arcs.recovery[arcs.target[seeding][arcs.chance[seeding] > 0]].min(initial=1)
    if math.log(runs + 1) / slowest > max_steps:  # about the longest infection of one seed
        raise too_long
    stopped = threading.Event()
    chunk = min(1 + _SLOTS_PER_CALL // (len(arcs.target) + len(arcs.recovery)), 256)

    def changes(space: _CourseWorkspace, state: Words, lanes: int) -> Iterator[Indices]:
        _start(arcs, space, state, lanes)
        for _ in range(0, max_steps + 1, chunk):
            counts = np.zeros((chunk, 2), np.int64)
            yield counts[: _advance(arcs, space, state, counts)]
            if not space.infected.length[0] or stopped.is_set():
                return
        raise too_long

    def run_batch(space: _CourseWorkspace, job: tuple[Words, int]) -> Indices:
        return np.concatenate(list(changes(space, *job)))

    counts = (min(WIDTH, runs - first) for first in range(0, runs, WIDTH))
    jobs = ((stream_states(rng, 1)[0], lanes) for lanes in counts)
    workers = Workers(
        lambda: _CourseWorkspace(*map(new_reach, [len(arcs.recovery)] * 3)), arcs, threads
    )
    events = np.zeros((1, 2), np.int64)
    for number, own in enumerate(workers.map(run_batch, jobs, stopped), start=1):
        events = np.pad(events, ((0, max(len(own) - len(events), 0)), (0, 0)))
        events[: len(own)] += own
        progress(min(number * WIDTH, runs), runs)
    caught, recovered = events.cumsum(axis=0).T
    everyone = runs * int(arcs.value.sum())
    return np.column_stack([everyone - caught, caught - recovered, recovered]) / everyone


@kernel
def _start(arcs: Arcs, space: _CourseWorkspace, state: Words, lanes: int) -> None:
    """Infect the origin, which infects the seeds in step 0; or else draw a count of seeds."""
    clear(space.reached)
    clear(space.infected)
    origin = origin_of(arcs)
    store(space.infected.lanes, origin, every(False) if arcs.seed_count else first_lanes(lanes))
    enlist(space.infected, origin)
    if arcs.seed_count:
        draw_counted_seeds(arcs, space.caught.lanes, state)
        for node in range(origin):
            seeded = load(space.caught.lanes, node) & first_lanes(lanes)
            store(space.caught.lanes, node, seeded)
            if any_set(seeded):
                store(space.reached.lanes, node, seeded)
                enlist(space.caught, node)


@kernel
def _advance(arcs: Arcs, space: _CourseWorkspace, state: Words, counts: Indices) -> int:
    """Count each step's infections and recoveries, and return the number of steps taken."""
    reached, infected, caught = space
    stream, step = open_stream(state), 0
    while step < len(counts) and infected.length[0]:
        still = infected.nodes[: infected.length[0]]
        infected.length[0] = 0
        for node in still:
            ill = load(infected.lanes, node)
            for slot in span(arcs.start, node):
                neighbour = arcs.target[slot]
                before = load(reached.lanes, neighbour)
                fresh, stream = bernoulli(stream, arcs.chance[slot], ill & ~before)
                if any_set(fresh):
                    store(reached.lanes, neighbour, before | fresh)
                    store(caught.lanes, neighbour, load(caught.lanes, neighbour) | fresh)
                    enlist(caught, neighbour)
            recovers, stream = bernoulli(stream, arcs.recovery[node], ill)
            counts[step, 1] += count(recovers) * arcs.value[node]
            store(infected.lanes, node, ill & ~recovers)
            infected.listed[node] = False
            if any_set(ill & ~recovers):
                enlist(infected, node)
        for node in caught.nodes[: caught.length[0]]:
            fresh = load(caught.lanes, node)
            counts[step, 0] += count(fresh) * arcs.value[node]
            store(infected.lanes, node, load(infected.lanes, node) | fresh)
            enlist(infected, node)
            enlist(reached, node)
        clear(caught)
        step += 1
    save_stream(state, stream)
    return step

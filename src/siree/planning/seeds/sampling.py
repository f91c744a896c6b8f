"""How many reverse reachable sets to draw, and from what size to thin them."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from siree.core.defaults import EFFORT
from siree.core.pairs import Floats, Indices
from siree.core.progress import Progress, silent
from siree.planning.seeds import reverse
from siree.planning.seeds.bound import best_tilt, sets_needed
from siree.planning.seeds.cover import Cover, NodeBudget
from siree.planning.seeds.reverse import CLASS_SIZES, ReverseBatch, ReversedArcs, ReverseSample
from siree.planning.seeds.sets import times_hit
from siree.planning.settings import Seeds, Work
from siree.simulation.random_bits import stream_states
from siree.simulation.workers import Workers

_LOWEST_CLASS = 4
_LOWEST_LIMIT = 2**_LOWEST_CLASS
_BATCH_WORK = 2**20
_FEWEST_BATCHES = 16
_MOST_BYTES = 350 * 2**20  # of sets. Choosing among them takes about three times as much
_WORK_TO_FILL = 10**8  # roughly, that memory


class SampleDesign(NamedTuple):
    """What must be fixed before the sample is drawn, for the bound to hold."""

    limit: int  # the size above which sets are thinned
    batch: int  # the sets in a batch
    work: float
    most_work: float  # that the effort allows, on a network of this size
    tilt: float  # of the confidence bound


class ReverseSampler:
    def __init__(self, graph: ReversedArcs, rng: np.random.Generator, threads: int) -> None:
        self._graph, self._rng, self._threads = graph, rng, threads
        self._nodes = len(graph.allowed)

    def design(self, budget: NodeBudget, simple_plan: Indices, effort: int) -> SampleDesign:
        """The size limit that reaches the precision with least work, and that work, within limits.

        A low limit buys more sets. A high one pays where a good plan may miss large sets. One pilot
        sample gives such a plan, unless `simple_plan` is better, and another shows what it misses.
        """
        share, size = max(effort, Work.LEAST_EFFORT) / EFFORT, len(self._graph.chance) + self._nodes
        most_work = share * Seeds.MOST_WORK * max(size / Seeds.LARGE, 1) ** (1 / 3)
        greedy = Cover(self._pilot(most_work).sets, budget).best_plan(work=0)
        pilot = self._pilot(most_work)
        hits = min(
            (times_hit(pilot.sets, plan, self._nodes) for plan in (greedy, simple_plan)),
            key=lambda hits: pilot.sets.weight @ (hits == 0),
        )
        limits = CLASS_SIZES[_LOWEST_CLASS : max(self._nodes.bit_length(), _LOWEST_CLASS) + 1]
        variance = np.array([_variance(pilot, hits, limit) for limit in limits])
        sizes = np.array([_mean_nodes_found(pilot, limit, self._nodes) for limit in limits])
        work_per_set = pilot.work / pilot.drawn * sizes / sizes[0]
        best = int((variance * work_per_set).argmin())
        gain = float(pilot.sets.weight @ (hits > 0) + 1) / pilot.drawn
        needed = share * sets_needed(Seeds.PRECISION * gain, variance[best]) * work_per_set[best]
        work = float(np.clip(needed, Seeds.LEAST_SHARE * most_work, most_work))
        batch = min(_BATCH_WORK, work / _FEWEST_BATCHES) / work_per_set[best]
        tilt = best_tilt(min(work, _WORK_TO_FILL) / work_per_set[best], variance[best])
        return SampleDesign(int(limits[best]), int(batch) + 1, work, most_work, tilt)

    def sample(self, design: SampleDesign, progress: Progress) -> ReverseSample:
        counts = itertools.repeat(design.batch)
        batches = self._batches(counts, design.limit, design.work, self._threads, progress)
        return reverse.gather(batches, self._nodes, design.limit)

    def _pilot(self, most_work: float) -> ReverseSample:
        """Its batches start small, as the cost of a set is not known yet."""
        work = most_work * Seeds.PILOT_SHARE
        counts = (int(work / 1000 * 1.3**number) + 1 for number in itertools.count())
        batches = self._batches(counts, _LOWEST_LIMIT, work, 1, silent)
        return reverse.gather(batches, self._nodes, _LOWEST_LIMIT)

    def _batches(
        self, counts: Iterator[int], limit: int, work: float, threads: int, progress: Progress
    ) -> Iterator[ReverseBatch]:
        """Whole batches, until the work or the memory is used up."""
        graph, spent, stored = self._graph, 0, 0
        rng = self._rng.spawn(1)[0]  # how far the threads draw ahead must not affect what follows
        workers = Workers(lambda: reverse.space_for(graph), graph.forward, threads)
        jobs = ((count, limit, stream_states(rng, 1)[0]) for count in counts)
        for parts in workers.map(lambda space, job: reverse.draw_batch(graph, space, *job), jobs):
            yield from parts
            spent += sum(part.work for part in parts)
            stored += sum(part.nbytes for part in parts)
            done = min(max(spent / work, stored / _MOST_BYTES), 1)
            progress(int(100 * done), 100)
            if done == 1:
                return


def _variance(pilot: ReverseSample, hits: Floats, limit: float) -> float:
    """Of one set's estimate of a plan that hits the pilot's sets so many times each."""
    weight = pilot.sets.weight
    missed = min((pilot.unseeded.sum() - weight @ (hits > 0)) / pilot.drawn, 1)
    at_risk = weight * ((hits == 0) + Seeds.HIT_ONCE * (hits == 1))
    from_thinning = at_risk @ np.maximum(CLASS_SIZES / limit - 1, 0)[pilot.size_class]
    return float(missed * (1 - missed) + (from_thinning + 1) / pilot.drawn)


def _mean_nodes_found(pilot: ReverseSample, limit: float, nodes: int) -> float:
    """For one set under this limit. Dropped sets that no weight makes up for may be of any size."""
    ended = pilot.seeded + pilot.unseeded
    share = np.append(ended, max(pilot.drawn - ended.sum(), 0)) / pilot.drawn
    size = np.append(np.ceil(0.75 * CLASS_SIZES), nodes)
    return float(share @ np.where(size > limit, limit * (1 + np.log2(size / limit) / 2), size))

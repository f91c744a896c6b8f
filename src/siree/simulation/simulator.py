"""What is asked of a simulator, and the one driver that shares its runs among threads.

Work is counted in units of a few nanoseconds, and never timed. So a result depends on the random
seed alone, and not on the machine or the number of threads.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple, Protocol

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.core.progress import Progress, silent
from siree.kernels.groups import Groups
from siree.kernels.indices import Flags, Index, Slots
from siree.simulation.arcs import Arcs
from siree.simulation.lanes import Words
from siree.simulation.random_bits import stream_states
from siree.simulation.workers import Workers

NO_SLOTS = np.zeros(0, Index)


class Variants(NamedTuple):
    """Versions of one network, which differ in the items of some plans.

    An item is a group of arcs. In each variant some items are open and the others are shut. An arc
    that belongs to no item is open in all variants, unless it is listed as `shut` in all.
    """

    arcs: Arcs
    items: Groups
    opened: Flags  # by variant and item
    shut: Slots = NO_SLOTS

    @classmethod
    def only(cls, arcs: Arcs) -> "Variants":
        """The network as it is."""
        return cls(arcs, Groups(np.zeros(1, Index), NO_SLOTS), np.zeros((1, 0), bool))


class Outcomes(NamedTuple):
    sizes: Indices  # by variant and run: the sum of `Arcs.value` over the nodes reached
    hits: Indices  # by variant and node: the runs that reached it. It has no columns unless asked.
    unfinished: int = 0  # the runs of the first variant that were going when the recording ended


class Share(NamedTuple):
    """Some of the runs, for one thread."""

    states: Words  # of its random streams
    runs: int


class Spent(NamedTuple):
    work: float
    unfinished: int = 0  # runs of the first variant


class Simulator(Protocol):
    """One way to run the outbreaks of some variants. It counts in a column for each variant."""

    runs_at_once: int  # fewer cost as much
    runs_per_stream: int
    runs_per_share: int
    most_threads: int

    def new_space(self) -> Any: ...

    def run(self, space: Any, share: Share, sizes: Indices, hits: Indices) -> Spent:
        """Add to `sizes[run]` or to its only row, and to `hits[node]` unless that is empty."""

    def by_variant(self, counts: Indices) -> Indices:
        """A row for each variant, from columns that `run` has filled. It may overwrite them."""


def shares_of(runs: int, simulator: Simulator, rng: np.random.Generator) -> Iterator[Share]:
    for first in range(0, runs, simulator.runs_per_share):
        count = min(simulator.runs_per_share, runs - first)
        yield Share(stream_states(rng, -(-count // simulator.runs_per_stream)), count)


def drive(
    simulator: Simulator,
    variants: Variants,
    runs: int,
    rng: np.random.Generator,
    *,
    count_hits: bool = False,
    threads: int = 1,
    progress: Progress = silent,
) -> Outcomes:
    nodes, columns = len(variants.arcs.recovery) if count_hits else 0, len(variants.opened)
    hits_by_thread: list[Indices] = []

    def new_space() -> tuple[Any, Indices]:
        hits = np.zeros((nodes, columns), np.int64)
        hits_by_thread.append(hits)
        return simulator.new_space(), hits

    def run_share(own: tuple[Any, Indices], share: Share) -> tuple[Indices, int]:
        (space, hits), sizes = own, np.zeros((share.runs, columns), np.int64)
        return sizes, simulator.run(space, share, sizes, hits).unfinished

    workers = Workers(new_space, variants.arcs, min(threads, simulator.most_threads))
    sizes, unfinished, done = np.empty((columns, runs), np.int64), 0, 0
    for own_sizes, own_unfinished in workers.map(run_share, shares_of(runs, simulator, rng)):
        sizes[:, done : done + len(own_sizes)] = simulator.by_variant(own_sizes)
        done, unfinished = done + len(own_sizes), unfinished + own_unfinished
        progress(done, runs)
    hits = simulator.by_variant(np.sum(hits_by_thread, axis=0))
    return Outcomes(sizes, hits[:, :-1], unfinished)


class TimeCourse(NamedTuple):
    times: Floats | Indices
    shares: dict[str, Floats]  # of the total value, by state: "susceptible", "infected" and so on
    time_name: str = "step"  # what `times` holds, such as "step" or "time"

    @classmethod
    def in_steps(cls, shares: Floats) -> "TimeCourse":
        """From a row of S, I and R for each step."""
        states = ("susceptible", "infected", "recovered")
        return cls(np.arange(len(shares)), dict(zip(states, shares.T, strict=True)))


class Estimate(NamedTuple):
    mean: float
    standard_error: float


def estimate(sizes: Indices | Floats, total: float) -> Estimate:
    """The mean of independent outbreak sizes, as a share of the `total`."""
    spread = sizes.std(ddof=1) if len(sizes) > 1 else np.nan
    return Estimate(float(sizes.mean() / total), float(spread / np.sqrt(len(sizes)) / total))

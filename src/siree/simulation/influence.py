"""The mean outbreak that each node starts as the only seed, in any process."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats
from siree.core.progress import Progress
from siree.simulation.arcs import origin_of, slots_of_links, with_links
from siree.simulation.every_seed import tally_every_seed
from siree.simulation.process import Process, lay_out
from siree.simulation.simulator import Variants

_MOST_VARIANTS = 512  # in one simulation
_MOST_SIZES = 2**24  # that it holds, by variant and run


class MeanSizes(NamedTuple):
    """By node, in the fixed point of `Arcs.value`."""

    mean: Floats
    standard_error: Floats
    halves: Floats  # a row for the mean of the even runs, and one for that of the odd runs
    unfinished: int  # of as many runs from random nodes: those that outlasted the recording


def sizes_from_each_node(
    process: Process, runs: int, rng: np.random.Generator, threads: int, progress: Progress
) -> MeanSizes:
    """The process has no seeds of its own. An immune node starts nothing."""
    if process.is_own_guide:
        even, odd, squares = tally_every_seed(process.arcs, runs, rng, threads, progress)
        unfinished = 0
    else:
        even, odd, squares = _tally_by_variants(process, runs, rng, threads, progress)
        unfinished = _unfinished(process, runs, rng)
    own, others = process.arcs.value[:-1] * ~process.dynamics.immune, (even + odd) / runs
    with np.errstate(divide="ignore", invalid="ignore"):  # a single run gives NaN
        variance = np.maximum(squares - runs * others**2, 0) / (runs - 1)
        halves = np.array([even / (runs - runs // 2), odd / (runs // 2)])
    return MeanSizes(own + others, np.sqrt(variance / runs), own + halves, unfinished)


def _tally_by_variants(
    process: Process, runs: int, rng: np.random.Generator, threads: int, progress: Progress
) -> Floats:
    """As `tally_every_seed` gives it. Each seed is a variant of the same outbreaks."""
    able, origin = np.flatnonzero(~process.dynamics.immune), origin_of(process.arcs)
    at_once = int(np.clip(_MOST_SIZES // runs, 1, _MOST_VARIANTS))
    tally, entropy = np.zeros((3, origin)), rng.integers(2**63)

    def advance(done: int, _: int) -> None:
        progress(first * runs + len(seeds) * done, len(able) * runs)

    for first in range(0, len(able), at_once):
        seeds = able[first : first + at_once]
        links = np.column_stack([np.full(len(seeds), origin), seeds])
        arcs = with_links(process.arcs, links, np.ones(len(seeds)))
        items = slots_of_links(arcs, links, len(seeds))
        variants = Variants(arcs, items, np.eye(len(seeds), dtype=bool))
        stream = np.random.default_rng(entropy)
        outcomes = process.run(variants, runs, stream, threads=threads, progress=advance)
        others = (outcomes.sizes - arcs.value[seeds, None]).astype(float)
        terms = others[:, ::2], others[:, 1::2], others**2
        tally[:, seeds] = [term.sum(axis=1) for term in terms]
    return tally


def _unfinished(process: Process, runs: int, rng: np.random.Generator) -> int:
    """A simulator counts these in one variant alone, so this has a random seed in each run."""
    immune = process.dynamics.immune
    dynamics = replace(process.dynamics, seed=~immune / len(immune), seed_count=1)
    return process.run(Variants.only(lay_out(process.network, dynamics)), runs, rng).unfinished

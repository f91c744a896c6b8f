"""Shares batches of outbreaks among threads, with a result that depends on the seed alone."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from siree.adjacency import Adjacency
from siree.dynamics import Dynamics
from siree.network import Indices, Network
from siree.simulation import outbreaks
from siree.simulation.lanes import WIDTH
from siree.simulation.random_bits import stream_seeds

_SLOTS_PER_SHARE = 100_000  # about 10 ms of work for a thread


class Estimate(NamedTuple):
    mean: float
    standard_error: float


def estimate(sizes: Indices, nodes: int) -> Estimate:
    """The mean of independent outbreak sizes, as a fraction of the nodes."""
    spread = sizes.std(ddof=1) if len(sizes) > 1 else np.nan
    return Estimate(float(sizes.mean() / nodes), float(spread / np.sqrt(len(sizes)) / nodes))


def outbreak_sizes(
    network: Network,
    dynamics: Dynamics,
    runs: int,
    rng: np.random.Generator,
    *,
    added: Indices | None = None,
    threads: int = 1,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Indices:
    """A row of sizes on `network` and, given `added` edges, one of the same runs with them."""
    adjacency = Adjacency(network, 0 if added is None else len(added))
    degrees = [adjacency.rows.degree.copy()]
    if added is not None:
        for i, j in added.tolist():
            adjacency.add(i, j)
        degrees.append(adjacency.rows.degree)
    rows, stages = adjacency.rows, np.array(degrees)
    odds = outbreaks.odds_for(dynamics.seed, dynamics.transmission, dynamics.recovery[0])
    seeds = stream_seeds(rng, -(-runs // WIDTH))
    share = 1 + _SLOTS_PER_SHARE // (adjacency.arcs + adjacency.nodes)
    own = threading.local()

    def run_share(first: int) -> Indices:
        if not hasattr(own, "space"):
            own.space = outbreaks.workspace_for(rows, odds)
        batches = seeds[first : first + share]
        sizes = np.empty((len(stages), len(batches), WIDTH), np.int64)
        outbreaks.run_batches(rows, stages, odds, own.space, batches, sizes)
        return sizes.reshape(len(stages), -1)

    result = np.empty((len(stages), len(seeds) * WIDTH), np.int64)
    done = 0
    with ThreadPoolExecutor(threads) as pool:
        for sizes in pool.map(run_share, range(0, len(seeds), share)):
            result[:, done : done + sizes.shape[1]] = sizes
            done += sizes.shape[1]
            progress(min(done, runs), runs)
    return result[:, :runs]

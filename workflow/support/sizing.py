"""Rough costs, which decide how work is split into jobs and what each asks of a cluster.

They never affect a result.
"""

import functools
import json
import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

JOB_SECONDS = 10  # long enough to repay starting Python and Numba

# Seconds for each added edge, per edge of the network
_PLANNING = {"lei": 5e-8, "gradient": 1.2e-7, "dp": 0.0, "ecp": 2e-7, "rd": 0.0}
_SWAPPING = 1e-7
_STEP_OVERHEAD = 1000  # what a step costs in Python, counted in edges
_MARGIN = 20  # for slower processors, and for convergence near the epidemic threshold

Item = TypeVar("Item")


class Size(NamedTuple):
    nodes: int
    edges: int


def size_of_file(path: Path) -> Size:
    """A guess, for before the file has been read."""
    packed = path.suffix.lower() in (".gz", ".bz2", ".xz", ".zip", ".tgz")
    edges = 1 + (path.stat().st_size if path.is_file() else 0) // (3 if packed else 10)
    return Size(edges // 3 + 1, edges)


@functools.cache
def size_of_part(path: str) -> Size:
    (row,) = json.loads(Path(path).read_bytes())["rows"]
    return Size(row["nodes"], row["edges"])


def planning_seconds(size: Size, strategy: str, budget: int, effort: int = 0) -> float:
    exchange = sum(_PLANNING.values()) + effort * _SWAPPING
    return _PLANNING.get(strategy, exchange) * budget * (size.edges + _STEP_OVERHEAD)


def solving_seconds(size: Size) -> float:
    return 1e-3 + 1e-6 * size.edges


def ranking_seconds(size: Size) -> float:
    return 2.5e-8 * size.nodes**2 * size.edges


def simulating_seconds(size: Size, runs: int) -> float:
    return 2e-9 * runs * (size.nodes + size.edges)


def brute_force_seconds(nodes: int, budget: int) -> float:
    return 5e-3 * math.comb(math.comb(nodes, 2), budget - 1)


def batches(items: Sequence[Item], seconds_each: float) -> list[list[Item]]:
    """Dealt out in turn, since neighbouring values of β are slow together."""
    count = min(len(items), math.ceil(len(items) * seconds_each / JOB_SECONDS))
    return [list(items[first::count]) for first in range(count)]


def minutes(seconds: float, attempt: int) -> int:
    return int(5 + _MARGIN * seconds / 60) * 2 ** (attempt - 1)


def megabytes(size: Size, attempt: int, *, all_pairs: bool = False) -> int:
    """`all_pairs` is for a job that lists every latent edge."""
    return int(700 + 6e-4 * (size.nodes + size.edges) + all_pairs * 1e-4 * size.nodes**2) * attempt

"""Rough costs, which decide how work is split into jobs and what each asks of a cluster.

They never affect a result.
"""

import functools
import json
import math
from pathlib import Path
from typing import NamedTuple

START_SECONDS = 1  # for Snakemake to start a job, and the job to load Numba
JOB_SECONDS = 20 * START_SECONDS  # long enough to repay that

_MARGIN = 20  # for slower processors, and for convergence near the epidemic threshold


class Size(NamedTuple):
    """A network's size. Its methods give seconds."""

    nodes: int
    edges: int
    budget: int = 0

    def solving(self) -> float:
        return 1e-3 + 1e-6 * self.edges

    def planning(self) -> float:
        """One plan by LEI. A step in Python costs as much as a thousand edges."""
        return 4e-8 * self.budget * (self.edges + 1000)

    def planning_by_structure(self) -> float:
        return 5 * self.planning()

    def sampling(self) -> float:
        """One plan by `sampled`, with its rivals'."""
        return 0.5 + 1e-4 * (self.nodes + self.edges)

    def studying(self) -> float:
        """One case of a study: one strategy's plan, or the judging of them all."""
        return 0.1 + 1e-4 * (self.nodes + self.edges)

    def growing(self, degree: float) -> float:
        """One strategy's curve. Each added edge costs about a fifth of a full solve."""
        return degree * self.nodes / 2 * self.solving() / 5

    def ranking(self) -> float:
        return 8e-9 * self.nodes**2 * self.edges

    def simulating(self, runs: int) -> float:
        return 2e-9 * runs * (self.nodes + self.edges)


def trying_every_plan(nodes: int, budget: int) -> float:
    """On a small graph, where the exact prevalence of a plan costs most."""
    return 5e-9 * 2 ** min(nodes, 16) * math.comb(math.comb(nodes, 2) - nodes, budget)


@functools.cache
def nodes_and_edges(part: str) -> tuple[int, int]:
    (row,) = json.loads(Path(part).read_bytes())["rows"]
    return row["nodes"], row["edges"]


def batches(items: int, seconds_each: float, most: int = 1_000) -> list[str]:
    count = max(1, min(items, most, math.ceil(items * seconds_each / JOB_SECONDS)))
    return [f"{number}of{count}" for number in range(1, count + 1)]


def batch(items: list, name: str) -> list:
    """Dealt out in turn, since neighbouring values of β are slow together."""
    number, count = map(int, name.rpartition("/")[2].split("of"))
    return items[number - 1 :: count]


def minutes(seconds: float, attempt: int) -> int:
    return int(5 + _MARGIN * seconds / 60) * 2 ** (attempt - 1)


def megabytes(size: Size, attempt: int, *, all_pairs: bool = False) -> int:
    """`all_pairs` is for a job that lists every latent edge."""
    return int(900 + 1e-3 * (size.nodes + size.edges) + all_pairs * 1e-4 * size.nodes**2) * attempt

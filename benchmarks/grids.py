"""Square grids from a middle seed: the hardest case for the equations, and for placing links."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import networkx as nx
import numpy as np

from benchmarks.judging import sizes, task_of
from benchmarks.timing import Row, seconds
from benchmarks.workloads import Workloads
from siree.api.model import SIR
from siree.core.dynamics import Dynamics
from siree.files.convert import from_networkx
from siree.planning.strategies.registry import ADDING
from siree.planning.task import Task
from siree.theory.prevalence import prevalence

_THRESHOLD, ABOVE = 0.2, 0.3  # λ, at the default recovery
_BUDGET = 20


def _predict(task: Task) -> float:
    return prevalence(task.network, task.dynamics)


_WORK: Sequence[tuple[str, Callable[[Task], object], float]] = [
    ("predict", _predict, _THRESHOLD),
    ("predict", _predict, ABOVE),
    ("lei", ADDING["lei"], _THRESHOLD),
    *((name, ADDING[name], ABOVE) for name in ("lei", "gradient", "ecp", "exchange")),
]


def measure(_: Workloads, sides: tuple[int, int] = (100, 316)) -> Iterator[Row]:
    """A growth of 1 is time in proportion to the nodes."""
    for name, work, transmission in _WORK:
        small, large = (
            seconds(partial(work, task_on_grid(side, transmission)), repeats=2) for side in sides
        )
        yield {
            "Work": name,
            "λ": f"{transmission:g}" + " (threshold)" * (transmission == _THRESHOLD),
            f"{sides[0]} × {sides[0]}": f"{small:.2f} s",
            f"{sides[1]} × {sides[1]}": f"{large:.2f} s",
            "Growth ÷ the network's": f"{large / small * (sides[0] / sides[1]) ** 2:.1f}",
        }


def links(_: Workloads, side: int = 100, runs: int = 50_000) -> Iterator[Row]:
    """`sampled` beside links from the seed to the middles of 4 × 5 equal cells."""
    task = task_on_grid(side, ABOVE)
    seed = int(task.dynamics.seed.argmax())
    rows, columns = ((np.arange(count) * 2 + 1) * side // (2 * count) for count in (4, 5))
    spaced = np.sort([(seed, row * side + column) for row in rows for column in columns])
    evenly = sizes(task, spaced, runs)[1].mean()
    for rng_seed in range(3):
        plan = ADDING["sampled"](replace(task, rng=np.random.default_rng(rng_seed), threads=2))
        ours = sizes(task, plan, runs)[1].mean()
        yield {
            "Random seed": str(rng_seed),
            "Reached": f"{ours:,.0f}",
            "By evenly spaced links": f"{evenly:,.0f}",
            "Ratio": f"{ours / evenly:.3f}",
        }


def task_on_grid(side: int, transmission: float) -> Task:
    network = from_networkx(nx.grid_2d_graph(side, side))
    model = SIR(transmission=transmission, seeds=[(side // 2, side // 2)])
    return task_of(network, Dynamics.of(model, network), _BUDGET)

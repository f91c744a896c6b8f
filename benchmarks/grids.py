"""The equations on square grids from a middle seed, the hardest case for their solvers."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import networkx as nx

from benchmarks.judging import task_of
from benchmarks.timing import Row, seconds
from benchmarks.workloads import Workloads
from siree.api.model import SIR
from siree.core.dynamics import Dynamics
from siree.files.convert import from_networkx
from siree.planning.strategies.registry import ADDING
from siree.planning.task import Task
from siree.theory.prevalence import prevalence

_THRESHOLD, _ABOVE = 0.2, 0.3  # λ, at the default recovery
_BUDGET = 20


def _predict(task: Task) -> float:
    return prevalence(task.network, task.dynamics)


_WORK: Sequence[tuple[str, Callable[[Task], object], float]] = [
    ("predict", _predict, _THRESHOLD),
    ("predict", _predict, _ABOVE),
    ("lei", ADDING["lei"], _THRESHOLD),
    *((name, ADDING[name], _ABOVE) for name in ("lei", "gradient", "ecp", "exchange")),
]


def measure(_: Workloads, sides: tuple[int, int] = (100, 316)) -> Iterator[Row]:
    """A growth of 1 is time in proportion to the nodes."""
    for name, work, transmission in _WORK:
        small, large = (
            seconds(partial(work, _task(side, transmission)), repeats=2) for side in sides
        )
        yield {
            "Work": name,
            "λ": f"{transmission:g}" + " (threshold)" * (transmission == _THRESHOLD),
            f"{sides[0]} × {sides[0]}": f"{small:.2f} s",
            f"{sides[1]} × {sides[1]}": f"{large:.2f} s",
            "Growth ÷ the network's": f"{large / small * (sides[0] / sides[1]) ** 2:.1f}",
        }


def _task(side: int, transmission: float) -> Task:
    network = from_networkx(nx.grid_2d_graph(side, side))
    model = SIR(transmission=transmission, seeds=[(side // 2, side // 2)])
    return task_of(network, Dynamics.of(model, network), _BUDGET)

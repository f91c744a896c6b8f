"""`predict`, `simulate` and `promote`, and what they return.

Each takes a NetworkX graph, a SciPy sparse matrix or the result of `read_network`, changes none of
them, and answers in the graph's own labels.
"""

import warnings
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from siree import defaults
from siree.action import Action
from siree.convert import as_network
from siree.dynamics import Dynamics
from siree.errors import InputError, require_count
from siree.model import SIR
from siree.network import (
    Floats,
    Indices,
    Network,
    allowed_pairs,
    labelled,
    require_budget,
)
from siree.simulation.monte_carlo import compare, estimate
from siree.strategies.registry import ADDING
from siree.strategies.task import Task
from siree.theory.edge_equations import EdgeEquations
from siree.theory.fixed_point import FixedPoint
from siree.theory.prevalence import prevalence, prevalence_curve

if TYPE_CHECKING:
    import pandas as pd

Seed = int | np.random.Generator | None
Progress = Callable[[int, int], None]


def _silent(done: int, total: int) -> None:
    pass


@dataclass(frozen=True, eq=False)
class Prediction:
    prevalence: float
    _network: Network = field(repr=False)
    _dynamics: Dynamics = field(repr=False)
    _reached: Floats = field(repr=False)

    @cached_property
    def probabilities(self) -> dict[Hashable, float]:
        """The probability that each node is ever reached."""
        return dict(zip(self._network.labels, self._reached.tolist(), strict=True))

    def time_course(self) -> "pd.DataFrame":
        """The fractions susceptible, infected and recovered, indexed by time step."""
        import pandas as pd

        course = EdgeEquations(self._network, self._dynamics).time_course()
        columns = ["susceptible", "infected", "recovered"]
        return pd.DataFrame(course, columns=columns).rename_axis("step")


@dataclass(frozen=True)
class Simulation:
    prevalence: float
    standard_error: float
    runs: int


@dataclass(frozen=True)
class Confirmation:
    gain: float
    standard_error: float
    runs: int


@dataclass(frozen=True, eq=False)
class Promotion:
    edges: list[tuple[Hashable, Hashable]]
    prevalence_before: float
    prevalence_after: float
    _network: Network = field(repr=False)
    _dynamics: Dynamics = field(repr=False)
    _plan: Indices = field(repr=False)

    @cached_property
    def gains(self) -> list[float]:
        """The rise in prevalence from each edge, given the edges before it."""
        return np.diff(prevalence_curve(self._network, self._dynamics, self._plan)).tolist()

    def confirm(
        self,
        *,
        runs: int = defaults.RUNS,
        rng: Seed = 0,
        threads: int = 1,
        progress: Progress = _silent,
    ) -> Confirmation:
        """Measure the gain by running the same outbreaks without and with the new edges."""
        before, after = _run(
            self._network, self._dynamics, runs, rng, threads, progress, self._plan
        )
        return Confirmation(*estimate(after - before, self._network.number_of_nodes()), runs)


def predict(graph: Any, model: SIR) -> Prediction:
    """The final state by the paper's equations: exact on trees, too high with short loops."""
    network, dynamics = _prepare(graph, model)
    state = FixedPoint(network, dynamics)
    return Prediction(state.prevalence, network, dynamics, state.reached)


def simulate(
    graph: Any,
    model: SIR,
    *,
    runs: int = defaults.RUNS,
    rng: Seed = 0,
    threads: int = 1,
    progress: Progress = _silent,
) -> Simulation:
    """The mean of independent outbreaks. One `rng` seed gives one result on any `threads`."""
    network, dynamics = _prepare(graph, model)
    (sizes,) = _run(network, dynamics, runs, rng, threads, progress)
    return Simulation(*estimate(sizes, network.number_of_nodes()), runs)


def promote(
    graph: Any,
    model: SIR,
    budget: int,
    strategy: str = defaults.STRATEGY,
    *,
    candidates: Iterable[tuple[Hashable, Hashable]] | None = None,
    rng: Seed = 0,
    effort: int = defaults.EFFORT,
    progress: Progress = _silent,
) -> Promotion:
    """Choose `budget` edges to add, from `candidates` if given, to raise the prevalence.

    `rng` seeds the strategies rd and exchange, and `effort` is the number of exchange's passes.
    `progress` is called with the steps done and the steps in all.
    """
    if not isinstance(strategy, str) or strategy not in ADDING:
        raise InputError(f"strategy must be one of {', '.join(ADDING)}, not {strategy!r}")
    require_count("budget", budget, 0)
    require_count("effort", effort, 0)
    network, dynamics = _prepare(graph, model)
    allowed = None if candidates is None else allowed_pairs(network, candidates)
    require_budget(network, allowed, budget)
    task = Task(network, dynamics, int(budget), allowed, _generator(rng), effort, progress)
    plan = ADDING[strategy](task)
    before, after = prevalence(network, dynamics), prevalence(network, dynamics, plan)
    return Promotion(labelled(network, plan), before, after, network, dynamics, plan)


def _prepare(graph: Any, model: SIR) -> tuple[Network, Dynamics]:
    network = as_network(graph)
    if network is not graph and network.notes:
        warnings.warn("; ".join(network.notes), stacklevel=3)
    return network, Dynamics.of(model, network)


def _generator(rng: Seed) -> np.random.Generator:
    if rng is not None and not isinstance(rng, np.random.Generator):
        require_count("the random seed", rng, 0)
    return np.random.default_rng(rng)


def _run(
    network: Network,
    dynamics: Dynamics,
    runs: int,
    rng: Seed,
    threads: int,
    progress: Progress,
    added: Indices | None = None,
) -> Indices:
    require_count("runs", runs, 1)
    require_count("threads", threads, 1)
    plan, steps = (network.pairs[:0], [0]) if added is None else (added, None)
    options: Any = {"steps": steps, "threads": threads, "progress": progress}
    return compare(network, dynamics, Action.ADD_EDGES, plan, runs, _generator(rng), **options)

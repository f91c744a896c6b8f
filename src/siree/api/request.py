"""One request for a plan, to add or to remove, and the simulation that judges any answer to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from siree.api.candidates import Candidates, candidates_of, require_affordable
from siree.api.model import SIR
from siree.api.problem import Problem
from siree.api.sampling import Sampling
from siree.core import defaults
from siree.core.errors import InputError, require_count
from siree.core.network import Floats, Indices, edge_keys
from siree.core.progress import Progress, silent
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.base import Action
from siree.planning.judging import judge
from siree.planning.objective import Objective
from siree.planning.strategies.registry import ADDING, REMOVING, Strategy
from siree.planning.task import Task
from siree.simulation.monte_carlo import affordable_runs
from siree.simulation.simulator import estimate


@dataclass(frozen=True)
class Curve:
    """The simulated outbreak once the first `steps` items of a plan are applied, as shares."""

    steps: Indices
    size: Floats
    benefit: Floats  # the rise from adding, or the fall from removing
    standard_error: Floats  # of the benefit


@dataclass(frozen=True, eq=False)
class Request:
    problem: Problem
    action: Action
    budget: int
    candidates: Candidates
    effort: int
    sampling: Sampling

    @classmethod
    def of(
        cls,
        graph: Any,
        model: SIR,
        action: Action,
        budget: int,
        *,
        rng: np.random.Generator,
        candidates: Any = None,
        effort: int = defaults.EFFORT,
        runs: int | None = None,
        threads: int | None = None,
    ) -> "Request":
        require_count("budget", budget, 0, defaults.MAX_BUDGET)
        require_count("effort", effort, 0, defaults.MAX_EFFORT)
        problem = Problem.of(graph, model)
        runs = affordable_runs(problem.network) if runs is None else runs
        sampling = Sampling.of(runs, rng, threads)
        allowed = candidates_of(problem, action, candidates)
        require_affordable(problem, action, allowed.items, budget)
        if allowed.items is not None and allowed.weights is not None:
            dynamics = problem.dynamics.with_weights(
                problem.network, allowed.items, allowed.weights
            )
            problem = replace(problem, dynamics=dynamics)
        return cls(problem, action, int(budget), allowed, int(effort), sampling)

    def plan(
        self, strategy: Strategy, rng: np.random.Generator, progress: Progress = silent
    ) -> Indices:
        task = Task(
            self.problem.network,
            self.problem.dynamics,
            self.action,
            Objective(self.budget),
            self.candidates.items,
            rng,
            self.effort,
            progress,
            self.sampling.threads,
        )
        return strategy(task)

    def sizes(
        self,
        plan: Indices,
        steps: Sequence[int],
        runs: int,
        rng: np.random.Generator,
        threads: int,
        progress: Progress = silent,
    ) -> Indices:
        """The same outbreaks at each of `steps`."""
        network, dynamics = self.problem.network, self.problem.dynamics
        options: dict[str, Any] = {"threads": threads, "progress": progress}
        return judge(
            network, dynamics, self.action, [plan[:n] for n in steps], runs, rng, **options
        ).sizes

    def curve(self, plan: Indices, progress: Progress = silent) -> Curve:
        """A long plan is judged at evenly spaced steps, since each step costs a simulation."""
        points = min(len(plan), defaults.CURVE_STEPS) + 1
        steps = np.linspace(0, len(plan), points).round().astype(np.int64)
        sampling, nodes = self.sampling, self.problem.nodes
        runs = min(sampling.runs, defaults.MAX_RUNS // points)
        sizes = self.sizes(plan, steps.tolist(), runs, sampling.rng(), sampling.threads, progress)
        benefits = [estimate(self.action.sign * (row - sizes[0]), nodes) for row in sizes]
        return Curve(steps, sizes.mean(axis=1) / nodes, *np.array(benefits).T)

    def weights_of(self, plan: Indices) -> Floats | None:
        items, weights = self.candidates
        if items is None or weights is None:
            return None
        network = self.problem.network
        return weights[np.searchsorted(edge_keys(network, items), edge_keys(network, plan))]


def strategies_for(action: Action) -> Mapping[str, Strategy]:
    return ADDING if action is ADD_EDGES else REMOVING


def choice(name: str, given: object, choices: Mapping[str, Any]) -> str:
    """One of `choices`, in any capitals."""
    if not isinstance(given, str) or given.lower() not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {given!r}")
    return given.lower()

"""The gain of each strategy's plan, from the same outbreaks run without and with its edges."""

import math
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean

import numpy as np

from siree.action import Action
from siree.network import Indices
from siree.simulation.monte_carlo import compare, estimate
from siree.study.case import Case, Row
from siree.study.experiments.gains import gains
from siree.study.experiments.plans import Plans


def simulated_gains(
    plans: Plans, strategies: Iterable[str], betas: Sequence[float], runs: int
) -> Iterator[Row]:
    for row in gains(plans, strategies, betas):
        strategy, beta = row["strategy"], row["beta"]
        rng = plans.case.rng("simulated gain", strategy, beta)
        _, gain, error = simulated_change(
            plans.case, beta, Action.ADD_EDGES, plans.of(strategy, beta), runs, rng
        )
        yield row | {"simulated_gain": gain, "standard_error": error}


def simulated_change(
    case: Case,
    beta: float,
    action: Action,
    plans: Sequence[Indices],
    runs: int,
    rng: np.random.Generator,
) -> tuple[float, float, float]:
    """The prevalence before, its change, and the change's standard error. Plans share the runs."""
    dynamics, nodes = case.dynamics(beta), case.network.number_of_nodes()
    estimates = []
    for plan in plans:
        share = max(2, runs // len(plans))
        before, after = compare(case.network, dynamics, action, plan, share, rng)
        estimates.append((estimate(before, nodes).mean, *estimate(after - before, nodes)))
    befores, changes, errors = zip(*estimates, strict=True)
    return fmean(befores), fmean(changes), math.hypot(*errors) / len(plans)

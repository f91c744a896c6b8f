"""The gain of each strategy's plan, from the same outbreaks run without and with its edges."""

import math
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from siree.planning.judging import judge
from siree.simulation.simulator import estimate
from siree.study.case import Row
from siree.study.experiments.gains import gains
from siree.study.experiments.plans import Plans


class SimulatedChange(NamedTuple):
    before: float  # the prevalence
    mean: float
    standard_error: float


def simulated_gains(
    plans: Plans, strategies: Iterable[str], betas: Sequence[float], runs: int
) -> Iterator[Row]:
    for row in gains(plans, strategies, betas):
        strategy, beta = row["strategy"], row["beta"]
        rng = plans.case.rng("simulated gain", strategy, beta)
        (gain,) = simulated_changes(plans, strategy, beta, [row["edges_added"]], runs, rng)
        yield row | {"simulated_gain": gain.mean, "standard_error": gain.standard_error}


def simulated_changes(
    plans: Plans,
    strategy: str,
    beta: float,
    budgets: Sequence[int],
    runs: int,
    rng: np.random.Generator,
) -> Iterator[SimulatedChange]:
    """From the plan's first items, for each budget. A random baseline's plans share the runs."""
    network, dynamics = plans.case.network, plans.case.dynamics(beta)
    nodes, repeats = network.number_of_nodes(), plans.of(strategy, beta)
    share, estimates = max(2, runs // len(repeats)), []
    for plan in repeats:
        steps = [plan[:budget] for budget in (0, *budgets)]
        before, *afters = judge(network, dynamics, plans.action, steps, share, rng).sizes
        prevalence = estimate(before, nodes).mean
        estimates.append([(prevalence, *estimate(after - before, nodes)) for after in afters])
    for of_budget in zip(*estimates, strict=True):
        befores, means, errors = zip(*of_budget, strict=True)
        yield SimulatedChange(fmean(befores), fmean(means), math.hypot(*errors) / len(repeats))

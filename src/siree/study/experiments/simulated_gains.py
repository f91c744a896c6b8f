"""The gain of each strategy's plan, from the same outbreaks run without and with its edges."""

import math
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean

from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.judging import judge
from siree.simulation.simulator import estimate
from siree.study.case import Row
from siree.study.experiments.gains import gains
from siree.study.experiments.plans import Plans


def simulated_gains(
    plans: Plans, strategies: Iterable[str], betas: Sequence[float], runs: int
) -> Iterator[Row]:
    for row in gains(plans, strategies, betas):
        gain, error = _simulated_gain(plans, row["strategy"], row["beta"], runs)
        yield row | {"simulated_gain": gain, "standard_error": error}


def _simulated_gain(plans: Plans, strategy: str, beta: float, runs: int) -> tuple[float, float]:
    """With its standard error. A random baseline's plans share the runs."""
    network, dynamics = plans.case.network, plans.case.dynamics(beta)
    rng, repeats = plans.case.rng("simulated gain", strategy, beta), plans.of(strategy, beta)
    share, estimates = max(2, runs // len(repeats)), []
    for plan in repeats:
        before, after = judge(network, dynamics, ADD_EDGES, [plan[:0], plan], share, rng).sizes
        estimates.append(estimate(after - before, network.number_of_nodes()))
    means, errors = zip(*estimates, strict=True)
    return fmean(means), math.hypot(*errors) / len(repeats)

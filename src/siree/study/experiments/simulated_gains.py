"""The gain of each strategy's plan, from the same outbreaks run without and with its edges."""

import math
from collections.abc import Iterator, Sequence
from statistics import fmean

from siree.action import Action
from siree.simulation.monte_carlo import compare, estimate
from siree.study.case import Case, Row
from siree.study.experiments.gains import predicted_gain
from siree.study.experiments.plans import plans


def simulated_gains(
    case: Case, strategies: Sequence[str], betas: Sequence[float], runs: int
) -> Iterator[Row]:
    """RD's plans share the runs."""
    for strategy, beta, added in plans(case, strategies, betas):
        dynamics, rng = case.dynamics(beta), case.rng("simulated gain", strategy, beta)
        share = max(2, runs // len(added))
        estimates = []
        for plan in added:
            before, after = compare(case.network, dynamics, Action.ADD_EDGES, plan, share, rng)
            estimates.append(estimate(after - before, case.network.number_of_nodes()))
        means, errors = zip(*estimates, strict=True)
        yield predicted_gain(case, strategy, beta, added) | {
            "simulated_gain": fmean(means),
            "standard_error": math.hypot(*errors) / len(added),
        }

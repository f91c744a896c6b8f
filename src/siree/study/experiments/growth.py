"""Figure 4: the prevalence after each added edge."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

import numpy as np

from siree.study.case import Case, Row
from siree.study.experiments.plans import Plans
from siree.theory.prevalence import prevalence, prevalence_curve


def growth(
    case: Case, strategies: Sequence[str], transmission: float | None, start: float | None
) -> Iterator[Row]:
    """At the given `transmission`, or else at the one whose prevalence is `start`."""
    if transmission is None:
        transmission = _transmission_for(case, start or 0)
    beta, plans = transmission / case.recovery, Plans(case)
    dynamics = case.dynamics(beta)
    for strategy in strategies:
        added = plans.of(strategy, beta)
        curves = [prevalence_curve(case.network, dynamics, plan) for plan in added]
        for edges, reached in enumerate(np.mean(curves, axis=0).tolist()):
            yield case.row(
                beta,
                transmission=transmission,
                strategy=strategy,
                edges_added=edges,
                added_degree=2 * edges / case.network.number_of_nodes(),
                prevalence=reached,
            )


def _transmission_for(case: Case, start: float) -> float:
    """The least λ, to the paper's three decimals, that reaches `start`; 1 if none does."""

    def reached(thousandths: int) -> float:
        return prevalence(case.network, case.dynamics(thousandths / 1000 / case.recovery))

    return bisect_left(range(1000), start, key=reached) / 1000

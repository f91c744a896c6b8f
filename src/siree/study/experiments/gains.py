"""Figures 3 and 5: the prevalence that each strategy's plan gives, by the equations."""

from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean

from siree.study.case import Row
from siree.study.experiments.plans import Plans
from siree.theory.prevalence import prevalence


def gains(plans: Plans, strategies: Iterable[str], betas: Sequence[float]) -> Iterator[Row]:
    case = plans.case
    for beta in betas:
        dynamics = case.dynamics(beta)
        before = prevalence(case.network, dynamics)
        for strategy in strategies:
            added = plans.of(strategy, beta)
            after = fmean(prevalence(case.network, dynamics, plan) for plan in added)
            yield case.row(
                beta,
                strategy=strategy,
                edges_added=len(added[0]),
                prevalence_before=before,
                prevalence_after=after,
                gain=after - before,
            )

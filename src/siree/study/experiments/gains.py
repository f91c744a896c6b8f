"""Figures 3 and 5: the prevalence that each strategy's plan gives, by the equations."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from siree.network import Indices
from siree.study.case import Case, Row
from siree.study.experiments.plans import plans
from siree.theory.prevalence import prevalence


def gains(case: Case, strategies: Sequence[str], betas: Sequence[float]) -> Iterator[Row]:
    for planned in plans(case, strategies, betas):
        yield predicted_gain(case, *planned)


def predicted_gain(case: Case, strategy: str, beta: float, added: list[Indices]) -> Row:
    dynamics = case.dynamics(beta)
    before = prevalence(case.network, dynamics)
    after = fmean(prevalence(case.network, dynamics, plan) for plan in added)
    return case.row(
        beta,
        strategy=strategy,
        edges_added=len(added[0]),
        prevalence_before=before,
        prevalence_after=after,
        gain=after - before,
    )

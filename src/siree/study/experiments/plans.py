"""The edges that each strategy adds in a case."""

from collections.abc import Iterator, Sequence

from siree.network import Indices
from siree.strategies.registry import ADDING
from siree.strategies.task import Task
from siree.study.case import Case


def plans(
    case: Case, strategies: Sequence[str], betas: Sequence[float]
) -> Iterator[tuple[str, float, list[Indices]]]:
    """For each strategy and β: one plan, or for RD several to be averaged."""
    for strategy in strategies:
        if ADDING[strategy].plans_on == "structure":
            repeats = range(case.random_plans if strategy == "rd" else 1)
            fixed = [_plan(case, strategy, betas[0], repeat) for repeat in repeats]
            yield from ((strategy, beta, fixed) for beta in betas)
        else:
            yield from ((strategy, beta, [_plan(case, strategy, beta, beta)]) for beta in betas)


def _plan(case: Case, strategy: str, beta: float, identity: float) -> Indices:
    rng = case.rng("plan", strategy, identity)
    dynamics = case.dynamics(beta)
    task = Task(case.network, dynamics, case.edges_to_add, case.candidates, rng, case.effort)
    return ADDING[strategy](task)

"""What small budgets achieve in simulation, as the seeds become fewer."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from siree.action import Action
from siree.network import latent_count
from siree.strategies.registry import REMOVING
from siree.study.case import Case, Row
from siree.study.experiments.plans import Plans
from siree.study.experiments.simulated_gains import simulated_change


def seeded(case: Case, seeding: str, few: int, beta: float) -> Case:
    """From `many` seeds as configured, or from a `few` or a `single` one, drawn at random."""
    if seeding == "many":
        return case
    drawn = case.rng("seeds").permutation(np.flatnonzero(~case.dynamics(beta).immune))
    seeds = [case.network.labels[node] for node in drawn[: few if seeding == "few" else 1]]
    table = case.node_table
    unseeded = table and replace(table, seed=np.full_like(table.seed, np.nan))
    return replace(case, seeds=seeds, seed_fraction=None, node_table=unseeded)


def gain_by_budget(
    case: Case, strategies: Iterable[str], budgets: Sequence[int], beta: float, runs: int
) -> Iterator[Row]:
    """Every budget gets a plan of its own, as a user would ask for it."""
    action = Action.ADD_EDGES
    for budget in _within(budgets, latent_count(case.network, case.candidates)):
        plans = Plans(replace(case, budget=budget))
        for strategy in strategies:
            rng = case.rng("gain by budget", budget)
            before, gain, error = simulated_change(
                case, beta, action, plans.of(strategy, beta), runs, rng
            )
            yield case.row(
                beta,
                strategy=strategy,
                budget=budget,
                simulated_before=before,
                simulated_gain=gain,
                standard_error=error,
            )


def containment(
    case: Case, action: Action, budgets: Sequence[int], beta: float, runs: int
) -> Iterator[Row]:
    """A baseline ranks what it removes, so its longest plan starts with all the shorter ones."""
    known_seeds = int((case.dynamics(beta).seed == 1).sum())
    nodes, edges = case.network.number_of_nodes() - known_seeds, case.network.number_of_edges()
    budgets = _within(budgets, nodes if action is Action.REMOVE_NODES else edges)
    plans = {budget: Plans(replace(case, budget=budget), action=action) for budget in budgets}
    for budget in budgets:
        for name, strategy in REMOVING.items():
            planned = plans[budgets[-1] if strategy.plans_on == "structure" else budget]
            removed = [plan[:budget] for plan in planned.of(name, beta)]
            rng = case.rng("containment", action.noun, budget)
            before, change, error = simulated_change(case, beta, action, removed, runs, rng)
            yield case.row(
                beta,
                removing=f"{action.noun}s",
                strategy=name,
                budget=budget,
                simulated_before=before,
                simulated_after=before + change,
                share_prevented=abs(change) / before if before else None,
                standard_error=error / before if before else None,
            )


def _within(budgets: Sequence[int], available: int) -> list[int]:
    return sorted({min(budget, available) for budget in budgets})

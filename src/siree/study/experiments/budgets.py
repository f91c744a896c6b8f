"""What small budgets achieve in simulation, as the seeds become fewer."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.base import Action
from siree.planning.strategies.registry import strategies_for
from siree.study.case import Case, Row
from siree.study.experiments.plans import Plans
from siree.study.experiments.simulated_gains import SimulatedChange, simulated_changes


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
    for row, change in _curves(case, ADD_EDGES, strategies, budgets, beta, runs):
        yield row | {"simulated_gain": change.mean, "standard_error": change.standard_error}


def containment(
    case: Case, action: Action, budgets: Sequence[int], beta: float, runs: int
) -> Iterator[Row]:
    case = replace(case, candidates=None)  # they are edges to add
    for row, change in _curves(case, action, strategies_for(action), budgets, beta, runs):
        outbreak = change.before or math.nan
        yield row | {
            "simulated_after": change.before + change.mean,
            "share_prevented": abs(change.mean) / outbreak,
            "standard_error": change.standard_error / outbreak,
        }


def _curves(
    case: Case,
    action: Action,
    strategies: Iterable[str],
    budgets: Sequence[int],
    beta: float,
    runs: int,
) -> Iterator[tuple[Row, SimulatedChange]]:
    """A strategy puts its best items first, so its plan for the largest budget serves them all."""
    if case.candidates is None:
        allowed = action.count_possible(case.network, case.dynamics(beta))
    else:
        allowed = len(case.candidates)
    budgets = sorted({min(budget, allowed) for budget in budgets})
    plans = Plans(case, action=action, budget=budgets[-1])
    for strategy in strategies:
        rng = case.rng("budgets", action.name.replace("-", " "), strategy)
        changes = simulated_changes(plans, strategy, beta, budgets, runs, rng)
        for budget, change in zip(budgets, changes, strict=True):
            row = case.row(beta, strategy=strategy, budget=budget, simulated_before=change.before)
            yield row, change

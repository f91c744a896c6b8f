import numpy as np
import pytest

from helpers.graphs import heavy_tailed, prepare
from helpers.planning import task_of
from siree.core.network import degrees
from siree.planning.actions.catalogue import ACTIONS
from siree.planning.actions.choose_seeds import CHOOSE_SEEDS
from siree.planning.objective import Objective, Prices
from siree.planning.strategies.registry import strategies_for

BASELINES = [
    pytest.param(action, strategy, id=f"{action.name} {name}")
    for action in ACTIONS.values()
    for name, strategy in strategies_for(action).items()
    if not strategy.heeds_objective
]


def priced(problem, action, budget, prices):
    items = action.possible_items(*problem)
    objective = Objective(budget, prices=Prices(problem[0], action.kind, items, prices(items)))
    return task_of(*problem, objective, items, action=action, effort=0)


@pytest.mark.parametrize(("action", "strategy"), BASELINES)
def test_a_baseline_spends_until_it_can_afford_nothing_more(action, strategy):
    rng, problem = np.random.default_rng(0), prepare(heavy_tailed(20), seed_fraction=0.1)
    task = priced(problem, action, 10, lambda items: rng.uniform(1, 12, len(items)))
    plan = strategy(task)
    others = task.allowed[~action.kind.among(task.network, task.allowed, plan)]
    assert len(others) + len(plan) == len(task.allowed)
    left = 10 - task.objective.cost_of(plan).sum()
    assert 0 <= left < task.objective.cost_of(others).min()


def test_a_baseline_keeps_its_order_and_passes_over_what_is_too_dear():
    problem = prepare(heavy_tailed(60))
    order = np.argsort(-degrees(problem[0]), kind="stable")
    prices = np.full(60, 5.0)
    prices[order[[0, 1, 40, 50]]] = 11, 6, 4, 0
    plan = strategies_for(CHOOSE_SEEDS)["degree"](
        priced(problem, CHOOSE_SEEDS, 10, lambda _: prices)
    )
    assert plan.tolist() == order[[1, 40, 50]].tolist()

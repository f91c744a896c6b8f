from dataclasses import replace

import pytest

from helpers.graphs import grid
from helpers.planning import task_of
from siree import ConvergenceError
from siree.planning.proposals import by_equations
from siree.planning.settings import NewEdges
from siree.planning.strategies.registry import ADDING
from siree.planning.task import CachedPlan
from siree.theory.work_limit import WorkLimit


def work(strategy, task):
    ADDING[strategy](task)
    return task.work_limit.spent


@pytest.mark.parametrize("strategy", ["lei", "gradient", "exchange", "dp", "ecp"])
def test_a_strategy_stops_when_its_work_limit_is_reached(strategy):
    task = task_of(*grid(30), 10)
    short = WorkLimit(work(strategy, task) / 3)
    with pytest.raises(ConvergenceError, match="more work than is allowed"):
        work(strategy, replace(task, work_limit=short))
    assert short.spent < 1.5 * short.limit


def test_sampled_starts_from_known_plans_only_where_it_could_have_made_them(monkeypatch):
    def task(known):
        return task_of(*grid(12), 10, known=known)

    def starts(known, work):
        return [plan.tolist() for plan in by_equations.plans_by_equations(task(known), work)]

    monkeypatch.setattr(NewEdges, "EQUATIONS_SHARE", 1 / 8)
    known = {}
    for name in ("lei", "gradient", "dp", "ecp", "exchange"):
        known[name] = CachedPlan(ADDING[name](own := task(known)), own.work_limit.spent)
    whole = sum(each.work for each in known.values()) * 8 / 10  # the share is for each edge
    works = [0.001 * whole, 0.05 * whole, whole - 1, whole + 1]
    alone = [starts({}, work) for work in works]
    assert alone == [[], *([known[name].plan.tolist()] for name in ("lei", "gradient", "exchange"))]
    monkeypatch.setattr(by_equations, "ADDING", {})  # so none can be made again
    assert [starts(known, work) for work in works] == alone

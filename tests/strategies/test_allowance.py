from dataclasses import replace

import pytest

from helpers.graphs import grid
from siree import ConvergenceError
from siree.strategies.registry import ADDING
from siree.strategies.task import Task
from siree.theory.allowance import Allowance


def work(strategy, task):
    ADDING[strategy](task)
    return task.allowance.spent


@pytest.mark.parametrize("strategy", ["lei", "gradient", "exchange", "dp", "ecp"])
def test_a_strategy_stops_when_its_allowance_is_spent(strategy):
    task = Task(*grid(30), 10)
    short = Allowance(work(strategy, task) / 3)
    with pytest.raises(ConvergenceError, match="more work than is allowed"):
        work(strategy, replace(task, allowance=short))
    assert short.spent < 1.5 * short.limit

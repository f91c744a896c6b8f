from dataclasses import replace

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers.graphs import any_problems, heavy_tailed, prepare
from helpers.planning import task_of
from siree.core.absent_edges import absent_count, absent_pairs
from siree.planning.strategies.registry import ADDING
from siree.theory.prevalence import prevalence


def reached(task, strategy):
    plan = ADDING[strategy](replace(task, rng=np.random.default_rng(0)))
    return prevalence(task.network, task.dynamics, plan)


@settings(max_examples=100)
@given(any_problems(16), st.booleans(), st.integers(0, 3))
def test_never_below_a_greedy_plan(problem, listed, effort):
    network, dynamics = problem
    allowed = absent_pairs(network)[:: 1 + listed]
    candidates = allowed if listed else None
    task = task_of(
        network, dynamics, min(4, absent_count(network, candidates)), candidates, effort=effort
    )
    plan = ADDING["exchange"](task)
    assert len(set(map(tuple, plan)) & set(map(tuple, allowed))) == task.most_items
    for greedy in ("lei", "dp", "ecp", "gradient"):
        assert prevalence(network, dynamics, plan) >= reached(task, greedy) - 1e-12


def test_more_effort_helps():
    task = task_of(*prepare(heavy_tailed(100), 0.1), 50)
    none, some, more = (reached(replace(task, effort=effort), "exchange") for effort in (0, 1, 6))
    assert none < some <= more

"""Plans with values and prices, against the best of all plans that the budget pays for."""

import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from helpers import plain, plain_plans
from helpers.graphs import LOOPS, any_problems, heavy_tailed, prepare
from helpers.planning import EDITS, task_of
from siree.core.values import Values
from siree.planning.knapsack import least_loss
from siree.planning.objective import Objective, Prices
from siree.planning.strategies.registry import strategies_for

ADD, CUT, VACCINATE = EDITS


def planned(problem, action, budget, items, prices, values=None, effort=1, **settings):
    values = None if values is None else Values(np.array(values, float), "points")
    prices = Prices(problem[0], action.kind, np.array(items), np.array(prices, float))
    objective = Objective(budget, values, prices)
    task = task_of(*problem, objective, prices.items, action=action, effort=effort, **settings)
    plan = strategies_for(action)["sampled"](task)
    assert objective.affords(plan)
    return plan


def star_of_stars(*leaves):
    """Node 0 is joined to nodes 1, 2 and so on, which have so many leaves of their own."""
    graph = nx.star_graph(len(leaves))
    for hub, count in enumerate(leaves, 1):
        for _ in range(count):
            graph.add_edge(hub, len(graph))
    return prepare(graph, 0.6, seeds=[0])


@pytest.mark.parametrize("action", EDITS)
def test_it_finds_the_optimum_of_a_tiny_graph(action):
    problem, rng = prepare(LOOPS, 0.3, recovery=0.6, seed_fraction=0.1), np.random.default_rng(0)
    items = plain_plans.items_of(*problem, action)
    values, prices = rng.pareto(1, len(LOOPS)), rng.uniform(1, 3, len(items))

    def size(plan):
        return plain.exact_probabilities(*plain_plans.carried_out(*problem, action, plan)) @ values

    sets = (list(s) for n in (1, 2, 3) for s in itertools.combinations(range(len(items)), n))
    before = size(items[:0])
    best = max(abs(size(items[s]) - before) for s in sets if prices[s].sum() <= 4)
    assert abs(size(planned(problem, action, 4, items, prices, values)) - before) > 0.99 * best


def test_one_dear_item_beats_a_bargain_that_would_leave_it_unaffordable():
    plan = planned(star_of_stars(3, 20), VACCINATE, 10, [1, 2], [1, 10])
    assert plan.tolist() == [2]


def test_several_cheap_items_beat_the_best_one_and_the_best_buy_comes_first():
    plan = planned(star_of_stars(12, 8, 8, 8), VACCINATE, 10, [1, 2, 3, 4], [10, 5, 2, 3])
    assert plan.tolist() == [3, 4, 2]


def test_values_turn_it_from_the_many_to_the_few_who_count():
    problem = star_of_stars(20, 1)
    values = np.arange(problem[0].number_of_nodes()) == 23
    assert planned(problem, CUT, 1, [(0, 1), (0, 2)], [1, 1], values).tolist() == [[0, 2]]


def test_it_links_to_a_node_that_is_many_steps_from_all_who_count():
    graph = nx.disjoint_union(heavy_tailed(300), nx.path_graph(6))
    graph.add_node(306)
    problem, values = prepare(graph, 0.8, seeds=[306]), np.arange(307) == 305
    items = [(node, 306) for node in range(301)]
    assert planned(problem, ADD, 1, items, np.ones(301), values).tolist() == [[300, 306]]


def test_a_free_item_is_taken_where_it_helps():
    graph = nx.disjoint_union(nx.star_graph(4), nx.path_graph(2))
    problem, items = prepare(graph, 0.5, seeds=[0]), [(0, 1), (0, 2), (0, 3), (5, 6)]
    assert planned(problem, CUT, 1, items, [1, 0, 2, 0]).tolist() == [[0, 2], [0, 1]]
    assert planned(problem, CUT, 0, items, [1, 0, 2, 0]).tolist() == [[0, 2]]


def test_free_items_that_stand_in_for_each_other_are_not_all_left_out():
    graph = nx.path_graph(4)
    graph.add_edge(0, 4)
    assert 1 in planned(prepare(graph, 1.0, seeds=[0]), VACCINATE, 0, [1, 2], [0, 0])


@pytest.mark.parametrize("action", EDITS)
@settings(max_examples=20)
@given(problem=any_problems(10), random=st.randoms(), effort=st.integers(0, 1))
def test_a_plan_holds_distinct_candidates_within_the_budget(action, problem, random, effort):
    items = plain_plans.items_of(*problem, action)
    assume(len(items))
    items = items[sorted(random.sample(range(len(items)), random.randint(1, len(items))))]
    prices = [random.choice([0, 0.1, 0.2, 1, 7.5]) for _ in items]
    values = [1] + [random.choice([0, 0.5, 40]) for _ in problem[0].labels[1:]]
    budget = random.choice([0, 0.3, 1, 8, 1000])
    plan = planned(problem, action, budget, items, prices, values, effort)
    assert len(action.kind.union(problem[0], [plan])) == len(plan)
    assert action.kind.among(problem[0], plan, items).all()


def test_pruning_gives_up_a_poor_buy_rather_than_a_dear_item_to_save_a_trifle():
    worth, prices = np.array([10.0, 2, 3]), np.array([10.0, 1, 1])
    assert least_loss(worth, prices, excess=0.5).tolist() == [1]
    assert least_loss(worth, prices, excess=5).tolist() == [0]
    assert least_loss(np.array([1, np.nan, 1, 2]), np.ones(4), excess=2).tolist() == [2, 0]

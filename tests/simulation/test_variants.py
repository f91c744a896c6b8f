"""Values, a count of seeds, and plans that do not contain each other."""

import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers import plain, plain_plans
from helpers.chance import RARELY, assert_counts_fit, assert_distributed_as
from helpers.graphs import prepare, rich_problems
from helpers.planning import EDITS, by_both_simulators
from siree.core.values import Values
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.planning.judging import judge
from siree.simulation.process import lay_out
from siree.simulation.selection import process_of


@settings(max_examples=15)
@given(rich_problems(5), st.sampled_from(EDITS), st.randoms())
def test_unrelated_plans_each_match_enumeration(problem, action, random):
    items = plain_plans.items_of(*problem, action)
    plans = [items[random.sample(range(len(items)), min(k, len(items)))] for k in (2, 1, 2, 0)]
    found = judge(*problem, action, plans, 20_000, np.random.default_rng(0), count_hits=True)
    for plan, sizes, hits in zip(plans, found.sizes, found.hits, strict=True):
        after = plain_plans.carried_out(*problem, action, plan)
        assert_distributed_as(sizes, plain.exact_sizes(*after), RARELY / 200)
        assert hits.sum() == sizes.sum()


@settings(max_examples=15)
@given(rich_problems(5), st.lists(st.floats(0, 1e12), min_size=5, max_size=5))
def test_a_size_is_the_sum_of_the_values_reached(problem, amounts):
    values = Values(np.array([1.0, *amounts][: problem[0].number_of_nodes()]), "worth")
    assert values.fixed_point_total < 2**32
    assert values.fixed_point / values.scale == pytest.approx(
        values.by_node, abs=values.total / 1e9
    )
    for sizes, hits in by_both_simulators(lay_out(*problem, values), 1000):
        assert sizes.sum() == hits @ values.fixed_point


@pytest.mark.parametrize("count", [1, 2, 4])
def test_a_count_of_seeds_is_an_even_mixture_of_all_such_sets(count):
    graph, runs = nx.lollipop_graph(3, 2), 40_000
    sets = [set(seeds) - {3} for seeds in itertools.combinations(graph, count)]
    each = [prepare(graph, 0.3, seeds=seeds, immune=[3]) for seeds in sets if seeds]
    chances = sum(plain.exact_probabilities(*problem) for problem in each) / len(sets)
    process = process_of(*prepare(graph, 0.3, seed_count=count, immune=[3]))
    for _, hits in by_both_simulators(process.arcs, runs):
        assert_counts_fit(hits, runs, chances, RARELY / 6)
    course = process.time_course(None, runs, np.random.default_rng(0))
    assert course.shares["infected"][0] == pytest.approx(count * 4 / 25, abs=0.003)
    assert course.shares["recovered"][-1] == pytest.approx(chances.mean(), abs=0.005)


def test_there_are_exactly_so_many_seeds_and_a_removed_one_starts_nothing():
    problem, plans = prepare(nx.empty_graph(10), 0.3, seed_count=3), [np.arange(0), np.arange(5)]
    before, after = judge(*problem, REMOVE_NODES, plans, 20_000, np.random.default_rng(0)).sizes
    assert (before == 3).all()
    assert after.mean() == pytest.approx(1.5, abs=0.03)

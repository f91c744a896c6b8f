from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from helpers import plain
from helpers.graphs import LOOPS, any_problems, dense, heavy_tailed, prepare
from helpers.planning import task_of
from siree.core.absent_edges import absent_count, absent_pairs, with_edges
from siree.planning.strategies.by_structure import weight_function
from siree.planning.strategies.registry import ADDING
from siree.theory.influence import Gradient, LocalInfluence


def fresh(kind):
    def scores(network, dynamics, _):
        state = kind(network, dynamics)
        return plain.edge_scores(network, state.weight, state.reached, state.value)

    return scores


def product_of(centrality):
    """`centrality` takes the weights by row, and is applied to the arcs in and to the arcs out."""

    def scores(network, _, weight):
        matrix = dense(network) * plain.on_every_arc(network, weight)
        return plain.edge_scores(network, weight, centrality(matrix.T), centrality(matrix))

    return scores


def eigenvector(matrix):
    return plain.centrality(matrix) if (matrix == matrix.T).all() else plain.long_walks(matrix)


BRUTE_FORCE = {
    "lei": lambda network, dynamics, _: plain.lei_scores(network, dynamics),
    "gradient": fresh(Gradient),
    "dp": product_of(lambda matrix: matrix.sum(axis=1)),
    "ecp": product_of(eigenvector),
}


def assert_each_pick_is_best(task, plan, score, rounding=0.0):
    assert len(plan) == task.most_items
    for step, (i, j) in enumerate(plan):
        network = with_edges(task.network, plan[:step])
        scores = score(network, task.dynamics, weight_function(task.network, task.dynamics))
        scores = plain.allowed_scores(network, scores, task.candidates)
        assert scores[i, j] >= scores.max() * (1 - 1e-6) - rounding


def has_own_rates(network, dynamics):
    latent = absent_pairs(network)
    return (dynamics.along(latent[~dynamics.immune[latent].any(1)]) != dynamics.transmission).any()


@pytest.mark.parametrize("strategy", BRUTE_FORCE)
@settings(max_examples=120)
@given(any_problems(14), st.booleans())
def test_each_pick_matches_brute_force(strategy, problem, listed):
    network, dynamics = problem
    # Only candidates that are listed may have a λ of their own.
    candidates = absent_pairs(network)[::2] if listed or has_own_rates(*problem) else None
    task = task_of(network, dynamics, min(5, absent_count(network, candidates)), candidates)
    assert_each_pick_is_best(task, ADDING[strategy](task), BRUTE_FORCE[strategy], 1e-12)


@pytest.mark.parametrize(("strategy", "kind"), [("lei", LocalInfluence), ("gradient", Gradient)])
@pytest.mark.parametrize(
    ("transmission", "fraction"), [(0.02, 0.05), (0.05, 1e-5), (0.2, 0.05), (0.9, 0.05)]
)
def test_picks_stay_exact_over_a_long_run(strategy, kind, transmission, fraction):
    task = task_of(*prepare(heavy_tailed(300), transmission, seed_fraction=fraction), 300)
    assert_each_pick_is_best(task, ADDING[strategy](task), fresh(kind))


@pytest.mark.parametrize("strategy", ["lei", "gradient", "dp", "ecp"])
def test_ties_go_to_the_first_pair(strategy):
    assert ADDING[strategy](task_of(*prepare(nx.cycle_graph(9)), 1)).tolist() == [[0, 2]]


@pytest.mark.parametrize("strategy", ADDING)
@pytest.mark.parametrize("graph", [LOOPS, nx.empty_graph(5)])
def test_the_whole_budget_completes_the_graph(strategy, graph):
    network, dynamics = prepare(graph)
    plan = ADDING[strategy](task_of(network, dynamics, absent_count(network)))
    assert sorted(plan.tolist()) == absent_pairs(network).tolist()


def test_random_edges_are_uniform():
    task = task_of(*prepare(LOOPS), 2)
    counts = Counter(tuple(pair) for _ in range(3000) for pair in ADDING["rd"](task).tolist())
    assert sorted(map(list, counts)) == absent_pairs(task.network).tolist()
    assert stats.chisquare(list(counts.values())).pvalue > 1e-4


def test_the_listed_strategies_are_the_real_ones():
    network, slow = prepare(heavy_tailed(40), 0.05)

    def plan(strategy, dynamics):
        return ADDING[strategy](task_of(network, dynamics, 5)).tolist()

    blind = [s for s in ADDING if plan(s, slow) == plan(s, replace(slow, transmission=0.6))]
    assert blind == [name for name, s in ADDING.items() if s.plans_on == "structure"]

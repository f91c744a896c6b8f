import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from helpers.graphs import any_problems, dense, prepare, weighted
from helpers.planning import task_of
from siree.planning.actions.choose_seeds import CHOOSE_SEEDS
from siree.planning.centrality.cores import core_numbers
from siree.planning.strategies.registry import SEEDING


def seeds(strategy, problem, budget):
    return SEEDING[strategy](task_of(*problem, budget, action=CHOOSE_SEEDS)).tolist()


@settings(max_examples=40)
@given(any_problems(20))
def test_core_numbers_match_their_definition(problem):
    matrix = dense(problem[0])
    inside, expected = np.ones(len(matrix), bool), np.zeros(len(matrix))
    for k in range(1, len(matrix)):
        while (inside & (matrix @ inside < k)).any():
            inside &= matrix @ inside >= k
        expected += inside
    assert core_numbers(problem[0]).tolist() == expected.tolist()


def test_only_arcs_out_count():
    rows = [(0, 1, 0.1), (0, 2, 0.1), (0, 4, 0.1), (3, 4, 0.9), (1, 4, 0.2), (2, 4, 0.2)]
    problem = weighted(rows, directed=True)
    assert (seeds("degree", problem, 1), seeds("strength", problem, 2)) == ([0], [3, 0])


def test_k_core_prefers_a_clique_to_a_hub():
    graph = nx.complete_graph(4)
    graph.add_edges_from((4, leaf) for leaf in range(5, 12))
    graph.add_edge(2, 4)
    assert seeds("degree", prepare(graph), 1) == [4]
    assert seeds("k-core", prepare(graph), 2) == [2, 0]


@pytest.mark.parametrize("strategy", ["degree", "strength", "k-core", "random"])
def test_neither_a_seed_nor_an_immune_node_is_chosen(strategy):
    problem = prepare(nx.complete_graph(5), seeds=[0], immune=[1])
    assert sorted(seeds(strategy, problem, 3)) == [2, 3, 4]

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from helpers.graphs import any_problems, heavy_tailed, prepare, weighted
from helpers.planning import task_of
from helpers.timed import timed_network
from siree.api.model import SIR
from siree.core.dynamics import Dynamics
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.planning.centrality.betweenness import betweenness
from siree.planning.strategies.registry import REMOVING


@settings(max_examples=40)
@given(any_problems(20))
def test_betweenness_matches_networkx(problem):
    network = problem[0]
    graph = nx.empty_graph(len(network.labels), nx.DiGraph if network.directed else nx.Graph)
    graph.add_edges_from(network.pairs.tolist())
    by_node, by_edge = betweenness(network, network.pairs, np.arange(len(graph)))
    ends = 1 if network.directed else 2  # from which each path is found
    nodes = nx.betweenness_centrality(graph, normalized=False)
    edges = nx.edge_betweenness_centrality(graph, normalized=False)
    assert by_node / ends == pytest.approx([nodes[node] for node in graph])
    assert by_edge / ends == pytest.approx([edges[i, j] for i, j in network.pairs])


@pytest.mark.parametrize(
    ("strategy", "score"),
    [("degree", nx.degree_centrality), ("betweenness", nx.betweenness_centrality)],
)
def test_each_removal_has_the_best_score_on_what_is_left(strategy, score):
    graph = heavy_tailed(60)
    for node in REMOVING[strategy](task_of(*prepare(graph), 8, action=REMOVE_NODES)):
        scores = score(graph)
        assert scores[node] == pytest.approx(max(scores.values()))
        graph.remove_node(node)


def test_strength_is_the_weighted_degree_of_what_is_left():
    graph, rng = heavy_tailed(60), np.random.default_rng(0)
    nx.set_edge_attributes(graph, {edge: rng.random() ** 4 for edge in graph.edges}, "weight")
    problem = weighted(list(graph.edges(data="weight")))
    for node in REMOVING["strength"](task_of(*problem, 8, action=REMOVE_NODES)):
        assert node == max(graph, key=lambda each: graph.degree(each, "weight"))
        graph.remove_node(node)


@pytest.mark.parametrize("action", [REMOVE_EDGES, REMOVE_NODES])
def test_without_weights_strength_is_degree(action):
    task = task_of(*prepare(heavy_tailed(60)), 8, action=action)
    assert REMOVING["strength"](task).tolist() == REMOVING["degree"](task).tolist()


def test_strength_counts_timed_contacts():
    star = [(0, 0, 1), (0, 0, 2), (0, 0, 3)]
    network = timed_network([*star, *((time, 3, 4) for time in range(5))])
    dynamics = Dynamics.of(SIR(transmission=0.1, infectious_period=2), network)
    task = task_of(network, dynamics, 1, action=REMOVE_NODES)
    assert (REMOVING["degree"](task), REMOVING["strength"](task)) == ([0], [3])
    assert REMOVE_NODES.baselines(task.process) == ("strength", "betweenness", "random")


# The seed is 0. Its edges to 2 and 3 are equal, but 3 leads on to more.
FAN = [(0, 1, 0.9), (0, 2, 0.5), (0, 3, 0.5), (0, 4, 0.1), (3, 5, 1), (3, 6, 0.2), (5, 7, 1)]


def test_ring_takes_the_strongest_first_and_ends_with_the_last():
    problem = weighted(FAN, seeds=[0])
    edges = task_of(*problem, 6, action=REMOVE_EDGES)
    assert REMOVING["ring"](edges).tolist() == [[0, 1], [0, 3], [0, 2], [0, 4]]
    assert REMOVING["ring"](task_of(*problem, 6, action=REMOVE_NODES)).tolist() == [1, 3, 2, 4]
    assert REMOVE_EDGES.baselines(edges.process)[:2] == ("ring", "strength")


def test_ring_moves_outward_through_a_gap_in_the_candidates():
    task = task_of(*weighted(FAN, seeds=[0]), 3, np.array([4, 5, 6, 7]), action=REMOVE_NODES)
    assert REMOVING["ring"](task).tolist() == [4, 5, 6]


def test_ring_ignores_arcs_that_carry_nothing_from_a_seed():
    rows = [(1, 0, 1), (0, 2, 1), (0, 3, 1), (0, 4, 0.1)]
    problem = weighted(rows, directed=True, seeds=[0, 2], immune=[3])
    assert REMOVING["ring"](task_of(*problem, 3, action=REMOVE_EDGES)).tolist() == [[0, 4]]


def test_with_random_seeds_ring_takes_the_most_exposed_nodes():
    task = task_of(*weighted(FAN, seed_fraction=0.1), 2, action=REMOVE_NODES)
    assert REMOVING["ring"](task).tolist() == [0, 5]

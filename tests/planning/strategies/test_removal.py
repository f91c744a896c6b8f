import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from helpers.graphs import any_problems, heavy_tailed, prepare
from helpers.planning import task_of
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.planning.strategies.betweenness import betweenness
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

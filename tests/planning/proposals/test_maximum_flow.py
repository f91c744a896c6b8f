import itertools

import networkx as nx
import numpy as np
import pytest

from siree.planning.proposals.maximum_flow import SINK, SOURCE, FlowNetwork


def separates(arcs, held):
    graph = nx.empty_graph(2, nx.DiGraph)
    graph.add_edges_from(arcs[~held].tolist())
    return not nx.has_path(graph, SOURCE, SINK)


@pytest.mark.parametrize("seed", range(30))
def test_no_cut_is_smaller_however_far_the_capacities_range(seed):
    rng, nodes = np.random.default_rng(seed), 9
    arcs = rng.integers(nodes, size=(rng.integers(5, 50), 2))  # with loops and repeats
    network = FlowNetwork(nodes, *arcs.T)
    sides = np.array([(1, 0, *rest) for rest in itertools.product((0, 1), repeat=nodes - 2)])
    cuts = sides[:, arcs[:, 0]] > sides[:, arcs[:, 1]]
    for capacity in (10 ** rng.uniform(-6, 6, len(arcs)), rng.integers(3, size=len(arcs))):
        held = network.minimum_cut(capacity)
        assert separates(arcs, held)
        assert held @ capacity == pytest.approx((cuts @ capacity).min())


@pytest.mark.parametrize("seed", range(5))
def test_the_cut_equals_the_flow_of_networkx(seed):
    rng = np.random.default_rng(seed)
    graph = nx.DiGraph(nx.convert_node_labels_to_integers(nx.grid_2d_graph(15, 15), 2))
    nx.set_edge_attributes(graph, {arc: rng.integers(20, 99) for arc in graph.edges}, "capacity")
    graph.add_edges_from(((node, SINK) for node in range(2, 227)), capacity=1 + seed)
    graph.add_edges_from(((SOURCE, node) for node in range(110, 114)), capacity=10**6)
    rows = np.array(list(graph.edges(data="capacity")))
    held = FlowNetwork(227, rows[:, 0], rows[:, 1]).minimum_cut(rows[:, 2])
    assert separates(rows[:, :2], held)
    assert held @ rows[:, 2] == nx.maximum_flow_value(graph, SOURCE, SINK)

"""Small networks and models, fixed and random."""

import networkx as nx
import numpy as np
from hypothesis import strategies as st

from siree.convert import from_networkx
from siree.dynamics import Dynamics
from siree.model import SIR

LOOPS = nx.Graph([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (2, 5), (3, 4), (4, 5)])


def prepare(graph, transmission=0.2, **model):
    network = from_networkx(graph)
    return network, Dynamics.of(SIR(transmission=transmission, **model), network)


def heavy_tailed(nodes, seed=0):
    return nx.barabasi_albert_graph(nodes, 2, seed=seed)


@st.composite
def graphs(draw, max_nodes=30):
    """Sparse or dense, often disconnected, and sometimes with a hub."""
    nodes, seed = draw(st.integers(2, max_nodes)), draw(st.integers(0, 10**6))
    mean_degree = draw(st.sampled_from([1, 2, 3, 6]))
    graph = nx.gnm_random_graph(nodes, nodes * mean_degree // 2, seed=seed)
    if draw(st.booleans()):
        graph.add_edges_from((0, node) for node in range(1, nodes, draw(st.integers(1, 2))))
    return graph


@st.composite
def problems(draw, max_nodes=30, graphs=graphs):
    graph = draw(graphs(max_nodes))
    transmission = draw(st.sampled_from([0.0, 1.0]) | st.floats(0.01, 0.99))
    recovery = draw(st.just(1.0) | st.floats(0.1, 1))
    if draw(st.booleans()):
        seeding = {"seeds": draw(st.lists(st.sampled_from(list(graph)), min_size=1, max_size=3))}
    else:
        seeding = {"seed_fraction": draw(st.sampled_from([1e-3, 0.05, 0.3, 1.0]))}
    return prepare(graph, transmission, recovery=recovery, **seeding)


def dense(network):
    matrix = np.zeros((network.number_of_nodes(),) * 2)
    matrix[tuple(network.pairs.T)] = 1
    return matrix + matrix.T

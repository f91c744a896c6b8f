"""Small networks and models, fixed and random."""

from dataclasses import replace

import networkx as nx
import numpy as np
from hypothesis import strategies as st

from siree.api.model import SIR
from siree.core.absent_edges import absent_pairs
from siree.core.dynamics import Dynamics
from siree.core.network import arcs_of, edge_keys, simple_network
from siree.files.convert import from_networkx

LOOPS = nx.Graph([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (2, 5), (3, 4), (4, 5)])


def prepare(graph, transmission=0.2, **model):
    network = from_networkx(graph)
    return network, Dynamics.of(SIR(transmission=transmission, **model), network)


def grid(side, transmission=0.2):
    """With a seed in the middle. The default rates put it at the equations' threshold."""
    return prepare(nx.grid_2d_graph(side, side), transmission, seeds=[(side // 2, side // 2)])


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


def trees(max_nodes):
    return st.builds(nx.random_labeled_tree, st.integers(2, max_nodes), seed=st.integers(0, 999))


@st.composite
def problems(draw, max_nodes=30, graphs=graphs):
    graph = draw(graphs(max_nodes))
    transmission = draw(st.sampled_from([0.0, 1.0]) | st.floats(0.01, 0.99))
    recovery = draw(st.just(1.0) | st.floats(0.1, 1))
    if draw(st.booleans()):
        nodes = st.sampled_from(list(graph))
        seeding = {"seeds": draw(st.lists(nodes, min_size=1, max_size=3, unique=True))}
    else:
        seeding = {"seed_fraction": draw(st.sampled_from([1e-3, 0.05, 0.3, 1.0]))}
    return prepare(graph, transmission, recovery=recovery, **seeding)


@st.composite
def rich_problems(draw, max_nodes=30, graphs=graphs):
    """Any mixture of direction, a λ for each arc, a γ for each node, seed chances and immunity.

    Some latent edges have a λ of their own too. At least one node can be a seed.
    """
    network, dynamics = draw(problems(max_nodes, graphs))
    rng, nodes = np.random.default_rng(draw(st.integers(0, 10**6))), network.number_of_nodes()
    usually = st.sampled_from([True, True, False])

    def chances(count, *extremes):
        extreme = rng.random(count) < 0.2
        return np.where(extreme, rng.choice(extremes, count), rng.uniform(0.1, 0.9, count))

    if draw(usually):
        arcs = arcs_of(network, network.pairs)
        kept = rng.random(len(arcs)) < draw(st.sampled_from([0.5, 0.8]))
        network = simple_network(network.labels, arcs[kept], directed=True)
    if draw(usually):
        weights = chances(network.number_of_edges(), 0.0, 1.0)
        network = replace(network, weighting="probability", weights=weights)
        dynamics = dynamics.with_weights(network, network.pairs, weights)
        if draw(st.booleans()):
            latent = absent_pairs(network)
            latent = latent[rng.random(len(latent)) < 0.7]
            dynamics = dynamics.with_weights(network, latent, chances(len(latent), 0.0, 1.0))
    if draw(usually):
        dynamics = replace(dynamics, recovery=chances(nodes, 1.0))
    if draw(st.booleans()):
        dynamics = replace(dynamics, seed=np.maximum(chances(nodes, 1.0) - 0.5, dynamics.seed))
    if draw(st.booleans()):
        immune = rng.random(nodes) < 0.25
        immune[dynamics.seed.argmax()] = False
        dynamics = replace(dynamics, immune=immune, seed=np.where(immune, 0.0, dynamics.seed))
    return network, dynamics


def any_problems(max_nodes=30, graphs=graphs):
    return problems(max_nodes, graphs) | rich_problems(max_nodes, graphs)


def dense(network):
    """The adjacency matrix, by source and target."""
    matrix = np.zeros((network.number_of_nodes(),) * 2)
    matrix[tuple(arcs_of(network, network.pairs).T)] = 1
    return matrix


def weighted(rows, weighting="probability", directed=False, **model):
    """From rows (node, node, weight), whose nodes are 0, 1, 2 and so on."""
    rows = np.array(rows, float)
    ends = rows[:, :2].astype(np.int64)
    network = simple_network(range(ends.max() + 1), ends, directed=directed)
    weights = rows[np.argsort(edge_keys(network, ends)), 2]
    network = replace(network, weighting=weighting, weights=weights)
    return network, Dynamics.of(SIR(transmission=0.2, **model), network)

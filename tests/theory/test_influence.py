from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers.graphs import graphs, prepare
from siree.theory.fixed_point import FixedPoint
from siree.theory.influence import Gradient


@settings(max_examples=50)
@given(graphs(15), st.floats(0.02, 1), st.floats(0.2, 1), st.sampled_from([0.02, 0.3]))
def test_the_gradient_matches_finite_differences(graph, transmission, recovery, fraction):
    network, dynamics = prepare(graph, transmission, recovery=recovery, seed_fraction=fraction)

    def spared(node, step):
        seed = dynamics.seed.copy()
        seed[node] = 1 - (1 - seed[node]) * np.exp(step)
        return FixedPoint(network, replace(dynamics, seed=seed), tolerance=0.0).susceptible.sum()

    step = 1e-5
    slope = np.array([(spared(i, step) - spared(i, -step)) / (2 * step) for i in graph])
    expected = slope * transmission / (1 - (1 - transmission) * (1 - recovery))
    assert Gradient(network, dynamics).value == pytest.approx(expected, rel=1e-5, abs=1e-8)


def test_the_gradient_with_a_known_seed_on_a_path():
    state = Gradient(*prepare(nx.path_graph(3), 0.5, recovery=1, seeds=[0]))
    # Node 1 is spared half the time and then passes on to node 2 with T; node 2 likewise back.
    assert state.value == pytest.approx([0, 0.5 * 0.5 * 1.5, 0.5 * (0.75 + 0.5 * 0.5)])


def test_nothing_is_left_to_gain_on_loops_at_certain_transmission():
    assert Gradient(*prepare(nx.wheel_graph(8), 1)).value == pytest.approx(0, abs=1e-12)


def test_an_unreached_component_is_worth_at_most_its_size():
    graph = nx.disjoint_union(nx.path_graph(2), nx.complete_graph(8))
    state = Gradient(*prepare(graph, 0.9, recovery=1, seeds=[0]))
    assert state.value[2:] == pytest.approx(0.9 * 8)

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from helpers import plain
from helpers.graphs import any_problems, prepare
from siree.theory.fixed_point import FixedPoint
from siree.theory.influence import Gradient


@settings(max_examples=120)
@given(any_problems(12))
def test_the_gradient_matches_finite_differences(problem):
    network, dynamics = problem
    # Room for a step both ways, and no part without a seed, where the slope can be infinite.
    dynamics = replace(dynamics, seed=dynamics.seed.clip(0.02, 0.9) * ~dynamics.immune)

    def spared(node, step):
        seed = dynamics.seed.copy()
        seed[node] = 1 - (1 - seed[node]) * np.exp(step)
        return FixedPoint(network, replace(dynamics, seed=seed), tolerance=0.0).susceptible.sum()

    step, slope = 1e-5, np.zeros(len(dynamics.seed))
    for node in np.flatnonzero(~dynamics.immune):
        slope[node] = (spared(node, step) - spared(node, -step)) / (2 * step)
    state = Gradient(network, dynamics)
    expected = plain.on_every_arc(network, dynamics.transmissibility) * slope
    found = plain.on_every_arc(network, state.weight) * state.value
    assert found == pytest.approx(expected, rel=1e-5, abs=1e-8)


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

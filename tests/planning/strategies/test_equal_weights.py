"""A plain network, written out as arcs or with weights, is still the same network."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from helpers.graphs import problems
from helpers.planning import task_of
from siree.core.absent_edges import absent_count
from siree.core.network import arcs_of, simple_network
from siree.planning.strategies.registry import ADDING
from siree.theory.course import time_course
from siree.theory.influence import Gradient, LocalInfluence


def weighted(network, dynamics):
    weights = np.full(network.number_of_edges(), dynamics.transmission)
    network = replace(network, weighting="probability", weights=weights)
    return network, dynamics.with_weights(network, network.pairs, weights)


@given(problems())
def test_both_arcs_with_equal_weights_give_the_plain_state(problem):
    network, dynamics = problem
    arcs = simple_network(network.labels, arcs_of(network, network.pairs), directed=True)
    written_out = weighted(arcs, dynamics)
    for kind in (LocalInfluence, Gradient):
        expected, found = kind(*problem), kind(*written_out)
        assert found.reached == pytest.approx(expected.reached, abs=1e-11)
        assert found.value == pytest.approx(expected.value, rel=1e-8, abs=1e-10)
    expected, found = (time_course(*each) for each in (problem, written_out))
    assert found == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("strategy", ["lei", "gradient", "exchange", "dp", "ecp", "rd"])
@settings(max_examples=40)
@given(problems(16).filter(lambda problem: problem[1].transmission > 0))
def test_equal_weights_give_the_plain_plan(strategy, problem):
    budget = min(4, absent_count(problem[0]))
    expected, found = (
        ADDING[strategy](task_of(*each, budget)) for each in (problem, weighted(*problem))
    )
    assert found.tolist() == expected.tolist()

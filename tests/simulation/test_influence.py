from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from helpers.graphs import any_problems, prepare
from helpers.plain import exact_outcomes
from siree.core.progress import silent
from siree.core.values import Values
from siree.simulation import every_seed
from siree.simulation.influence import sizes_from_each_node
from siree.simulation.selection import process_of


def without_seeds(network, dynamics, values=None):
    return process_of(network, replace(dynamics, seed=np.zeros_like(dynamics.seed)), values)


@settings(max_examples=60)
@given(any_problems(max_nodes=60))
def test_each_run_is_the_reach_along_its_live_arcs(problem):
    nodes = problem[0].number_of_nodes()
    worth = np.arange(nodes) % 4 + 0.0
    arcs, runs = without_seeds(*problem, Values(worth, "worth")).arcs, 67
    others = []
    for live, count in every_seed._shares(arcs, runs, np.random.default_rng(0)):
        for run in range(count):
            slots = np.flatnonzero(live >> np.uint64(run) & np.uint64(1))
            graph = nx.empty_graph(nodes, nx.DiGraph)
            graph.add_edges_from(zip(arcs.source[slots], arcs.target[slots], strict=True))
            others.append([worth[list(nx.descendants(graph, n))].sum() for n in range(nodes)])
    others = np.array(others)
    expected = [part.sum(axis=0) for part in (others[::2], others[1::2], others**2)]
    tally = every_seed.tally_every_seed(arcs, runs, np.random.default_rng(0), 1, silent)
    np.testing.assert_array_equal(tally, expected)


@pytest.mark.parametrize("fast", [True, False], ids=["shared samples", "variants"])
@settings(max_examples=15)
@given(any_problems(max_nodes=5))
def test_means_and_errors_match_exact_calculation(fast, problem):
    (network, dynamics), runs = problem, 20_000
    nodes = network.number_of_nodes()
    worth = np.arange(nodes) + 1.0
    process = without_seeds(network, dynamics, Values(worth, "worth"))
    process.is_own_guide = fast
    found = sizes_from_each_node(process, runs, np.random.default_rng(0), 1, silent)
    for node in range(nodes):
        alone = replace(dynamics, seed=np.eye(nodes)[node] * ~dynamics.immune)
        outcomes = exact_outcomes(network, alone)
        sizes, chances = np.array(list(outcomes)) @ worth, np.array(list(outcomes.values()))
        mean = chances @ sizes
        error = np.sqrt(chances @ (sizes - mean) ** 2 / runs)
        one_run = worth.sum() / runs  # all that a very rare outcome can be known to
        assert found.mean[node] == pytest.approx(mean, abs=4.5 * error + one_run)
        assert found.standard_error[node] == pytest.approx(error, rel=0.1, abs=one_run)


@pytest.mark.parametrize("fast", [True, False], ids=["shared samples", "variants"])
def test_threads_change_nothing_and_progress_reaches_the_end(fast):
    process = without_seeds(*prepare(nx.barabasi_albert_graph(600, 2, seed=0), 0.05))
    process.is_own_guide, calls = fast, []
    one, three = (
        sizes_from_each_node(process, 601, np.random.default_rng(0), n, lambda *c: calls.append(c))
        for n in (1, 3)
    )
    np.testing.assert_equal(one, three)
    assert calls[-1] == max(calls) == (calls[0][1],) * 2
    assert (one.mean >= 1).all()
    np.testing.assert_allclose([301, 300] @ one.halves / 601, one.mean)

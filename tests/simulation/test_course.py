import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from helpers.chance import RARELY, assert_counts_fit
from helpers.graphs import heavy_tailed, prepare, rich_problems
from siree.core.errors import InputError
from siree.core.network import arcs_of
from siree.simulation.course import time_course
from siree.simulation.process import lay_out


def plain_course(network, dynamics, runs, steps):
    """The share of nodes in S, I and R at each step of each run, by the model's own words."""
    rng, arcs = np.random.default_rng(1), arcs_of(network, network.pairs)
    state = (rng.random((runs, network.number_of_nodes())) < dynamics.seed).astype(int)
    for _ in range(steps):
        yield np.stack([(state == kind).mean(axis=1) for kind in range(3)])
        infected = state == 1
        for (source, target), chance in zip(arcs, dynamics.along(arcs), strict=True):
            caught = infected[:, source] & (state[:, target] == 0) & (rng.random(runs) < chance)
            state[caught, target] = 1
        state[infected & (rng.random(state.shape) < dynamics.recovery)] = 2


@settings(max_examples=25)
@given(rich_problems(8))
def test_matches_the_plain_twin(problem):
    runs = 5000
    course = time_course(
        lay_out(*problem), 20 * runs + 1, np.random.default_rng(0), max_steps=10_000
    )
    assert course[-1, 1] == 0 and np.allclose(course.sum(axis=1), 1)
    for ours, shares in zip(course, plain_course(*problem, runs, 8), strict=False):
        error = shares.std(axis=1) / runs**0.5
        assert (abs(ours - shares.mean(axis=1)) <= 6 * error + 15 / runs).all()


def test_a_lone_seed_recovers_geometrically():
    problem = prepare(nx.empty_graph(1), recovery=0.002, seeds=[0])
    course = time_course(lay_out(*problem), 2000, np.random.default_rng(0), max_steps=100_000)
    ill = np.rint(course[:, 1] * 2000)
    assert_counts_fit(ill, 2000, 0.998 ** np.arange(len(ill)), RARELY)


def test_one_seed_gives_one_course_on_any_threads():
    problem = prepare(heavy_tailed(200))
    one, two = (
        time_course(
            lay_out(*problem), 3000, np.random.default_rng(0), max_steps=1000, threads=threads
        )
        for threads in (1, 3)
    )
    assert np.array_equal(one, two)


@pytest.mark.parametrize("recovery", [1e-9, 1])
def test_a_course_that_is_too_long_is_refused(recovery):
    problem = prepare(nx.path_graph(2000), 1, recovery=recovery, seeds=[0])
    with pytest.raises(InputError, match="more than 1,000 steps"):
        time_course(lay_out(*problem), 10, np.random.default_rng(0), max_steps=1000)

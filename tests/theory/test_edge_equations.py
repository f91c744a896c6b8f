import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from helpers.graphs import any_problems, prepare
from siree.theory.edge_equations import EdgeEquations


@given(any_problems(12))
def test_the_time_course_conserves_nodes_and_runs_one_way(problem):
    network, dynamics = problem
    susceptible, infected, recovered = EdgeEquations(network, dynamics).time_course().T
    assert susceptible + infected + recovered == pytest.approx(1, abs=1e-12)
    assert infected[0] == pytest.approx(dynamics.seed.mean())
    assert (np.diff(recovered) >= dynamics.recovery.min() * infected[:-1] - 1e-12).all()
    assert (np.diff(recovered) <= dynamics.recovery.max() * infected[:-1] + 1e-12).all()
    assert (np.diff(susceptible) <= 1e-12).all()
    assert infected[-1] < 1e-13


def test_first_steps_on_one_edge_worked_by_hand():
    course = EdgeEquations(*prepare(nx.path_graph(2), 0.3, recovery=0.4, seeds=[0])).time_course()
    # The other node escapes the first try, then either the seed has recovered or it fails again.
    assert course[:3, 0] * 2 == pytest.approx([1, 0.7, 0.7 * (0.4 + 0.6 * 0.7)])
    assert course[1, 1] * 2 == pytest.approx(0.6 + 0.3)


def test_an_outbreak_from_rare_seeds_ends():
    problem = prepare(nx.cycle_graph(10), 0.53, recovery=0.77, seed_fraction=1e-3)
    assert len(EdgeEquations(*problem).time_course()) < 200

import networkx as nx
import pytest
from hypothesis import given, settings

from helpers.graphs import any_problems, grid, prepare
from siree import ConvergenceError
from siree.theory import course
from siree.theory.course import time_course
from siree.theory.edge_equations import EdgeEquations


def assert_matches_the_nine_equations(problem):
    found, expected = time_course(*problem), EdgeEquations(*problem).time_course()
    assert abs(len(found) - len(expected)) <= 1  # rounding may decide the last step
    steps = min(len(found), len(expected))
    assert found[:steps] == pytest.approx(expected[:steps], rel=1e-9, abs=1e-13)


@settings(max_examples=150)
@given(any_problems())
def test_matches_the_nine_equations(problem):
    assert_matches_the_nine_equations(problem)


@pytest.mark.parametrize("transmission", [0.01, 0.9, 1])
@pytest.mark.parametrize(
    "seeding", [{"seed_fraction": 0.5}, {"seed_fraction": 1e-12}, {"seeds": [1]}]
)
def test_a_hub_whose_product_underflows(transmission, seeding):
    assert_matches_the_nine_equations(prepare(nx.wheel_graph(2000), transmission, **seeding))


def test_the_step_limit_is_reported(monkeypatch):
    monkeypatch.setattr(course, "MAX_STEPS", 100)
    with pytest.raises(ConvergenceError, match="100 steps"):
        time_course(*grid(20))


@pytest.mark.parametrize("recovery", [1e-9, 1e-4])
def test_an_endless_course_is_refused_before_its_first_step(recovery, monkeypatch):
    monkeypatch.setattr(course, "_step", None)
    with pytest.raises(ConvergenceError, match="raise the recovery"):
        time_course(*prepare(nx.path_graph(5), recovery=recovery))

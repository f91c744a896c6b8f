import pytest
from hypothesis import given, settings

from helpers.graphs import any_problems, heavy_tailed, prepare
from siree.core.absent_edges import absent_pairs, with_edges
from siree.theory import exhaustive
from siree.theory.exhaustive import exhaustive_gains
from siree.theory.fixed_point import FixedPoint


def one_by_one(network, dynamics, pairs):
    def spared(edges):
        return FixedPoint(with_edges(network, edges), dynamics, tolerance=0.0).susceptible.mean()

    return [spared(pairs[:0]) - spared(pair[None]) for pair in pairs]


@settings(max_examples=100)
@given(any_problems(12))
def test_matches_solving_for_each_edge(problem):
    pairs = absent_pairs(problem[0])
    expected = one_by_one(*problem, pairs)
    assert exhaustive_gains(*problem, pairs) == pytest.approx(expected, rel=1e-7, abs=1e-13)


def test_tiny_gains_keep_their_digits():
    network, dynamics = prepare(heavy_tailed(15), 0.999)
    pairs = absent_pairs(network)
    expected = one_by_one(network, dynamics, pairs)
    assert exhaustive_gains(network, dynamics, pairs) == pytest.approx(
        expected, rel=1e-6, abs=1e-20
    )


def test_edges_that_are_slow_in_columns_are_solved_alone(monkeypatch):
    monkeypatch.setattr(exhaustive, "MAX_SWEEPS", 2)
    problem = prepare(heavy_tailed(15))
    pairs = absent_pairs(problem[0])
    assert exhaustive_gains(*problem, pairs) == pytest.approx(one_by_one(*problem, pairs))

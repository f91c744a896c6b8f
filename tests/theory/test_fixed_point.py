import csv

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers import plain
from helpers.graphs import any_problems, heavy_tailed, prepare, trees
from helpers.places import PAPER_NETWORKS, real_data, real_network
from helpers.planning import task_of
from siree import SIR
from siree.core.absent_edges import absent_pairs, with_edges
from siree.core.dynamics import Dynamics
from siree.planning.strategies.by_influence import InfluencePlanner
from siree.theory import fixed_point, messages
from siree.theory.edge_equations import EdgeEquations
from siree.theory.fixed_point import TRACKING_TOLERANCE, FixedPoint
from siree.theory.influence import Gradient, LocalInfluence
from siree.theory.prevalence import prevalence, prevalence_curve


def assert_matches_the_nine_equations(network, dynamics):
    reached, influence = EdgeEquations(network, dynamics).final_state()
    state = LocalInfluence(network, dynamics)
    assert state.reached == pytest.approx(reached, abs=1e-9)
    assert state.susceptible == pytest.approx(1 - reached, abs=1e-9)
    usual = dynamics.transmission or 1
    expected = usual * ~dynamics.immune * (1 - reached) * influence
    assert state.value == pytest.approx(expected, abs=1e-9)


@settings(max_examples=200)
@given(any_problems())
def test_matches_the_nine_equations(problem):
    assert_matches_the_nine_equations(*problem)


@pytest.mark.parametrize("transmission", [0, 0.01, 0.9, 1])
@pytest.mark.parametrize("seeding", [{"seed_fraction": 0.5}, {"seeds": [0]}, {"seeds": [1, 2]}])
def test_a_hub_whose_product_underflows(transmission, seeding):
    assert_matches_the_nine_equations(*prepare(nx.wheel_graph(3000), transmission, **seeding))


def test_a_network_large_enough_to_prefetch():
    network, dynamics = prepare(heavy_tailed(messages.FITS_IN_CACHE // 4 + 10), 0.5, recovery=1)
    assert_matches_the_nine_equations(network, dynamics)


@settings(max_examples=100)
@given(any_problems(6, trees))
def test_exact_on_trees(problem):
    exact = plain.exact_probabilities(*problem)
    assert FixedPoint(*problem).reached == pytest.approx(exact, abs=1e-11)
    assert EdgeEquations(*problem).final_state()[0] == pytest.approx(exact, abs=1e-11)


@pytest.mark.parametrize("name", PAPER_NETWORKS)
def test_matches_the_reference_values(name, tmp_path):
    network = real_network(name, tmp_path)
    rows = csv.DictReader(real_data("reference.csv").read_text().splitlines())
    rows = [row for row in rows if row["network"] == name]
    assert rows
    for row in rows:
        model = SIR(**{k: float(row[k]) for k in ("transmission", "recovery", "seed_fraction")})
        task = task_of(network, Dynamics.of(model, network), 1)
        planner = InfluencePlanner(task, LocalInfluence, fixed_point.FULL_TOLERANCE)
        assert planner.state.prevalence == pytest.approx(float(row["prevalence"]), abs=1e-9)
        assert planner.score(planner.best(0.0)) == pytest.approx(
            float(row["best_lei_score"]), abs=1e-9
        )


@pytest.mark.parametrize("kind", [LocalInfluence, Gradient])
@given(any_problems(15), st.integers(0, 999))
def test_edits_give_the_state_of_a_fresh_solve(kind, problem, seed):
    network, dynamics = problem
    pairs = np.random.default_rng(seed).permutation(absent_pairs(network))[:6]
    state = kind(network, dynamics, room=len(pairs))
    for pair in pairs.tolist():
        state.add(*pair)
    for pair in pairs[::2].tolist():
        state.remove(*pair)
    fresh = kind(with_edges(network, pairs[1::2]), dynamics)
    assert state.reached == pytest.approx(fresh.reached, abs=1e-9)
    reached = fresh.reached > 0
    assert state.value[reached] == pytest.approx(fresh.value[reached], rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("transmission", [0.03, 0.06, 0.3])
def test_errors_do_not_build_up(transmission):
    network, dynamics = prepare(heavy_tailed(500), transmission, seed_fraction=1e-3)
    pairs = np.random.default_rng(0).permutation(absent_pairs(network))[:1000]
    state = FixedPoint(network, dynamics, len(pairs), TRACKING_TOLERANCE)
    for pair in pairs.tolist():
        state.add(*pair)
    fresh = FixedPoint(with_edges(network, pairs), dynamics)
    assert state.reached == pytest.approx(fresh.reached, rel=5e-7, abs=0)


def test_rare_seeds_keep_their_digits():
    network, dynamics = prepare(nx.cycle_graph(50), 0.2, recovery=1, seed_fraction=1e-14)
    chain = 1 + 2 * 0.2 / (1 - 0.2)  # the seed, and a geometric run in each direction
    assert prevalence(network, dynamics) == pytest.approx(1e-14 * chain, rel=1e-9, abs=0)


def test_the_curve_is_a_full_solve_at_every_step():
    network, dynamics = prepare(heavy_tailed(40))
    pairs = absent_pairs(network)[::50]
    expected = [prevalence(network, dynamics, pairs[:k]) for k in range(len(pairs) + 1)]
    assert prevalence_curve(network, dynamics, pairs) == pytest.approx(expected, abs=1e-11)

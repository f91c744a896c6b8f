import networkx as nx
import numpy as np
import pytest

from helpers import plain
from siree.core.absent_edges import absent_pairs, with_edges
from siree.core.dynamics import Dynamics
from siree.core.model import Model
from siree.files.convert import from_networkx
from siree.theory.exact import ExactPrevalence
from siree.theory.prevalence import prevalence

RATES = [(0.2, 0.5, 0.05), (0.6, 0.1, 0.3), (1.0, 1.0, 0.2)]


def dynamics_of(network, transmission, recovery, seed_fraction):
    model = Model(transmission=transmission, recovery=recovery, seed_fraction=seed_fraction)
    return Dynamics.of(model, network)


@pytest.mark.parametrize("rates", RATES)
@pytest.mark.parametrize("edges", [1, 4])
def test_it_matches_the_markov_chain(rates, edges):
    network = from_networkx(nx.gnm_random_graph(5, edges, seed=edges))
    plan = absent_pairs(network)[:2]
    reached = plain.exact_probabilities(with_edges(network, plan), dynamics_of(network, *rates))
    assert ExactPrevalence(network, *rates)(plan) == pytest.approx(np.mean(reached), abs=1e-12)


@pytest.mark.parametrize("rates", RATES)
def test_the_equations_are_right_on_a_tree_and_never_too_low(rates):
    tree = from_networkx(nx.random_labeled_tree(12, seed=0))
    exact, dynamics = ExactPrevalence(tree, *rates), dynamics_of(tree, *rates)
    assert exact() == pytest.approx(prevalence(tree, dynamics), abs=1e-10)
    for plan in np.random.default_rng(0).permutation(absent_pairs(tree))[:54].reshape(-1, 3, 2):
        assert exact(plan) <= prevalence(tree, dynamics, plan) + 1e-10

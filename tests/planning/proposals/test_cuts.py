"""Most cases are a small clique of seeds and friends, joined to a large one by three paths."""

import itertools

import networkx as nx
import numpy as np
import pytest

from helpers.graphs import prepare, weighted
from helpers.planning import task_of
from helpers.timed import timed_network
from siree.api.model import SIR
from siree.core.dynamics import Dynamics
from siree.core.values import Values
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.planning.objective import Objective, Prices
from siree.planning.proposals.cuts import best_cuts
from siree.planning.proposals.escapes import pruned
from siree.planning.sampler import Sampler
from siree.planning.settings import Cuts
from siree.planning.strategies.registry import REMOVING

SEEDS = [0, 1]
INNER, OUTER = [[5, 8], [6, 9], [7, 10]], [[8, 11], [9, 12], [10, 13]]
EDGES = [
    *itertools.combinations(range(8), 2),
    *INNER,
    *OUTER,
    *itertools.combinations(range(11, 50), 2),
]


def graph_of(edges):
    graph = nx.empty_graph(1 + np.max(edges))
    graph.add_edges_from(edges)
    return graph


def found(problem, budget, action=REMOVE_EDGES, candidates=None):
    task = task_of(*problem, budget, candidates, action=action)
    return [cut.tolist() for cut in best_cuts(task, Sampler(task)).plans]


def strong(edges=EDGES, **model):
    return prepare(graph_of(edges), 0.8, **{"seeds": SEEDS} | model)


def test_of_equal_cuts_the_nearest_to_the_seeds_is_best():
    assert found(strong(), 3)[0] == INNER
    assert found(strong(), 3, REMOVE_NODES)[0] == [5, 6, 7]


def test_a_budget_a_little_above_the_cut_finds_it():
    assert found(strong(), 4)[0] == INNER


def test_with_a_budget_a_little_below_the_cut_the_least_likely_way_out_stays_open():
    rows = [(*edge, 0.3 if edge in (INNER[0], OUTER[0]) else 0.8) for edge in EDGES]
    assert found(weighted(rows, seeds=SEEDS), 2)[-1] == INNER[1:]


def test_pruning_opens_a_dead_end_before_a_way_out():
    task = task_of(*strong([*EDGES, (4, 50), (50, 51)]), 3, action=REMOVE_EDGES)
    cut = np.array([[4, 50], *INNER])
    assert pruned(task, Sampler(task), cut, np.arange(8)).tolist() == INNER


def test_on_a_large_network_the_estimate_chooses(monkeypatch):
    monkeypatch.setattr(Cuts, "LARGE", 0)
    monkeypatch.setattr(Cuts, "REGION", 400)
    assert found(strong(), 3)[0] == INNER


@pytest.mark.parametrize(("budget", "decisive"), [(2, False), (3, True)])
def test_a_cut_is_decisive_if_it_fits_and_prevents_nearly_all(budget, decisive):
    values = Values(np.where(np.arange(50) < 8, 1.0, 10.0), "people")
    task = task_of(*strong(), Objective(budget, values), action=REMOVE_EDGES)
    assert best_cuts(task, Sampler(task)).decisive == decisive


def test_only_candidates_are_cut():
    candidates = np.array([[0, 2], [5, 8], [6, 9], [9, 12], [10, 13], [20, 21]])
    assert found(strong(), 3, candidates=candidates)[0] == [[5, 8], [6, 9], [10, 13]]


def test_a_path_through_an_immune_node_needs_no_cut():
    assert found(strong(immune=[9]), 2)[0] == [[5, 8], [7, 10]]


def test_arcs_that_lead_in_need_no_cut():
    arcs = [*graph_of(EDGES).to_directed().edges, *((node, 2) for node in range(20, 40))]
    problem = weighted([(*arc, 0.8) for arc in arcs], directed=True, seeds=SEEDS)
    assert found(problem, 3)[0] == INNER


def test_weak_edges_are_left_open():
    rows = [*((*edge, 0.8) for edge in EDGES), *((2, node, 1e-4) for node in range(20, 40))]
    assert found(weighted(rows, seeds=SEEDS), 3)[0] == INNER


def test_prices_are_capacities():
    network, _ = problem = strong()
    prices = np.where(REMOVE_EDGES.kind.among(network, network.pairs, np.array(OUTER)), 0.1, 0.25)
    objective = Objective(0.3, prices=Prices(network, REMOVE_EDGES.kind, network.pairs, prices))
    assert found(problem, objective, candidates=network.pairs)[0] == OUTER


@pytest.mark.parametrize("most_arcs", [40_000, 200])
def test_a_valued_group_is_cut_off_from_random_seeds(most_arcs, monkeypatch):
    monkeypatch.setattr(Cuts, "REGION", most_arcs)
    objective = Objective(3, Values(1.0 * (np.arange(50) < 5), "patients"))
    assert found(strong(seeds=None, seed_fraction=0.02), objective)[0] == INNER


def test_separate_clusters_are_all_cut_off():
    second = [[20, 50], [21, 51]]
    problem = strong([*EDGES, *second, *itertools.combinations(range(50, 58), 2)], seeds=[0, 57])
    assert found(problem, 5)[0] == INNER + second


def test_timed_contacts_are_cut_by_their_sum():
    network = timed_network([(time, *edge) for time in range(12) for edge in EDGES])
    model = SIR(transmission=0.7, infectious_period=10, seeds=SEEDS, start=0)
    assert found((network, Dynamics.of(model, network)), 3)[0] == INNER


def test_nothing_is_offered_for_uniform_seeds_and_values():
    assert found(strong(seeds=None, seed_fraction=0.02), 3) == []


def test_the_search_encloses_scattered_seeds_on_a_grid():
    seeds = list(itertools.product(range(8, 13, 2), repeat=2))
    problem = prepare(nx.grid_2d_graph(21, 21), 0.9, seeds=seeds)
    plan = REMOVING["sampled"](task_of(*problem, 20, action=REMOVE_EDGES, effort=1))
    graph = nx.Graph(problem[0].pairs.tolist())
    graph.remove_edges_from(plan.tolist())
    assert len(nx.node_connected_component(graph, 10 * 21 + 10)) == 25

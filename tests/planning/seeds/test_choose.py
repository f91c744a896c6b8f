"""The chosen seeds and their bound."""

import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from benchmarks.exact_seeds import exact_shares, number_of, optimum, random_task
from helpers.graphs import heavy_tailed
from helpers.planning import compare, task_of
from siree.api.model import SIR
from siree.core.dynamics import Dynamics
from siree.core.values import Values
from siree.files.read import read_network
from siree.planning.actions.choose_seeds import CHOOSE_SEEDS
from siree.planning.items import NODES
from siree.planning.objective import Objective, Prices
from siree.planning.seeds import bound, sampling
from siree.planning.seeds.choose import best_seeds, upper_bound
from siree.planning.strategies.registry import SEEDING


def seeding(graph, budget, transmission=0.2, effort=0, **model):
    network = read_network(graph, directed=graph.is_directed())
    dynamics = Dynamics.of(SIR(transmission=transmission, **model), network, default_seeds=False)
    return task_of(network, dynamics, budget, action=CHOOSE_SEEDS, effort=effort)


def reach(task, plan, runs=5000):
    rng = np.random.default_rng(1)
    return compare(task.network, task.dynamics, CHOOSE_SEEDS, plan, runs, rng)[1].mean()


def against_brute_force(problems):
    """For each problem: the optimum, what the plan reaches, and the bound."""
    rng, rows = np.random.default_rng(0), []
    for _ in range(problems):
        task = random_task(rng, nodes=7, effort=0)
        (plan, limit), shares = best_seeds(task), exact_shares(task)
        assert task.objective.affords(plan)
        assert len(np.intersect1d(plan, task.allowed)) == len(plan)
        rows.append((optimum(task, shares), shares[number_of(plan)], limit))
    return np.array(rows).T


def test_plans_are_near_the_optimum_and_the_bound_is_above_it():
    best, reached, limit = against_brute_force(60)
    assert (limit < best - 1e-9).sum() <= 3  # a risk of 1% gives more in 3 of 1,000 such tests
    assert (reached >= 0.97 * best).all()
    assert np.median(best / limit) > 0.97


def test_without_its_margin_the_bound_does_fail(monkeypatch):
    monkeypatch.setattr(bound, "_SURPRISE", -math.log(0.999))
    best, _, limit = against_brute_force(20)
    assert (limit < best - 1e-9).sum() > 3


@pytest.mark.parametrize("transmission", [0.02, 0.1, 0.5])
def test_it_is_as_good_as_degree_and_near_its_bound(transmission):
    task = seeding(heavy_tailed(400), 8, transmission, effort=2)
    plan, limit = best_seeds(task)
    assert reach(task, plan) >= 0.995 * reach(task, SEEDING["degree"](task))
    assert 0.93 < reach(task, plan) / (400 * limit) < 1.005


def test_strong_spread_takes_one_seed_in_each_large_component():
    graph = nx.disjoint_union_all(nx.random_regular_graph(6, size, 0) for size in (900, 600, 300))
    plan, _ = best_seeds(seeding(graph, 3, 0.5, effort=1))
    assert np.searchsorted([900, 1500], plan, "right").tolist() == [0, 1, 2]


def test_a_hub_is_found_where_the_sample_has_few_huge_sets():
    task = seeding(heavy_tailed(30_000), 1, 0.2)
    hub = SEEDING["degree"](task)
    assert reach(task, best_seeds(task).items, 1024) > 0.99 * reach(task, hub, 1024)


def test_the_result_depends_on_the_stream_and_not_on_the_threads():
    def chosen(seed, threads):
        task = seeding(heavy_tailed(300), 5)
        plan, limit = best_seeds(replace(task, rng=np.random.default_rng(seed), threads=threads))
        return plan.tolist(), limit

    assert chosen(0, 1) == chosen(0, 3) != chosen(1, 1)


def test_more_effort_tightens_the_bound():
    limits = [upper_bound(seeding(heavy_tailed(300), 5, effort=effort)) for effort in (0, 10)]
    assert limits[1] < limits[0]


def test_with_little_memory_the_bound_is_looser(monkeypatch):
    roomy = upper_bound(seeding(heavy_tailed(300), 5, effort=3))
    monkeypatch.setattr(sampling, "_MOST_BYTES", 1)
    assert roomy < upper_bound(seeding(heavy_tailed(300), 5, effort=3)) < 1


def test_progress_rises_to_its_end():
    calls = []
    best_seeds(replace(seeding(heavy_tailed(50), 2), progress=lambda *call: calls.append(call)))
    assert len(calls) > 5
    assert calls == sorted(calls)
    assert calls[-1][0] == calls[-1][1]


@pytest.mark.parametrize("strategy", ["sampled", "degree"])
def test_it_stops_when_more_seeds_can_add_nothing(strategy):
    graph = nx.disjoint_union_all([nx.star_graph(4), nx.star_graph(3), nx.path_graph(2)])
    plan = SEEDING[strategy](seeding(graph, 6, 1.0, seeds=[9]))
    assert np.searchsorted([5, 9], plan, "right").tolist() == [0, 1]
    assert not len(SEEDING[strategy](seeding(nx.path_graph(4), 2, 1.0, seeds=[0])))


def test_gains_too_small_to_sample_still_fill_the_budget():
    plan, limit = best_seeds(seeding(nx.complete_graph(12), 4, 0.95, immune=[0]))
    assert len(set(plan.tolist()) - {0}) == 4
    assert 11 / 12 <= limit < 0.94


def test_a_seed_that_can_reach_no_value_is_not_taken():
    task = seeding(nx.DiGraph([(0, 1), (1, 2), (3, 4)]), 3, 1e-9)
    objective = Objective(3, Values(np.array([0, 1.0, 0, 0, 0]), "value"))
    plan, _ = best_seeds(replace(task, objective=objective, candidates=np.array([0, 2, 3])))
    assert plan.tolist() == [0]


def test_free_seeds_come_first_and_rounding_loses_none():
    task = seeding(nx.empty_graph(4), 1)
    prices = Prices(task.network, NODES, task.allowed, np.array([0.2, 0.1, 0, 5]))
    task = replace(task, objective=Objective(0.3, prices=prices), candidates=task.allowed)
    plan, limit = best_seeds(task)
    assert plan.tolist() == [2, 1, 0]
    assert 0.75 <= limit < 0.8


def test_with_no_budget_the_bound_is_on_the_models_own_seeds():
    plan, limit = best_seeds(seeding(nx.empty_graph(4), 0, seeds=[0]))
    assert not len(plan)
    assert 0.25 <= limit < 0.28


def test_in_time_order_the_seed_is_where_the_chain_begins(tmp_path):
    """Summed, the contacts make a path whose middle is best. In time order only its start is."""
    rows = [(10 * step, f"n{step}", f"n{step + 1}") for step in range(1, 9)]
    file = tmp_path / "chain.csv"
    file.write_text("time,source,target\n" + "".join(f"{t},{i},{j}\n" for t, i, j in rows))
    network = read_network(file, timed=True)
    model = SIR(transmission=0.9, infectious_period=10_000, start=0)
    dynamics = Dynamics.of(model, network, default_seeds=False)
    plan = SEEDING["sampled"](task_of(network, dynamics, 1, action=CHOOSE_SEEDS, effort=1))
    assert NODES.labelled(network, plan) == ["n2"]

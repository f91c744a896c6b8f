"""Whole plans against the best of all, which are each judged exactly."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest

import siree
from helpers import plain
from helpers.graphs import LOOPS, dense, prepare
from helpers.planning import task_of
from siree.core.dynamics import Dynamics
from siree.core.values import Values
from siree.files.convert import from_networkx
from siree.planning.actions.catalogue import ACTIONS
from siree.planning.knapsack import every_full_plan
from siree.planning.objective import Objective, Prices
from siree.planning.strategies.registry import strategies_for

SEEDINGS = [{"seeds": [0]}, {"seeds": [0, 3]}, {"seed_fraction": 0.15}, {"seed_count": 2}]


def chances_after(network, dynamics, action, plan):
    """Each node's chance of being reached, from that of each final set A (Ball, 1986).

    For every set S, the chance of no seed outside S is the sum over the A within S of P(A), divided
    by the chance that no node of A infects one outside S.
    """
    nodes, change = network.number_of_nodes(), action.change(plan)
    linked, seed = dense(network), dynamics.seed.copy()
    for edges, present in (change.new_edges, 1), (change.removed_edges, 0):
        linked[tuple(edges.T)] = linked[tuple(edges.T[::-1])] = present
    linked[:, change.removed_nodes] = seed[change.removed_nodes] = 0
    seed[change.new_seeds] = 1
    sets = np.arange(2**nodes)
    holds = sets[:, None] >> np.arange(nodes) & 1
    misses = np.log1p(-linked * plain.on_every_arc(network, dynamics.along))
    one_step, recovery = np.exp((1 - holds) @ misses.T), dynamics.recovery
    infects_none = recovery * one_step / (1 - (1 - recovery) * one_step)
    no_seed = np.where(holds, 1, 1 - seed).prod(axis=1)
    if count := dynamics.seed_count:
        harmless = (holds | (dynamics.seed == 0) | (seed == 0)).sum(axis=1)
        no_seed = np.array([math.comb(k, count) for k in harmless]) / math.comb(nodes, count)
        no_seed *= holds[:, change.new_seeds].all(axis=1)
    within = (sets[:, None] & sets) == sets
    return np.linalg.solve(within * np.exp(-np.log(infects_none) @ holds.T), no_seed) @ holds


def test_the_exact_chances_are_those_of_the_markov_chain():
    problem, action = prepare(LOOPS, 0.3, seed_fraction=0.2, immune=[2]), ACTIONS["remove-nodes"]
    found = chances_after(*problem, action, action.kind.nothing)
    assert found == pytest.approx(plain.exact_probabilities(*problem))


def random_task(action, number):
    rng = np.random.default_rng(number)
    network = from_networkx(nx.gnm_random_graph(7, int(rng.integers(5, 12)), seed=number))
    seeding = SEEDINGS[number % len(SEEDINGS)]
    if not action.default_seeds and number % 8 == 1:
        seeding = {}
    immune = [6] if rng.random() < 0.4 else None
    rates = {"transmission": rng.uniform(0.1, 0.7), "recovery": rng.choice([0.4, 1])}
    model = siree.SIR(**rates, **seeding, immune=immune)
    dynamics = Dynamics.of(model, network, default_seeds=action.default_seeds)
    items = action.possible_items(network, dynamics)
    items = items[np.sort(rng.permutation(len(items))[:9])]
    values = Values(rng.pareto(1.2, 7), "points") if rng.random() < 0.6 else None
    objective = Objective(int(rng.integers(1, 4)), values)
    if rng.random() < 0.7:
        prices = rng.uniform(0.5, 3, len(items)) * (rng.random(len(items)) > 0.1)
        objective = Objective(
            rng.uniform(2, 5), values, Prices(network, action.kind, items, prices)
        )
    return task_of(network, dynamics, objective, items, action=action, effort=1)


def share_of_the_best(task):
    values, action = task.objective.values, task.action
    weights = np.ones(task.network.number_of_nodes()) if values is None else values.by_node

    def worth(plan):
        return action.sign * weights @ chances_after(task.network, task.dynamics, action, plan)

    sizes = range(1, task.most_items + 1)
    plans = (
        np.array(plan) for size in sizes for plan in itertools.combinations(task.allowed, size)
    )
    before, ours = worth(task.allowed[:0]), strategies_for(action)["sampled"](task)
    best = max(map(worth, filter(task.objective.affords, plans)), default=before)
    assert task.objective.affords(ours)
    return (worth(ours) - before) / (best - before) if best > before + 1e-9 else 1


@pytest.mark.parametrize("name", ACTIONS)
def test_a_plan_is_nearly_the_best_with_any_prices_values_immunity_and_seeding(name):
    shares = [share_of_the_best(random_task(ACTIONS[name], number)) for number in range(16)]
    assert min(shares) >= 0.97


def test_a_full_plan_leaves_too_little_for_another_item():
    plans = every_full_plan(np.array([1.0, 2, 3, 9]), 3)
    assert sorted(plan.tolist() for plan in plans) == [[0, 1], [2]]
    assert every_full_plan(np.ones(30), 15) == []


@pytest.mark.parametrize("strategy", ["sampled", "degree"])
def test_after_all_spread_is_stopped_removing_nodes_still_removes_random_seeds(strategy):
    model = siree.SIR(transmission=0.2)
    plan = siree.contain(nx.star_graph(4), model, 3, remove="nodes", strategy=strategy, effort=1)
    assert len(plan.nodes) == 3 and 0 in plan.nodes
    assert 5 * plan.simulated_after == pytest.approx(2 * 0.05, abs=0.015)  # two leaves are left


@pytest.mark.filterwarnings("ignore:degree cannot use")
def test_a_valuable_node_that_nobody_can_infect_is_kept_from_being_a_seed():
    graph, model = nx.star_graph(4), siree.SIR(transmission=0.2)
    graph.add_node(5)
    value = dict.fromkeys(range(5), 1) | {5: 300}
    assert siree.contain(graph, model, 2, remove="nodes", value=value, effort=1).nodes == [5, 0]
    only_the_hub = dict.fromkeys(graph, 0) | {0: 1}
    assert siree.contain(
        graph, model, 3, strategy="degree", remove="nodes", value=only_the_hub
    ).nodes == [0]

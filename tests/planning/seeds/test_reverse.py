"""Reverse reachable sets against exact probabilities."""

import networkx as nx
import numpy as np
import pytest

from benchmarks.exact_seeds import exact_shares, number_of, random_task
from helpers.chance import assert_counts_fit
from helpers.graphs import prepare
from helpers.plain import exact_probabilities
from helpers.planning import task_of
from siree.planning.actions.choose_seeds import CHOOSE_SEEDS
from siree.planning.seeds import reverse
from siree.planning.seeds.sets import times_hit
from siree.simulation.process import lay_out
from siree.simulation.random_bits import stream_states

NODES, DRAWN = 7, 100_000


def sample_of(task, limit, count=DRAWN):
    arcs = lay_out(task.network, task.dynamics, task.objective.values)
    graph = reverse.reverse(arcs, np.isin(np.arange(len(arcs.recovery)), task.allowed))
    seed = stream_states(np.random.default_rng(0), 1)[0]
    parts = reverse.draw_batch(graph, reverse.space_for(graph), count, limit, seed)
    return reverse.gather(parts, len(arcs.recovery), limit)


def weight_missed(sample, plan):
    hit = times_hit(sample.sets, plan, NODES + 1) > 0
    return sample.unseeded.sum() - sample.sets.weight @ hit


def plans_for(task):
    return [task.allowed[:0], task.allowed[:2], task.allowed, *task.allowed[:, None]]


def test_the_exact_shares_are_those_of_the_markov_chain():
    network, dynamics = prepare(nx.house_graph(), 0.3, recovery=0.2, seed_fraction=0.1)
    shares = exact_shares(task_of(network, dynamics, 1, action=CHOOSE_SEEDS))
    assert shares[0] == pytest.approx(exact_probabilities(network, dynamics).mean())
    dynamics.seed[[1, 4]] = 1
    assert shares[0b10010] == pytest.approx(exact_probabilities(network, dynamics).mean())


@pytest.mark.parametrize("number", range(40))
def test_a_plan_misses_sets_as_often_as_its_outbreaks_miss_value(number):
    task = random_task(np.random.default_rng(number), NODES, effort=0)
    sample, shares, plans = sample_of(task, limit=8), exact_shares(task), plans_for(task)
    missed = np.array([weight_missed(sample, plan) for plan in plans])
    exact = 1 - shares[[number_of(plan) for plan in plans]]
    assert_counts_fit(missed, DRAWN, exact.round(12))


@pytest.mark.parametrize("number", range(15))
def test_thinning_leaves_the_estimates_unbiased(number):
    task = random_task(np.random.default_rng(number), NODES, effort=0)
    sample, shares = sample_of(task, limit=1), exact_shares(task)
    assert sample.thinning[sample.size_class].max() > 1
    for plan in plans_for(task):
        exact = max(1 - shares[number_of(plan)], 0)
        error = np.sqrt(8 * exact / DRAWN)  # no set weighs more than 8
        assert weight_missed(sample, plan) / DRAWN == pytest.approx(exact, abs=4 * error + 1e-9)


def test_huge_sets_cost_a_few_times_the_limit():
    network, dynamics = prepare(nx.path_graph(20_000), 1.0, seeds=[0])
    dynamics.seed[0] = 0
    sample = sample_of(task_of(network, dynamics, 1, action=CHOOSE_SEEDS), limit=16, count=20_000)
    assert sample.work / sample.drawn < 16 * 20
    assert set(np.diff(sample.sets.start)) == {20_000}
    assert set(sample.sets.weight) == {2048}

"""Deadlines, and plans that are partial or late, against exact calculation and a plain twin."""

import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import siree
from helpers.chance import RARELY, assert_distributed_as
from helpers.clock import exact_in_steps, plain_in_time_order, seedings
from helpers.timed import timed_network
from siree.core.dynamics import Dynamics
from siree.core.intervention import Intervention
from siree.core.values import Values
from siree.planning.actions.catalogue import ACTIONS
from siree.planning.judging import judge
from siree.simulation.selection import process_of

RUNS = 60_000
BITS = Values(2.0 ** np.arange(4), "bits")  # a size then says who was reached
EDGES = [(0, 1, 2), (0, 2, 0.5), (1, 2, 1), (1, 3, 3), (2, 3, 1)]
SUSCEPTIBILITY, INFECTIOUSNESS = np.array([1, 0.5, 1, 0.8]), np.array([0.9, 1, 0.4, 1])
CLOCKS = [
    {"deadline": 2},
    {"efficacy": 0.6},
    {"efficacy": 0.5, "onward": 0.7},
    {"efficacy": 0, "onward": 1, "trigger": 2},
    {"efficacy": 1, "onward": 1, "delay": 1},
    {"efficacy": 0.7, "onward": 0.4, "delay": 1, "trigger": 2, "deadline": 4},
]


def with_clock(dynamics, efficacy=1, onward=0, delay=0, trigger=1, deadline=math.inf):
    intervention = Intervention(efficacy, onward, float(delay), trigger, onward > 0)
    factors = {"susceptibility": SUSCEPTIBILITY, "infectiousness": INFECTIOUSNESS}
    return replace(dynamics, intervention=intervention, deadline=float(deadline), **factors)


def plans_for(clock):
    """With each plan as the slow means take it."""
    nodes = [[], [1], [1, 2], [0, 3] if clock.get("onward") else [3]]
    yield "remove-nodes", [(np.array(plan, int), set(plan)) for plan in nodes]
    if not clock.get("onward"):
        edges = [[(0, 1)], [(1, 2), (2, 3)]]
        yield "remove-edges", [(np.array(plan), set(map(frozenset, plan))) for plan in edges]


def sizes_under(network, dynamics, action, plans):
    rng, items = np.random.default_rng(0), [items for items, _ in plans]
    return judge(network, dynamics, ACTIONS[action], items, RUNS, rng, values=BITS).sizes


def fixed_problem(recovery=0.6, rate=0.4):
    graph = nx.Graph()
    graph.add_weighted_edges_from(EDGES)
    network = siree.read_network(graph, weights="contacts")
    nodes = {"seed": {0: 1, 3: 0.3}, "recovery": {2: 1}}
    dynamics = Dynamics.of(siree.SIR(transmission=rate, recovery=recovery, nodes=nodes), network)
    arcs = [*EDGES, *((j, i, count) for i, j, count in EDGES)]
    tries = {(i, j): (rate * INFECTIOUSNESS[i] * SUSCEPTIBILITY[j], w) for i, j, w in arcs}
    return network, dynamics, tries


@pytest.mark.parametrize("clock", CLOCKS, ids=str)
def test_each_variant_in_steps_matches_exact_calculation(clock):
    network, dynamics, tries = fixed_problem()
    for action, plans in plans_for(clock):
        found = sizes_under(network, with_clock(dynamics, **clock), action, plans)
        for sizes, (_, plan) in zip(found, plans, strict=True):
            exact = exact_in_steps(tries, dynamics.recovery, dynamics.seed, plan, **clock)
            assert_distributed_as(sizes, exact)


@pytest.mark.parametrize(("recovery", "rate"), [(1, 0.4), (1, 0.08), (0.3, 0.4)])
@pytest.mark.parametrize("deadline", [0, 1, 2])
def test_outbreaks_stop_at_the_deadline(recovery, rate, deadline):
    network, dynamics, tries = fixed_problem(recovery, rate)
    process = process_of(network, with_clock(dynamics, deadline=deadline), BITS)
    exact = exact_in_steps(tries, dynamics.recovery, dynamics.seed, deadline=deadline)
    assert_distributed_as(process.run(None, RUNS, np.random.default_rng(0)).sizes[0], exact)


def test_new_edges_and_seeds_count_only_up_to_the_deadline():
    network, dynamics, tries = fixed_problem()
    clocked = with_clock(dynamics, deadline=1)
    (linked,) = sizes_under(network, clocked, "add-edges", [(np.array([[0, 3]]), None)])
    more = {(i, j): (0.4 * INFECTIOUSNESS[i] * SUSCEPTIBILITY[j], 1) for i, j in [(0, 3), (3, 0)]}
    exact = exact_in_steps(tries | more, dynamics.recovery, dynamics.seed, deadline=1)
    assert_distributed_as(linked, exact)
    (seeded,) = sizes_under(network, clocked, "choose-seeds", [(np.array([3]), None)])
    exact = exact_in_steps(tries, dynamics.recovery, np.array([1.0, 0, 0, 1]), deadline=1)
    assert_distributed_as(seeded, exact)


def test_variants_that_outgrow_the_workspace_change_nothing():
    """Each seed of a ring reaches every node in a step of its own."""
    network = siree.read_network(nx.cycle_graph(600))
    model = siree.SIR(transmission=1, recovery=0.5)
    dynamics = replace(Dynamics.of(model, network, default_seeds=False), deadline=100.0)
    plans, rng = list(np.arange(600)[:, None]), np.random.default_rng(0)
    assert (judge(network, dynamics, ACTIONS["choose-seeds"], plans, 3, rng).sizes == 201).all()


def test_very_long_infections_keep_their_lags():
    network = siree.read_network(nx.star_graph(1000))
    model = siree.SIR(transmission=1e-9, recovery=1e-15, seeds=[0])
    dynamics = replace(Dynamics.of(model, network), deadline=1e9)
    sizes = process_of(network, dynamics).run(None, 200, np.random.default_rng(0)).sizes
    assert sizes.mean() == pytest.approx(1 + 1000 * (1 - math.exp(-1)), abs=5)


ROWS = [(2, 0, 1, 2), (2, 1, 2, 1), (3, 2, 3, 1), (3, 0, 2, 0.5), (4, 1, 3, 3), (5, 1, 2, 1)]


@pytest.mark.parametrize("clock", CLOCKS, ids=str)
@pytest.mark.parametrize("timing", [{"start": 1}, {"latent_period": 0.5, "repeat_every": 4}])
def test_each_variant_in_time_order_matches_the_plain_twin(clock, timing):
    network, rng = timed_network(ROWS, weighting="contacts"), np.random.default_rng(1)
    nodes = {"seed": {0: 1, 3: 0.3}}
    model = siree.SIR(transmission=0.6, infectious_period=3, nodes=nodes, **timing)
    dynamics = Dynamics.of(model, network)
    rows = sorted([*ROWS, *((time, j, i, count) for time, i, j, count in ROWS)])
    tries = [(t, i, j, 0.6 * INFECTIOUSNESS[i] * SUSCEPTIBILITY[j], w) for t, i, j, w in rows]
    for action, plans in plans_for(clock):
        found = sizes_under(network, with_clock(dynamics, **clock), action, plans)
        for sizes, (_, plan) in list(zip(found, plans, strict=True))[-2:]:
            starts, chances = zip(*seedings(dynamics.seed, plan, **clock), strict=True)
            plain = [
                plain_in_time_order(tries, starts[start], dynamics.timing, rng, plan, **clock)
                for start in rng.choice(len(starts), 4000, p=chances)
            ]
            plain = [sum(1 << node for node in cases) for cases in plain]
            table = np.array([np.bincount(own, minlength=16) for own in (sizes, plain)])
            assert stats.chi2_contingency(table[:, table.any(axis=0)]).pvalue > RARELY / 100


def test_a_late_perfect_vaccine_ends_however_long_the_infection():
    model = siree.SIR(transmission=0.5, infectious_period=1e9, repeat_every=4, seeds=[0], start=0)
    network = timed_network([row[:3] for row in ROWS])
    dynamics = replace(Dynamics.of(model, network), intervention=Intervention(delay=1.0))
    (sizes,) = sizes_under(network, dynamics, "remove-nodes", [(np.array([1]), None)])
    assert set(sizes) == {1 + 4 + 8}

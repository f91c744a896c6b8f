"""Deadlines, the nodes' factors, and plans that are partial or late, as a user asks for them."""

import itertools
import math
import pickle
from dataclasses import replace
from functools import cache

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import siree
from helpers.clock import exact_in_steps
from helpers.places import real_data
from helpers.timed import timed_network
from siree import SIR, InputError, SireeWarning

CHAIN = [("ann", "bo"), ("bo", "cy"), ("cy", "di"), ("di", "ed")]
SURE = SIR(transmission=1, seeds=["ann"])
# The seed 0 leads along a chain to the hub 3, whose leaves are 4 to 9.
BROOM = [(0, 1), (1, 2), (2, 3), *((3, leaf) for leaf in range(4, 10))]


def mean_size(graph, chance, recovery, seed, **clock):
    tries = dict.fromkeys(nx.DiGraph(graph).edges, (chance, 1))
    exact = exact_in_steps(tries, [recovery] * len(graph), np.array(seed, float), **clock)
    return exact @ np.bitwise_count(np.arange(len(exact)))


@pytest.mark.parametrize("deadline", [0, 2, 30])
def test_the_equations_are_exact_on_a_tree_at_any_deadline(deadline):
    tree, model = nx.balanced_tree(2, 1), SIR(transmission=0.4, seeds=[1], deadline=deadline)
    tree.add_edge(2, 3)
    result = siree.predict(tree, model)
    exact = mean_size(tree, 0.4, 0.5, [0, 1, 0, 0], deadline=deadline)
    assert 4 * result.prevalence == pytest.approx(exact)
    assert result.time_course().index[-1] <= deadline


def test_every_question_stops_at_the_deadline():
    model = replace(SURE, deadline=2)
    result = siree.simulate(CHAIN, model, runs=3)
    assert result.sizes.tolist() == [3, 3, 3]
    assert "counted for 2 steps" in str(result)
    assert result.time_course()["susceptible"].tolist() == pytest.approx([0.8, 0.6, 0.4])
    plan = siree.promote(CHAIN, model, 1)
    assert plan.edges == [("ann", "di")]
    assert (plan.simulated_after, plan.prevalence_before, plan.gains) == (1, 0.6, [0.4])
    influence = siree.node_influence(CHAIN, SIR(transmission=1, deadline=1), runs=4).to_frame()
    assert sorted(5 * influence["prevalence"]) == [2, 2, 3, 3, 3]


@pytest.mark.parametrize("own", [{}, {"seed_fraction": 0.2}, {"seed_count": 1}])
@pytest.mark.parametrize("deadline", [1, 3])
def test_seeds_by_a_deadline_are_the_best_and_their_bound_is_tight(own, deadline):
    graph, model = nx.lollipop_graph(3, 2), SIR(transmission=0.3, deadline=deadline, **own)
    chance = own.get("seed_fraction", 0)
    others = [[node] for node in graph] if "seed_count" in own else [[]]

    def size(seed):
        seedings = (np.where(np.isin(graph, [seed, *other]), 1, chance) for other in others)
        return np.mean([mean_size(graph, 0.3, 0.5, each, deadline=deadline) for each in seedings])

    sizes, plan = list(map(size, graph)), siree.choose_seeds(graph, model, 1, effort=2)
    assert sizes[plan.nodes[0]] == pytest.approx(max(sizes), rel=0.01)
    assert max(sizes) <= 5 * plan.upper_bound <= 1.02 * max(sizes)
    assert 5 * plan.simulate().prevalence == pytest.approx(sizes[plan.nodes[0]], abs=0.05)


def test_a_late_plan_goes_where_the_outbreak_has_not_come_yet():
    model = SIR(transmission=1, seeds=[0])
    assert siree.contain(BROOM, model, 1, remove="nodes").nodes == [1]
    late = siree.contain(BROOM, model, 1, remove="nodes", efficacy=1, delay=2)
    assert (late.nodes, late.simulated_after) == ([3], 0.3)
    assert "the plan has efficacy 1, onward efficacy 0, from 2 steps after the start" in str(late)
    assert siree.contain(BROOM, model, 1, trigger=3).edges == [(2, 3)]


def test_a_partial_plan_is_the_best_and_goes_on_past_the_seeds_boundary():
    graph, model = nx.lollipop_graph(3, 2), SIR(transmission=0.5, seeds=[4])
    plan = siree.contain(graph, model, 2, remove="nodes", efficacy=0.6, effort=2)
    sizes = {
        pair: mean_size(graph, 0.5, 0.5, [0, 0, 0, 0, 1], plan=pair, efficacy=0.6)
        for pair in itertools.combinations(range(4), 2)
    }
    assert tuple(sorted(plan.nodes)) == min(sizes, key=sizes.get)
    assert 5 * plan.simulated_after == pytest.approx(min(sizes.values()), abs=0.05)


@pytest.mark.parametrize("options", [{"onward_efficacy": 1}, {"delay": 1}])
def test_a_known_seed_can_be_isolated(options):
    star, model = nx.star_graph(5), SIR(transmission=0.2, recovery=0.1, seeds=[0])
    plan = siree.contain(star, model, 1, remove="nodes", effort=1, **options)
    assert plan.nodes == [0]
    assert 6 * plan.simulated_after == pytest.approx(1 + options.get("delay", 0), abs=0.04)
    with pytest.raises(InputError, match="no change of the network"):
        plan.apply()
    with pytest.raises(InputError, match="known seed"):
        siree.compare(star, model, {"seed": [0]}, action="remove-nodes", efficacy=1, delay=1)


def test_a_perfect_early_vaccine_is_a_removal():
    plain, vaccine = (
        siree.contain(BROOM, SIR(transmission=0.6), 2, remove="nodes", effort=1, **options)
        for options in ({}, {"efficacy": 1, "delay": 0, "trigger": 1})
    )
    assert (str(vaccine), vaccine.apply()) == (str(plain), plain.apply())


def test_factors_are_not_cancelled_by_an_r0_and_act_only_if_named():
    graph = nx.random_regular_graph(4, 50, seed=0)
    table = pd.DataFrame({"node": graph, "susceptibility": 0.5, "mask": [0.8, None] * 25})
    plain = siree.simulate(graph, SIR(r0=2, recovery=1, nodes=table))
    assert plain == siree.simulate(graph, SIR(r0=2, recovery=1))
    model = SIR(r0=2, recovery=1, nodes=table, susceptibility="susceptibility")
    halved = siree.simulate(graph, model)
    assert (halved.transmission, halved.r0) == (plain.transmission, plain.r0)
    assert "R0 2, R 1 with the nodes' susceptibility" in str(halved)
    assert halved == siree.simulate(graph, SIR(transmission=plain.transmission / 2, recovery=1))
    masked = SIR(transmission=1, recovery=1, seeds=["bo"], infectiousness={"bo": 0.25})
    assert siree.predict(CHAIN, masked).prevalence == pytest.approx((1 + 4 * 0.25) / 5)


def test_the_r_that_factors_leave_in_time_order_is_that_of_the_lower_rate():
    network = timed_network([(1, 0, 1), (2, 1, 2), (3, 0, 1), (4, 2, 3), (6, 1, 3)])
    model = SIR(transmission=0.8, infectious_period=3, repeat_every=7, seeds=[0])
    lower = siree.simulate(network, replace(model, transmission=0.4), runs=1).r0
    halved = replace(model, infectiousness=dict.fromkeys(range(4), 0.5))
    assert f"R {lower:.3g} with" in str(siree.simulate(network, halved, runs=1))


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        ({"deadline": 2.5}, {}, "deadline counts steps"),
        ({"deadline": "3d"}, {}, "deadline counts steps"),
        ({"deadline": -1}, {}, "deadline must be 0 or more"),
        ({"deadline": 2}, {"delay": 2}, "delay of 2.*deadline of 2"),
        ({}, {"efficacy": 60}, "efficacy must be a probability"),
        ({}, {"onward_efficacy": 0.5}, "onward_efficacy is for nodes"),
        ({}, {"delay": "2d"}, "delay counts steps"),
        ({}, {"trigger": 0}, "trigger"),
        ({}, {"trigger": 6}, "never met among 5 nodes"),
        ({}, {"large": 10}, "large outbreak must be from 0 to 1"),
        ({"susceptibility": {"bo": 1.5}}, {}, "susceptibility is a factor.*'bo' has 1.5"),
        ({"infectiousness": "mask"}, {}, "infectiousness: the nodes have no attribute 'mask'"),
        ({"infectiousness": 0.5}, {}, "infectiousness must name an attribute"),
    ],
)
def test_mistakes_are_named(model, options, message):
    with pytest.raises(InputError, match=message):
        siree.contain(CHAIN, replace(SURE, **model), 1, **options)


def test_what_cannot_take_the_clock_into_account_says_so():
    with pytest.warns(SireeWarning, match="ring cannot take into account that the plan is partial"):
        siree.contain(CHAIN, SURE, 1, "ring", efficacy=0.5)
    with pytest.warns(SireeWarning, match="lei cannot take into account the deadline"):
        plan = siree.promote(CHAIN, replace(SURE, deadline=1), 1, "lei")
    assert plan.prevalence_after == plan.simulated_after == 0.6
    with pytest.raises(InputError, match="efficacy describes a removal"):
        siree.compare(CHAIN, SURE, ["degree"], action="choose-seeds", budget=1, efficacy=0.5)
    with pytest.raises(InputError, match="knows no deadline"):
        siree.edge_influence(CHAIN, replace(SURE, deadline=1))


def test_a_users_strategy_is_told_of_the_intervention():
    def after_the_delay(graph, model, budget, rng):
        return [int(graph.graph["delay"]) + 1]

    model = SIR(transmission=1, seeds=[0])
    assert siree.contain(BROOM, model, 1, after_the_delay, remove="nodes", delay=2).nodes == [3]


def test_a_stored_plan_keeps_its_clock():
    model = SIR(transmission=0.7, seeds=[0], deadline=5, susceptibility={3: 0.5})
    plan = siree.contain(BROOM, model, 1, efficacy=0.6, trigger=2, large=0.5, effort=1)
    stored, outbreaks = pickle.loads(pickle.dumps((plan, plan.simulate())))
    assert (str(stored), stored.confirm()) == (str(plan), plan.confirm())
    assert str(outbreaks) == str(plan.simulate())
    assert outbreaks.peaks().equals(plan.simulate().peaks())


@cache
def sample(name):
    if name == "food":
        network = siree.read_network(real_data("samples/fb-pages-food.edges"))
        return network, SIR(transmission=0.1, seeds=["189", "249"]), "265 518 67 340 90"
    file, rate, period, repeat, seed, start, nodes = {
        "hospital": (
            "hospital_lyon_contacts",
            0.003,
            "2d",
            "5d",
            "1159",
            140,
            "1115 1210 1295 1207 1157",
        ),
        "workplace": (
            "workplace_InVS15_tij",
            0.01,
            "3d",
            "14d",
            "401",
            28840,
            "366 267 39 387 603",
        ),
    }[name]
    network = siree.read_network(real_data(f"samples/{file}.dat.gz"), timed=True, time_unit="s")
    timing = {"infectious_period": period, "repeat_every": repeat, "start": start}
    return network, SIR(transmission=rate, seeds=[seed], **timing), nodes


# Each mean and its standard error are from plain simulators that share no code with ours.
@pytest.mark.parametrize(
    ("name", "clock", "mean", "error"),
    [
        ("food", {"deadline": 5}, 58.41, 0.08),
        ("food", {}, 94.38, 0.16),
        ("food", {"efficacy": 0.6}, 131.40, 0.18),
        ("food", {"efficacy": 0.6, "onward_efficacy": 0.5}, 120.90, 0.17),
        ("food", {"delay": 3}, 120.95, 0.14),
        ("food", {"trigger": 10, "delay": 1}, 126.84, 0.14),
        ("hospital", {"deadline": "4d"}, 9.93, 0.02),
        ("hospital", {}, 6.72, 0.02),
        ("hospital", {"efficacy": 0.6}, 10.39, 0.03),
        ("hospital", {"efficacy": 0.6, "delay": "2d"}, 12.16, 0.03),
        ("hospital", {"delay": "2d"}, 8.80, 0.02),
        ("hospital", {"trigger": 3, "delay": "1d"}, 8.65, 0.02),
        ("workplace", {"deadline": "4d"}, 11.16, 0.02),
        ("workplace", {}, 27.74, 0.06),
        ("workplace", {"efficacy": 0.6}, 35.04, 0.08),
        ("workplace", {"efficacy": 0.6, "delay": "2d"}, 35.83, 0.08),
        ("workplace", {"delay": "2d"}, 28.13, 0.06),
        ("workplace", {"trigger": 3, "delay": "1d"}, 28.51, 0.06),
    ],
    ids=str,
)
def test_real_networks_give_the_known_means(name, clock, mean, error):
    (network, model, nodes), clock = sample(name), dict(clock)
    model, column = replace(model, deadline=clock.pop("deadline", None)), "prevalence"
    result = siree.compare(
        network, model, {"plan": nodes.split()}, action="remove-nodes", runs=30_000, **clock
    )
    column, spread = (
        ("prevalence_before", "before_error") if model.deadline else (column, "standard_error")
    )
    found, own_error = len(network.labels) * result.to_frame().loc[0, [column, spread]]
    assert found == pytest.approx(mean, abs=3.5 * math.hypot(error, own_error))

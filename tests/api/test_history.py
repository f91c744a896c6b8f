"""Peaks, arrivals, line lists and the plots against time."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import siree
from helpers.places import real_data
from helpers.timed import timed_network
from siree import SIR, SireeWarning

KARATE = nx.create_empty_copy(nx.karate_club_graph())
KARATE.add_edges_from(nx.karate_club_graph().edges)  # without their weights
ROWS = [(time, i, j) for time, (i, j) in enumerate(KARATE.edges)]
WORTH = {node: 1 + node % 3 for node in KARATE}
PROBLEMS = {
    "fixed": (KARATE, SIR(transmission=0.2, seed_fraction=0.03)),
    "fixed, by a deadline": (KARATE, SIR(transmission=0.2, seeds=[5], deadline=3)),
    "timed": (
        timed_network(ROWS),
        SIR(transmission=0.5, infectious_period=90, latent_period=9, repeat_every=80, seed_count=1),
    ),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_peaks_and_arrivals_follow_from_the_line_list(name):
    graph, model = PROBLEMS[name]
    model = replace(model, latent_period=None)  # a line list has no onsets
    result, deadline = siree.simulate(graph, model, runs=200, value=WORTH), model.deadline or np.inf
    cases, peaks = result.line_list(200), result.peaks()
    assert len(peaks) == 200
    assert (peaks["size"][~peaks.index.isin(cases["run"])] == 0).all()
    for run, own in cases.groupby("run"):
        worth, infected, recovered = own["node"].map(WORTH), own["infected"], own["recovered"]
        at_once = np.array([worth[(infected <= t) & (t < recovered)].sum() for t in infected])
        peak_time, duration = infected.iloc[at_once.argmax()], min(recovered.max(), deadline)
        assert peaks.loc[run].tolist() == [worth.sum(), at_once.max(), peak_time, duration]
        by_node = own.set_index("node")
        for node, infector, time in own.dropna()[["node", "infector", "infected"]].values:
            assert KARATE.has_edge(node, infector)
            assert by_node["infected"][infector] < time <= by_node["recovered"][infector]
        assert (infected[own["infector"].isna()] == 0).all()
    arrivals = result.arrivals([0.5]).set_index("node")
    medians = cases.groupby("node")["infected"].quantile(0.5, interpolation="lower")
    assert arrivals["time_50"].dropna().to_dict() == medians.to_dict()
    assert arrivals["probability"].to_dict() == result.probabilities
    assert result.line_list(7).equals(cases[cases["run"] < 7])


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_logged_outbreaks_are_like_the_others_on_any_threads(name):
    one, three = (siree.simulate(*PROBLEMS[name], runs=20_000, threads=k) for k in (1, 3))
    peaks = one.peaks()
    assert peaks.equals(three.peaks())
    assert peaks["size"].mean() / 34 == pytest.approx(one.prevalence, abs=6 * one.standard_error)


def test_latent_cases_are_no_part_of_a_peak():
    model = SIR(transmission=0, infectious_period=1, latent_period=1e6, seeds=[0, 1, 2])
    peaks = siree.simulate(timed_network(ROWS), replace(model, repeat_every=80), runs=50).peaks()
    assert (set(peaks["size"]), set(peaks["peak"])) == ({3}, {1})


def test_either_of_two_tries_in_one_step_may_be_the_one_that_infects():
    result = siree.simulate(nx.path_graph(3), SIR(transmission=1, seeds=[0, 2]))
    infectors = result.line_list(4000)["infector"].value_counts()
    assert infectors[0] == pytest.approx(2000, abs=150)


def test_the_large_outbreaks_on_a_real_network_have_the_known_peak():
    network = siree.read_network(real_data("samples/fb-pages-food.edges"))
    peaks = siree.simulate(network, SIR(transmission=0.1, seeds=["189", "249"])).peaks()
    large = peaks["peak"][peaks["size"] >= 62]
    assert len(large) / len(peaks) == pytest.approx(0.816, abs=0.015)
    assert large.quantile([0.05, 0.5, 0.95]).tolist() == pytest.approx([42, 55, 70], abs=1)


def test_the_course_shows_the_large_outbreaks_and_says_how_many_they_are():
    # Half of the outbreaks reach the hub, and then all of its leaves.
    graph = nx.Graph(
        [(0, 1, {"weight": 0.5}), *((1, leaf, {"weight": 1}) for leaf in range(2, 20))]
    )
    network = siree.read_network(graph, weights="probability")
    result = siree.simulate(network, SIR(transmission=1, recovery=1, seeds=[0]), large=0.5)
    ax = result.plot(Figure().subplots(), kind="time_course")
    assert ax.lines[0].get_ydata().tolist() == [1, 1, 18, 0]
    chance = 100 * result.large_outbreak_chance()
    assert chance == pytest.approx(50, abs=2)
    assert ax.get_title() == f"The {chance:.3g}% of outbreaks that reach 50% of the nodes"
    small = siree.simulate(KARATE, SIR(transmission=0, seeds=[0]), runs=9)
    title = small.plot(Figure().subplots(), kind="time_course").get_title()
    assert title == "Mean of 9 outbreaks; none reach 10% of the nodes"


@pytest.mark.parametrize("name", PROBLEMS)
@pytest.mark.parametrize("options", [{}, {"efficacy": 0.7, "trigger": 2}], ids=str)
def test_a_plan_can_be_simulated(name, options):
    options = options | {"remove": "nodes", "effort": 0, "large": 0.2, "group": "club"}
    graph, model = PROBLEMS[name]
    model = replace(model, nodes=pd.DataFrame(KARATE.nodes(data="club"), columns=["node", "club"]))
    plan = siree.contain(graph, model, 3, **options)
    outbreaks, (before, after) = plan.simulate(rng=1), plan.large_outbreak_chances()
    near = pytest.approx(plan.simulated_after, abs=6 * outbreaks.standard_error)
    assert outbreaks.prevalence == near
    assert outbreaks.peaks()["size"].mean() / 34 == near
    assert 1 - outbreaks.time_course()["susceptible"].iloc[-1] == near
    assert outbreaks.by_group()["reached"].sum() / 34 == near
    assert outbreaks.large_outbreak_chance() == pytest.approx(after, abs=0.03)
    assert f"chance {before:.3g} -> {after:.3g} of reaching 20% of the nodes" in str(plan)
    assert after < before


def test_the_plan_and_its_drawing_show_each_chosen_nodes_group():
    plan = siree.contain(KARATE, SIR(transmission=0.2), 1, "degree", remove="nodes", group="club")
    assert str(plan).endswith("33 (Officer)")
    assert "33 (Officer)" in [text.get_text() for text in plan.draw(Figure().subplots()).texts]


def test_a_drawing_says_why_it_cannot_use_the_coordinates():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: (0, 0), 1: (1, 2)}, "pos")
    with pytest.warns(SireeWarning, match="1 of the 3 nodes drawn, such as 2, lack them"):
        siree.simulate(graph, SIR(transmission=0.5), runs=1).draw(Figure().subplots())


def test_the_command_writes_each_table_with_the_plan_in_force(siree_command, tmp_path):
    (tmp_path / "chain.txt").write_text("a b\nb c\nc d\nd e\n")
    tables = "--peaks peaks.csv --arrivals arrivals.csv --line-list cases.csv --line-list-runs 1"
    question = "contain chain.txt --seeds a --transmission 1 --recovery 1 --budget 1 --trigger 2"
    status, printed, _ = siree_command(*f"{question} --deadline 3 --large 0.5 {tables}".split())
    assert (status, "chance 1 -> 0 of reaching 50%" in printed) == (0, True)
    cases = (tmp_path / "cases.csv").read_text().splitlines()
    assert cases == ["run,node,infector,infected,recovered", "0,a,,0,1", "0,b,a,1,2"]
    assert pd.read_csv("peaks.csv").drop_duplicates().values.tolist() == [[2, 1, 0, 2]]
    assert pd.read_csv("arrivals.csv")["time_95"].dropna().tolist() == [0, 1]

"""What earlier releases wrote opens whole. The workflow has its own tests of this."""

import json
import pickle
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from matplotlib.figure import Figure

import siree
from helpers.observe import what_format_3_holds, what_it_holds
from helpers.reading import edge_set

STORED = Path(__file__).with_name("stored") / "format_1"
LATER = Path(__file__).with_name("stored") / "format_2"
THIRD = Path(__file__).with_name("stored") / "format_3"
MODEL = siree.SIR(transmission=0.2)

pytestmark = pytest.mark.filterwarnings("ignore:.*(dropped 1 self-loop|the equations give)")
needs_pandas_3 = pytest.mark.skipif(
    int(pd.__version__.split(".")[0]) < 3, reason="it holds a DataFrame that pandas 3 pickled"
)
each_network = pytest.mark.parametrize("name", ["named", "numbered"])


def planned(name, strategy="lei", **options):
    return siree.promote(STORED / f"{name}-given.graphml", MODEL, 2, strategy, **options)


@each_network
@pytest.mark.parametrize("suffix", ["csv", "tsv", "txt", "gml", "graphml", "gexf"])
def test_an_augmented_network(name, suffix):
    network = siree.read_network(STORED / f"{name}.{suffix}")
    stored, expected = network.to_networkx(), planned(name).apply().to_networkx()
    assert (set(stored), edge_set(stored.edges)) == (set(expected), edge_set(expected.edges))
    assert not network.doubts


def test_a_plan_serves_as_candidates():
    again = planned("numbered", "rd", candidates=STORED / "numbered-plan.csv")
    assert edge_set(again.edges) == edge_set(planned("numbered").edges)


@pytest.fixture(params=[0, 1], ids=["seeds", "seed fraction"])
def pickled(request):
    return pickle.loads((STORED / "results.pickle").read_bytes())[request.param]


def test_a_pickled_prediction(pickled):
    network, model, stored, *_ = pickled
    fresh = siree.predict(network, model)
    assert stored.probabilities == pytest.approx(fresh.probabilities)
    assert stored.time_course().equals(fresh.time_course())
    assert str(stored) == str(fresh)


def test_a_pickled_simulation(pickled):
    network, model, _, stored, *_ = pickled
    fresh = siree.simulate(network, model)
    assert stored.prevalence == pytest.approx(fresh.prevalence, abs=6 * stored.standard_error)
    assert f"{stored.prevalence:.4g}" in str(stored)
    with pytest.raises(siree.InputError, match="simulate again"):
        stored.quantiles()


def test_a_pickled_plan_and_its_confirmation(pickled):
    network, model, *_, stored, confirmed = pickled
    fresh = siree.promote(network, model, 2, "lei")
    assert stored.prevalence_after == pytest.approx(fresh.prevalence_after)
    assert stored.to_frame().equals(fresh.to_frame())
    assert stored.apply().to_networkx().size() == 7
    assert stored.plot(Figure().add_subplot(), baselines="rd").lines[0].get_label() == "plan"
    assert confirmed.gain == pytest.approx(stored.confirm().gain, abs=6 * confirmed.standard_error)
    assert f"{confirmed.gain:.4g}" in confirmed._repr_html_()


@pytest.mark.parametrize("suffix", ["csv", "tsv", "txt", "gml", "graphml", "gexf"])
def test_a_weighted_network_of_format_2(suffix):
    given = siree.read_network(LATER / "given.csv", weights="contacts", comments=False, skip_rows=1)
    model = siree.SIR(transmission=0.2, seeds=["7"])
    expected = siree.promote(given, model, 2, "lei").apply().to_networkx()
    stored = siree.read_network(LATER / f"augmented.{suffix}", weights="contacts").to_networkx()
    assert edge_set(stored.edges) == edge_set(expected.edges)
    assert all(stored.edges[a, b]["weight"] == w for a, b, w in expected.edges(data="weight"))


def test_the_plans_of_format_2_can_be_compared():
    given = siree.read_network(LATER / "given.csv", weights="contacts", comments=False, skip_rows=1)
    model = siree.SIR(transmission=0.2, seeds=["7"])
    for action, file in (("add-edges", "plan.csv"), ("remove-nodes", "nodes.csv")):
        (row,) = siree.compare(given, model, LATER / file, action=action).to_dict()["plans"]
        assert row["items"] == 2
        assert row["benefit"] > 0


def assert_close(now, then):
    if isinstance(then, dict):
        assert list(now) == list(then)
        now, then = list(now.values()), list(then.values())
    if isinstance(then, list):
        for new, old in zip(now, then, strict=True):
            assert_close(new, old)
    else:
        assert now == (pytest.approx(then, nan_ok=True) if isinstance(then, float) else then)


@needs_pandas_3
@pytest.mark.parametrize("file", ["results.pickle", "used_results.pickle"])
def test_the_pickles_of_format_2_hold_what_they_held(file):
    held = json.loads((LATER / "held.json").read_text())
    for stored, then in zip(pickle.loads((LATER / file).read_bytes()), held, strict=True):
        assert type(stored) in [getattr(siree, name) for name in siree.__all__]
        assert str(stored)
        assert_close(what_it_holds(stored), then)
        assert_close(what_it_holds(pickle.loads(pickle.dumps(stored))), then)


@pytest.mark.filterwarnings("ignore:.*(still going|long before)")
@pytest.mark.parametrize("file", ["results.pickle", "used_results.pickle"])
def test_the_pickles_of_format_3_hold_what_they_held_with_their_own_transmission(file):
    held = json.loads((THIRD / "held.json").read_text())
    for stored, then in zip(pickle.loads((THIRD / file).read_bytes()), held, strict=True):
        assert str(stored)
        for opened in (stored, pickle.loads(pickle.dumps(stored))):
            now = what_format_3_holds(opened)
            if "dict" in then:  # keys may have been added
                now["dict"] = {key: now["dict"][key] for key in then["dict"]}
            assert_close(now, then)


def test_a_result_of_format_3_states_the_r0_that_its_transmission_really_gives():
    stored = pickle.loads((THIRD / "results.pickle").read_bytes())
    network, model, simulation = stored[0], stored[2], stored[6]
    again = siree.simulate(network, replace(model, transmission=simulation.transmission), runs=2)
    assert simulation.r0 == again.r0 < model.r0 / 2


@pytest.mark.parametrize("suffix", ["csv", "tsv", "txt", "gml", "graphml", "gexf"])
def test_a_timed_network_and_its_plan_of_format_3(suffix):
    def contacts(network):
        ends = [frozenset(network.labels[node] for node in pair) for pair in network.pairs]
        own = network.contacts
        return [(t, ends[e], w) for t, e, w in zip(own.time, own.edge, own.weights, strict=True)]

    given, stored = (
        siree.read_network(THIRD / name, timed=True, weights="contacts")
        for name in ("given.csv", f"remaining.{suffix}")
    )
    model = siree.SIR(transmission=0.2, infectious_period="3d", repeat_every="7d", seeds=["ann"])
    plan = siree.contain(given, model, 1, "ring", candidates=THIRD / "plan.csv")
    assert contacts(stored) == contacts(plan.apply(as_network=True))
    assert set(stored.labels) == set(given.labels)


def test_the_seeds_of_format_3_can_be_compared():
    compared = siree.compare(THIRD / "given.csv", MODEL, THIRD / "seeds.csv", action="choose-seeds")
    assert compared.to_columns()["items"] == [2]


@pytest.mark.parametrize("folder", [STORED, pytest.param(LATER, marks=needs_pandas_3), THIRD])
def test_an_old_pickle_opens_in_a_program_that_has_not_imported_siree(folder):
    program = "import pickle, sys; print(*pickle.load(open(sys.argv[1], 'rb'))[:3])"
    subprocess.run([sys.executable, "-c", program, folder / "results.pickle"], check=True)

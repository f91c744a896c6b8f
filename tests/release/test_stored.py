"""What version 0.1.0 wrote opens whole. The workflow's own files are tested with the workflow."""

import pickle
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import siree
from helpers.reading import edge_set

STORED = Path(__file__).with_name("stored")
MODEL = siree.SIR(transmission=0.2)

pytestmark = pytest.mark.filterwarnings("ignore:.*(dropped 1 self-loop|the equations give)")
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

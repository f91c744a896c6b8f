import pickle

import networkx as nx
import numpy as np
import pytest

import siree
from helpers import plain
from helpers.graphs import LOOPS, prepare
from siree import SIR, InputError, SireeWarning

SEEDED = SIR(transmission=0.3, seeds=[0])
# From the end of a path, an outbreak goes each step further with chance 1/2, at one node a step.
PATH, COIN = nx.path_graph(4), SIR(transmission=0.5, recovery=1, seeds=[0])
RUNS = 100_000
NOISE = 4 * 0.5 / RUNS**0.5

pytestmark = pytest.mark.filterwarnings("error")


def test_each_nodes_chance_matches_enumeration():
    exact = plain.exact_probabilities(*prepare(LOOPS, 0.3, seeds=[0]))
    result = siree.simulate(LOOPS, SEEDED, runs=RUNS)
    assert result.probabilities == pytest.approx(dict(zip(LOOPS, exact, strict=True)), abs=NOISE)
    assert result.to_frame().probability.mean() == pytest.approx(result.prevalence)


def test_the_distribution_of_sizes():
    result = siree.simulate(PATH, COIN, runs=RUNS)
    assert np.bincount(result.sizes) / RUNS == pytest.approx(
        [0, 0.5, 0.25, 0.125, 0.125], abs=NOISE
    )
    assert result.quantiles([0.4, 0.6, 0.8, 1]) == {0.4: 0.25, 0.6: 0.5, 0.8: 0.75, 1: 1}
    assert result.large_outbreak_chance(0.75) == pytest.approx(0.25, abs=NOISE)
    with pytest.raises(InputError, match="from 0 to 1"):
        result.quantiles([50])


def test_both_time_courses():
    simulated = siree.simulate(PATH, COIN, runs=RUNS).time_course()
    predicted = siree.predict(PATH, COIN).time_course()
    assert list(predicted.infected * 4) == pytest.approx([1, 0.5, 0.25, 0.125, 0])
    assert (list(simulated), simulated.index.name) == (list(predicted), "step")
    assert simulated.to_numpy() == pytest.approx(predicted.to_numpy(), abs=NOISE)


@pytest.mark.parametrize("function", [siree.predict, siree.simulate])
def test_an_endless_time_course_is_refused(function):
    result = function(PATH, SIR(transmission=0.5, recovery=1e-9, seeds=[0]))
    with pytest.raises((InputError, siree.ConvergenceError), match="100,000"):
        result.time_course()


def test_one_seed_gives_one_result_however_it_is_run():
    first = siree.simulate(LOOPS, SEEDED, rng=5, threads=1)
    second = siree.simulate(LOOPS, SEEDED, rng=(stream := np.random.default_rng(5)), threads=3)
    third = siree.simulate(LOOPS, SEEDED, rng=stream)
    assert first == second != third
    assert pickle.loads(pickle.dumps(second)).time_course().equals(first.time_course())


def test_predict_warns_with_both_numbers_where_outbreaks_die_out():
    graph, model = nx.complete_graph(40), SIR(transmission=0.04, recovery=1, seeds=[0])
    predicted = siree.predict(graph, model, check=False).prevalence
    with pytest.warns(SireeWarning, match=f"{predicted:.3g}, but simulation") as caught:
        assert siree.predict(graph, model).prevalence == predicted
    quoted = float(str(caught[0].message).split("simulation ")[1].split()[0])
    assert quoted == pytest.approx(siree.simulate(graph, model).prevalence, abs=0.05)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("transmission", [0, 0.05, 0.3, 0.6, 1])
@pytest.mark.parametrize("start", [{"seeds": [0]}, {"seed_fraction": 1e-5}, {}])
def test_predict_is_silent_where_the_equations_are_exact(transmission, start):
    tree = nx.barabasi_albert_graph(500, 1, seed=1)
    assert siree.predict(tree, SIR(transmission=transmission, **start)).prevalence > 0

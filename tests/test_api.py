import copy
import pickle

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import siree
from helpers import plain
from helpers.graphs import LOOPS, prepare
from siree import SIR, InputError
from siree.strategies.registry import ADDING

MODEL = SIR(transmission=0.3)
NAMED = nx.relabel_nodes(LOOPS, dict(enumerate(["ann", ("b", 1), 2.5, "10", 10, frozenset()])))


@pytest.mark.parametrize("strategy", ADDING)
def test_promote_answers_in_the_users_labels_and_changes_nothing(strategy):
    graph = copy.deepcopy(NAMED)
    plan = siree.promote(graph, SIR(transmission=0.3, seeds=["ann", 10]), 3, strategy)
    assert nx.utils.graphs_equal(graph, NAMED)
    graph.add_edges_from(plan.edges)
    assert (len(graph), graph.size()) == (len(NAMED), NAMED.size() + 3)
    after = siree.predict(graph, SIR(transmission=0.3, seeds=["ann", 10])).prevalence
    assert plan.prevalence_after == after > plan.prevalence_before
    assert sum(plan.gains) == pytest.approx(after - plan.prevalence_before)


@pytest.mark.parametrize("strategy", ADDING)
def test_candidates_bind_every_strategy(strategy):
    candidates = iter([(4, 0), (0, 4), (1, 5), (0, 1), (3, 3)])
    plan = siree.promote(LOOPS, MODEL, 2, strategy, candidates=candidates)
    assert set(map(frozenset, plan.edges)) == {frozenset((0, 4)), frozenset((1, 5))}


@pytest.mark.parametrize("strategy", ["rd", "exchange"])
def test_random_strategies_repeat(strategy):
    first, second = (siree.promote(nx.path_graph(30), MODEL, 8, strategy, rng=3) for _ in range(2))
    assert first.edges == second.edges


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.coo_matrix, sparse.lil_array])
def test_sparse_matrices(kind):
    entries = nx.to_numpy_array(LOOPS, nodelist=range(6))
    matrix = kind(entries)
    expected = siree.predict(LOOPS, MODEL).probabilities
    assert siree.predict(matrix, MODEL).probabilities == pytest.approx(expected)
    assert (matrix.toarray() == entries).all()


def test_what_is_dropped_is_said():
    graph = nx.MultiDiGraph([(0, 1), (1, 0), (1, 1), (1, 2, {"weight": 3})])
    with pytest.warns(
        UserWarning, match="dropped 1 self-loop, 1 duplicate edge, weights, direction"
    ):
        result = siree.predict(graph, MODEL)
    assert result.prevalence == siree.predict(nx.path_graph(3), MODEL).prevalence


def test_isolated_nodes_count():
    result = siree.predict(nx.empty_graph(4), SIR(transmission=1, seeds=[2]))
    assert result.probabilities == {0: 0, 1: 0, 2: 1, 3: 0}
    assert result.time_course().recovered.iloc[-1] == pytest.approx(0.25)


def test_confirm_measures_the_true_gain():
    plan = siree.promote(LOOPS, MODEL, 2)
    before, after = (
        plain.exact_probabilities(*prepare(graph, 0.3)).mean()
        for graph in (LOOPS, nx.Graph([*LOOPS.edges, *plan.edges]))
    )
    confirmed = plan.confirm(runs=500_000)
    assert abs(confirmed.gain - (after - before)) < 4 * confirmed.standard_error < 0.002


def test_results_can_be_pickled():
    plan = siree.promote(LOOPS, MODEL, 2)
    assert pickle.loads(pickle.dumps(plan)).gains == plan.gains


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: SIR(transmission=1.5), "transmission"),
        (lambda: SIR(transmission=np.nan), "transmission"),
        (lambda: SIR(transmission=0.1, recovery=0), "recovery"),
        (lambda: SIR(transmission=0.1, seed_fraction=0), "seed fraction"),
        (lambda: SIR(transmission=0.1, seeds="ann"), "list of labels"),
        (lambda: SIR(transmission=0.1, seeds=[]), "at least one"),
        (lambda: SIR(transmission=0.1, seeds=[0], seed_fraction=0.1), "not both"),
        (lambda: siree.predict(LOOPS, SIR(transmission=0.1, seeds=["zed"])), "'zed' is not a node"),
        (lambda: siree.predict(nx.Graph(), MODEL), "no nodes"),
        (lambda: siree.predict("edges.csv", MODEL), "read_network"),
        (lambda: siree.predict(sparse.eye_array(2, 3), MODEL), "square"),
        (lambda: siree.simulate(LOOPS, MODEL, runs=0), "runs"),
        (lambda: siree.simulate(LOOPS, MODEL, threads=0), "threads"),
        (lambda: siree.promote(LOOPS, MODEL, 8), "7 latent edges"),
        (lambda: siree.promote(LOOPS, MODEL, 1.5), "budget"),
        (lambda: siree.promote(LOOPS, MODEL, 1, "best"), "strategy must be one of"),
        (lambda: siree.promote(LOOPS, MODEL, 2, candidates=[(0, 4)]), "1 latent candidate edge"),
        (lambda: siree.promote(LOOPS, MODEL, 1, candidates=[(0, 9)]), "9 is not a node"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()

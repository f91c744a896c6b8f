import copy

import networkx as nx
import pandas as pd
import pytest
from scipy import sparse

import siree
from helpers.graphs import LOOPS
from siree import SIR, InputError
from siree.planning.strategies.registry import ADDING

MODEL = SIR(transmission=0.3)
SEEDED = SIR(transmission=0.3, seeds=[0])
NAMED = nx.relabel_nodes(LOOPS, dict(enumerate(["ann", ("b", 1), 2.5, "10", 10, frozenset()])))

pytestmark = pytest.mark.filterwarnings("ignore:the equations give a")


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


@pytest.mark.parametrize("strategy", ["rd", "exchange", "sampled"])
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
    with pytest.warns(UserWarning, match="1 self-loop") as caught:
        result = siree.predict(graph, MODEL)
    assert caught[0].filename == __file__
    assert result.prevalence == siree.predict(nx.path_graph(3), MODEL).prevalence


@pytest.mark.parametrize("kind", ["path", "frame", "array", "pairs", "iterator"])
def test_every_function_takes_what_is_at_hand(kind, tmp_path):
    nx.write_edgelist(LOOPS, path := tmp_path / "loops.txt", data=False)
    given = {
        "path": lambda: path,
        "frame": lambda: nx.to_pandas_edgelist(LOOPS),
        "array": lambda: nx.to_numpy_array(LOOPS, nodelist=range(6)),
        "pairs": lambda: list(LOOPS.edges),
        "iterator": lambda: iter(LOOPS.edges),
    }[kind]
    assert siree.stats(given()) == siree.stats(LOOPS)
    expected = siree.predict(LOOPS, SEEDED).prevalence
    assert siree.predict(given(), SEEDED).prevalence == pytest.approx(expected)
    assert siree.simulate(given(), SIR(transmission=1, seeds=[0]), runs=2).prevalence == 1
    assert siree.stats(siree.promote(given(), SEEDED, 2).apply())["edges"] == 10
    assert siree.stats(siree.contain(given(), SEEDED, 1).apply())["edges"] == 7


def test_names_may_have_capitals():
    assert siree.promote(LOOPS, MODEL, 1, "LEI").strategy == "lei"
    assert siree.contain(LOOPS, SEEDED, 1, "Degree", remove="Nodes").nodes == [2]


def test_the_public_names_all_load():
    assert [getattr(siree, name).__name__ for name in siree.__all__] == siree.__all__


def test_isolated_nodes_count():
    result = siree.predict(nx.empty_graph(4), SIR(transmission=1, seeds=[2]))
    assert result.probabilities == {0: 0, 1: 0, 2: 1, 3: 0}
    assert result.time_course().recovered.iloc[-1] == pytest.approx(0.25)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: siree.predict(LOOPS, SIR(transmission=0.1, seeds=["zed"])), "'zed' is not a node"),
        (lambda: siree.predict(nx.Graph(), MODEL), "no nodes"),
        (lambda: siree.predict("edges.csv", MODEL), "edges.csv"),
        (lambda: siree.predict(sparse.eye_array(2, 3), MODEL), "square"),
        (lambda: siree.simulate(LOOPS, MODEL, runs=0), "runs"),
        (lambda: siree.simulate(LOOPS, MODEL, runs=10**30), "from 1 to 100,000,000"),
        (lambda: siree.simulate(LOOPS, MODEL, threads=0), "threads"),
        (lambda: siree.simulate(LOOPS, MODEL, threads=10**6), "from 1 to 1,024"),
        (lambda: siree.simulate(LOOPS, MODEL, rng=-1), "random seed"),
        (lambda: siree.simulate(LOOPS, 0.3), "siree.SIR"),
        (lambda: siree.promote(LOOPS, MODEL, 1, effort=10**9), "effort"),
        (lambda: siree.contain(LOOPS, MODEL, -1), "budget"),
        (lambda: siree.contain(LOOPS, MODEL, 9), "8 edges that can be removed"),
        (lambda: siree.contain(LOOPS, SEEDED, 6, remove="nodes"), "5 nodes that can be removed"),
        (lambda: siree.contain(LOOPS, MODEL, 1, remove="people"), "one of edges, nodes"),
        (lambda: siree.contain(LOOPS, MODEL, 1, "lei"), "one of sampled, ring, degree"),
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


@pytest.mark.parametrize("weights", [None, "contacts"])
def test_a_time_is_not_offered_as_a_weight(weights):
    rows = [(20 * k, k % 3, 3 + k % 2, "ab"[k % 2]) for k in range(30)]
    contacts = pd.DataFrame(rows, columns=["time", "i", "j", "room"])
    said = "; ".join(siree.read_network(contacts, weights=weights).notes)
    assert "'room'" in said
    assert "'time'" not in said

import json
import math
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from matplotlib.figure import Figure
from scipy import stats

import siree
from helpers.graphs import any_problems
from helpers.places import real_data
from helpers.plain import allowed_scores, lei_scores
from helpers.timed import chances, exact_outbreaks, timed_network
from siree import SIR, InputError
from siree.core.absent_edges import absent_pairs
from siree.core.timing import Timing
from siree.planning.centrality.absent_edges import most_influential
from siree.planning.centrality.measures import MEASURES

KARATE = siree.read_network(list(nx.karate_club_graph().edges))
MODEL = SIR(transmission=0.1)


@pytest.fixture(scope="module")
def spreaders():
    return siree.node_influence(KARATE, MODEL)


@pytest.mark.filterwarnings("ignore::siree.SireeWarning")
@pytest.mark.parametrize(
    ("transmission", "recovery", "sizes", "tau"),
    [
        (0.05, 1, {"265": (21.69, 0.03), "189": (4.54, 0.02)}, 0.64),
        (0.1, 0.5, {"265": (181.42, 0.06), "189": (104.97, 0.21)}, 0.52),
    ],
)
def test_a_real_network_as_an_independent_simulator_gives_it(transmission, recovery, sizes, tau):
    model = SIR(transmission=transmission, recovery=recovery)
    result = siree.node_influence(real_data("samples/fb-pages-food.edges"), model, runs=30_000)
    table = result.to_frame().astype({"node": str}).set_index("node") * 620
    for node, (size, error) in sizes.items():
        found, own_error = table.loc[node]
        assert found == pytest.approx(size, abs=4 * math.hypot(error, own_error))
    assert result.correlation("degree").kendall_tau[0] == pytest.approx(tau, abs=0.01)


def test_time_order_matches_exact_calculation():
    rows = [(1, 0, 1), (2, 1, 2), (3, 0, 2), (4, 2, 3), (5, 1, 3), (6, 0, 1)]
    model = SIR(transmission=0.6, infectious_period=3, latent_period=0.5)
    with pytest.warns(siree.SireeWarning, match="still going"):
        table = siree.node_influence(timed_network(rows), model, runs=20_000).to_frame()
    tries, sizes = list(chances(rows, 0.6)), np.bitwise_count(np.arange(16))
    for node, prevalence, error in table.itertuples(index=False):
        exact, _ = exact_outbreaks(tries, 4, {(node,): 1.0}, Timing(3, 0.5))
        assert prevalence == pytest.approx(exact @ sizes / 4, abs=4 * error)


def test_values_and_immunity():
    model, worth = SIR(transmission=1, immune=["c"]), {"a": 1, "b": 2.5, "c": 4, "d": 0.5}
    result = siree.node_influence(nx.path_graph("abcd"), model, value=worth)
    assert result.prevalences == {"a": 3.5 / 8, "b": 3.5 / 8, "d": 0.5 / 8, "c": 0}
    assert result.to_frame().standard_error.max() < 1e-9


@pytest.mark.parametrize(
    "start",
    [{"seeds": [0]}, {"seed_fraction": 0.05}, {"seed_count": 1}, {"nodes": {0: {"seed": 0.5}}}],
)
def test_a_model_with_seeds_is_refused(start):
    with pytest.raises(InputError, match="must name no seeds"):
        siree.node_influence(KARATE, SIR(transmission=0.1, **start))


def test_the_halves_agree_more_with_more_runs(spreaders):
    few, single = (siree.node_influence(KARATE, MODEL, runs=runs) for runs in (10, 1))
    assert few.agreement < 0.6 < 0.75 < spreaders.agreement < 1
    assert math.isnan(single.agreement)
    assert single.to_frame().standard_error.isna().all()
    assert "unknown" in str(single)


@pytest.mark.parametrize("directed", [False, True])
def test_the_built_in_measures_match_networkx(directed):
    graph = nx.gnm_random_graph(30, 150, seed=1, directed=directed)
    nx.set_edge_attributes(graph, {edge: 1 + sum(edge) % 3 for edge in graph.edges}, "weight")
    network = siree.read_network(graph, directed=directed, weights="contacts")
    against, degree = (graph.reverse(), graph.out_degree) if directed else (graph, graph.degree)
    expected = {
        "degree": degree(),
        "strength": degree(weight="weight"),
        "betweenness": nx.betweenness_centrality(graph),
        "eigenvector": nx.eigenvector_centrality(against, 1000, 1e-12, weight="weight"),
        "pagerank": nx.pagerank(against, tol=1e-13, max_iter=1000),
    } | ({} if directed else {"k-core": nx.core_number(graph)})
    for name, scores in expected.items():
        ours, theirs = MEASURES[name](network), np.array([scores[n] for n in network.labels])
        np.testing.assert_allclose(ours / ours.max(), theirs / theirs.max(), atol=1e-8)


def test_a_measure_in_each_form(spreaders, tmp_path):
    graph = KARATE.to_networkx()
    scores = nx.closeness_centrality(graph)
    table = pd.DataFrame({"node": list(scores), "closeness": list(scores.values())})[::-1]
    table.to_csv(tmp_path / "scores.csv", index=False)
    code = "import networkx\ndef score(graph, model): return networkx.closeness_centrality(graph)"
    (tmp_path / "mine.py").write_text(code)
    forms = {
        "mapping": scores,
        "series": pd.Series(scores),
        "function": lambda graph, model: nx.closeness_centrality(graph),
        "file": f"{tmp_path}/mine.py:score",
        "frame": table,
        "table": tmp_path / "scores.csv",
    }
    sizes = [spreaders.prevalences[node] for node in scores]
    tau, rho = (f(list(scores.values()), sizes)[0] for f in (stats.kendalltau, stats.spearmanr))
    rows = spreaders.correlation(forms).to_numpy().tolist()
    assert rows == [[name, pytest.approx(tau), pytest.approx(rho)] for name in forms]
    listed = spreaders.correlation(["Degree", graph.degree, table.assign(flat=1)])
    assert listed.measure.tolist() == ["degree", "scores", "closeness", "flat"]
    assert listed.kendall_tau[0] == listed.kendall_tau[1]
    assert math.isnan(listed.kendall_tau[3])
    assert spreaders.correlation().measure.tolist() == list(MEASURES)


@pytest.mark.parametrize(
    ("measure", "cause"),
    [
        ("fame", "must be one of degree"),
        ({0: 1}, "node 1 has no score"),
        (dict.fromkeys(range(34), "high"), "'high', which is not a number"),
        (dict.fromkeys(range(35), 1), "34 is not a node"),
        (pd.Series(1, [*range(34), 0]), "twice"),
        (lambda graph, model: 1 / 0, "mine failed: ZeroDivisionError"),
        (lambda graph, model: list(graph), "must map each node"),
    ],
)
def test_a_bad_measure_names_its_cause(spreaders, measure, cause):
    with pytest.raises(InputError, match=cause):
        spreaders.correlation({"mine": measure})


def test_the_result_shows_and_stores_itself(spreaders):
    table = spreaders.to_frame()
    assert table.prevalence.is_monotonic_decreasing
    assert json.loads(json.dumps(spreaders.to_dict()))["nodes"] == table.to_dict("records")
    assert str(pickle.loads(pickle.dumps(spreaders))) == str(spreaders)
    points = spreaders.plot(Figure().subplots()).collections[0].get_offsets()
    assert points[0].tolist() == [16, pytest.approx(34 * spreaders.prevalences[0])]
    assert "alone" in spreaders.draw(Figure().subplots()).child_axes[0].get_ylabel()


@pytest.mark.parametrize("listed", [False, True])
@settings(max_examples=25)
@given(any_problems(max_nodes=10))
def test_edges_have_the_scores_of_the_printed_equations(listed, problem):
    network, dynamics = problem
    candidates = absent_pairs(network)
    if not listed:
        candidates = candidates[~dynamics.immune[candidates].any(axis=1)]
        if (dynamics.along(candidates) != dynamics.transmission).any():
            return  # only a candidate can have a λ of its own
    expected = allowed_scores(network, lei_scores(network, dynamics), candidates)
    pairs, scores = most_influential(network, dynamics, 7, candidates if listed else None)
    assert len(np.unique(pairs, axis=0)) == min(7, len(candidates))
    np.testing.assert_allclose(scores, expected[tuple(pairs.T)], rtol=1e-5, atol=1e-8)
    best = np.sort(expected.ravel())[::-1][: len(pairs)]
    np.testing.assert_allclose(scores, best, rtol=1e-5, atol=1e-8)


@pytest.mark.parametrize("graph", [KARATE, nx.grid_2d_graph(5, 5), nx.cycle_graph(9)])
@pytest.mark.parametrize("listed", [False, True])
def test_the_first_edge_is_the_first_pick_of_lei(graph, listed):
    plain = graph.to_networkx() if graph is KARATE else graph
    candidates = list(nx.non_edges(plain))[::2] if listed else None
    table = siree.edge_influence(graph, MODEL, top=5, candidates=candidates)
    plan = siree.promote(graph, MODEL, 1, strategy="lei", candidates=candidates, check=False)
    assert len(table) == 5
    assert (table.source[0], table.target[0]) == plan.chosen[0]


def test_edges_are_not_scored_in_time_order():
    with pytest.raises(InputError, match="knows no deadline, order of contacts"):
        siree.edge_influence(timed_network([(1, 0, 1), (2, 1, 2)]), SIR(r0=0, infectious_period=1))


def test_a_candidate_has_its_own_weight():
    network = siree.read_network([("a", "b", 1), ("c", "d", 1)], weights="probability")
    model = SIR(transmission=0.2, seeds=["a"])
    table = siree.edge_influence(network, model, candidates=[("a", "c", 0.1), ("b", "d", 0.4)])
    assert table.to_numpy().tolist() == [["b", "d", 0.8], ["a", "c", 0.2]]
    assert siree.edge_influence(nx.complete_graph(3), MODEL).empty

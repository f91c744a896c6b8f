"""Seeds are fixed, and each bound is one that a correct simulator passes 9,999 times in 10,000."""

import EoN
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import siree
from helpers import plain, plain_plans
from helpers.chance import RARELY, assert_counts_fit, assert_distributed_as
from helpers.graphs import LOOPS, heavy_tailed, prepare, rich_problems
from helpers.places import real_data
from helpers.planning import EDITS, by_both_simulators, compare, outbreak_sizes, survey
from siree.core.absent_edges import with_edges
from siree.core.dynamics import Dynamics
from siree.core.pairs import as_pairs
from siree.files.options import Options
from siree.files.read import load
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.simulation.lanes import WIDTH
from siree.simulation.process import lay_out
from siree.simulation.simulator import estimate

PROBABILITIES = {"directed": True, "weights": "probability"}
EMAIL_SEEDS = [61, 486, 786, 2, 139, 667, 234, 418, 872, 913]


def test_the_enumeration_gives_the_known_mean():
    probabilities = plain.exact_probabilities(*prepare(LOOPS, 0.25, recovery=0.5, seeds=[0]))
    assert probabilities.sum() == pytest.approx(2.7600, abs=5e-5)


@pytest.mark.parametrize("graph", [LOOPS, nx.complete_graph(5), nx.Graph([(0, 1), (2, 3), (4, 4)])])
@pytest.mark.parametrize(
    "model",
    [
        {"transmission": 0.25, "recovery": 0.5, "seeds": [0]},
        {"transmission": 0.003, "recovery": 0.004, "seeds": [0]},
        {"transmission": 0.4, "recovery": 1, "seed_fraction": 0.1},
        {"transmission": 0.1, "recovery": 0.2, "seed_fraction": 0.003},
        {"transmission": 1, "recovery": 0.3, "seed_fraction": 0.2},
        {"transmission": 0, "recovery": 0.3, "seed_fraction": 0.2},
    ],
)
def test_sizes_match_exact_enumeration(graph, model):
    problem = prepare(graph, **model)
    sizes = outbreak_sizes(*problem, 1_000_000, np.random.default_rng(0))
    assert_distributed_as(sizes, plain.exact_sizes(*problem))


def test_paired_runs_are_right_on_both_networks():
    network, dynamics = prepare(LOOPS, 0.25, seed_fraction=0.1)
    added = as_pairs([(0, 4), (0, 5)])
    rng = np.random.default_rng(0)
    before, after = compare(network, dynamics, ADD_EDGES, added, 1_000_000, rng)
    assert (after >= before).all()
    assert_distributed_as(before, plain.exact_sizes(network, dynamics))
    assert_distributed_as(after, plain.exact_sizes(with_edges(network, added), dynamics))


@settings(max_examples=40)
@given(rich_problems(5))
def test_both_methods_match_enumeration_with_direction_weights_and_node_rates(problem):
    arcs, runs = lay_out(*problem), 50_001
    sizes, chances = plain.exact_sizes(*problem), plain.exact_probabilities(*problem)
    for found, hits in by_both_simulators(arcs, runs):
        assert_distributed_as(found, sizes, RARELY / 200)
        assert_counts_fit(hits, runs, chances, RARELY / 200)
        assert hits.sum() == found.sum()


@settings(max_examples=30)
@given(rich_problems(5), st.sampled_from(EDITS), st.randoms())
def test_every_step_of_a_comparison_matches_enumeration(problem, action, random):
    items = plain_plans.items_of(*problem, action)
    plan = items[random.sample(range(len(items)), min(3, len(items)))]
    steps = sorted({0, len(plan) // 2, len(plan)})
    rows = compare(*problem, action, plan, 30_000, np.random.default_rng(0), steps=steps)
    assert (action.sign * np.diff(rows, axis=0) >= 0).all()
    for step, sizes in zip(steps, rows, strict=True):
        exact = plain.exact_sizes(*plain_plans.carried_out(*problem, action, plan[:step]))
        assert_distributed_as(sizes, exact, RARELY / 100)


@pytest.mark.parametrize("action", EDITS)
def test_a_chain_that_opens_at_once_gives_each_arc_one_chance(action):
    chain = nx.path_graph(4)
    items = np.arange(1, 4) if action is REMOVE_NODES else as_pairs(list(chain.edges))
    graph = nx.empty_graph(4) if action is ADD_EDGES else chain
    problem, rng = prepare(graph, 0.3, seeds=[0]), np.random.default_rng(0)
    exact = plain.exact_sizes(*prepare(chain, 0.3, seeds=[0]))
    for plan in (items, items[::-1]):
        whole = compare(*problem, action, plan, 30_000, rng).max(axis=0)
        assert_distributed_as(whole, exact, RARELY / 6)


@pytest.mark.parametrize("transmission", [0.01, 0.3])
def test_whichever_way_a_large_network_is_run_it_agrees_with_batches(transmission):
    problem = prepare(heavy_tailed(8000), transmission, seeds=[7999, 5])
    one, two = (survey(*problem, 3000, np.random.default_rng(1), threads=t) for t in (1, 2))
    assert (one.sizes == two.sizes).all() and (one.reached == two.reached).all()
    nothing = problem[0].pairs[:0]
    batched, _ = compare(*problem, ADD_EDGES, nothing, 3000, np.random.default_rng(2))
    assert stats.ttest_ind(one.sizes, batched, equal_var=False).pvalue > RARELY


@pytest.mark.parametrize("transmission", [0.01, 0.2])
def test_tiny_outbreaks_on_a_large_network_are_handed_out_many_batches_at_once(transmission):
    problem = prepare(nx.path_graph(20_000), transmission, seeds=[0])
    shares = []
    found = survey(*problem, 10**5, np.random.default_rng(0), progress=lambda *_: shares.append(1))
    assert len(shares) < 5
    assert found.reached[0] == 10**5
    assert found.reached.sum() == found.sizes.sum()


@pytest.mark.parametrize(
    ("file", "reading", "model", "mean", "error"),
    [
        ("congress.edgelist.gz", PROBABILITIES, {"recovery": 1}, 28.09, 0.01),
        ("congress.edgelist.gz", PROBABILITIES, {"recovery": 0.1}, 191.74, 0.08),
        ("email-eu-core.csv.gz", PROBABILITIES, {"recovery": 1, "seeds": EMAIL_SEEDS}, 97.0, 0.2),
        (
            "workplace_InVS15_tij.dat.gz",
            {"weights": "contacts"},
            {"seed_fraction": 0.02},
            156.85,
            0.08,
        ),
    ],
)
def test_real_networks_match_an_independent_simulator(file, reading, model, mean, error):
    """Each mean and its standard error come from a long run of a time-stepped simulator that shares
    no code with ours. A short run of `plain.stepped_sizes` repeats that here, to check the figure.
    """
    network = load(real_data(f"samples/{file}"), Options(**reading))
    dynamics = Dynamics.of(siree.SIR(transmission=0.002, **model), network)
    for simulator, runs in (outbreak_sizes, 100_000), (plain.stepped_sizes, 500):
        found = estimate(simulator(network, dynamics, runs, np.random.default_rng(0)), 1)
        margin = stats.norm.isf(RARELY / 2) * np.hypot(error, found.standard_error)
        assert abs(found.mean - mean) < margin


def test_matches_eon():
    graph, lam, gamma, seeds = nx.karate_club_graph(), 0.12, 0.3, [0, 20]
    rng = np.random.default_rng(0)

    def eon_size():
        # The last try comes in the step of recovery, hence the half step.
        *_, recovered = EoN.fast_nonMarkov_SIR(
            graph,
            trans_time_fxn=lambda source, target: rng.geometric(lam),
            rec_time_fxn=lambda node: rng.geometric(gamma) + 0.5,
            initial_infecteds=seeds,
        )
        return recovered[-1]

    theirs = [eon_size() for _ in range(5000)]
    ours = outbreak_sizes(*prepare(graph, lam, recovery=gamma, seeds=seeds), 200_000, rng)
    assert stats.ttest_ind(ours, theirs, equal_var=False).pvalue > RARELY
    assert stats.ks_2samp(ours, theirs).pvalue > RARELY


@pytest.mark.parametrize("runs", [64, WIDTH, 3 * WIDTH + 5])
def test_the_standard_error_is_the_spread_of_repeats(runs):
    network, _ = prepare(heavy_tailed(60))
    model = siree.SIR(transmission=0.15)
    results = [siree.simulate(network, model, runs=runs, rng=seed) for seed in range(1000)]
    spread = np.var([result.prevalence for result in results], ddof=1)
    claimed = np.mean([result.standard_error**2 for result in results])
    low, high = stats.chi2.interval(1 - RARELY, 999)
    assert low < 999 * spread / claimed < high


def test_lanes_are_uncorrelated():
    batches = 4000
    sizes = outbreak_sizes(*prepare(heavy_tailed(30)), batches * WIDTH, np.random.default_rng(0))
    correlations = np.corrcoef(sizes.reshape(batches, WIDTH).T)[np.triu_indices(WIDTH, 1)]
    assert np.abs(correlations).max() * batches**0.5 < stats.norm.isf(
        RARELY / 2 / len(correlations)
    )


def test_one_seed_gives_one_result_on_any_threads():
    problem = prepare(heavy_tailed(3000))
    one, *others = (
        outbreak_sizes(*problem, 20_001, np.random.default_rng(5), threads=threads)
        for threads in (1, 2, 7)
    )
    assert one.shape == (20_001,)
    assert all((one == other).all() for other in others)


def test_counts_beyond_sixteen_bits():
    problem = prepare(nx.path_graph(70_000), 1, seeds=[0])
    assert (outbreak_sizes(*problem, 10, np.random.default_rng(0)) == 70_000).all()

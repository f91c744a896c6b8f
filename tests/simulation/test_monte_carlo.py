"""Seeds are fixed, and each bound is one that a correct simulator passes 9,999 times in 10,000."""

import EoN
import networkx as nx
import numpy as np
import pytest
from scipy import stats

import siree
from helpers import plain
from helpers.graphs import LOOPS, heavy_tailed, prepare
from siree.network import as_pairs, with_edges
from siree.simulation.lanes import WIDTH
from siree.simulation.monte_carlo import outbreak_sizes

RARELY = 1e-4


def assert_distributed_as(sizes, probabilities):
    observed, expected = (
        np.bincount(sizes, minlength=len(probabilities)),
        probabilities * len(sizes),
    )
    assert not observed[expected == 0].any()
    tails = np.minimum(
        stats.binom.cdf(observed, len(sizes), probabilities.clip(0, 1)),
        stats.binom.sf(observed - 1, len(sizes), probabilities.clip(0, 1)),
    )
    assert 2 * len(observed) * tails.min() > RARELY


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
    (sizes,) = outbreak_sizes(*problem, 1_000_000, np.random.default_rng(0))
    assert_distributed_as(sizes, plain.exact_sizes(*problem))


def test_paired_runs_are_right_on_both_networks():
    network, dynamics = prepare(LOOPS, 0.25, seed_fraction=0.1)
    added = as_pairs([(0, 4), (0, 5)])
    rng = np.random.default_rng(0)
    before, after = outbreak_sizes(network, dynamics, 1_000_000, rng, added=added)
    assert (after >= before).all()
    assert_distributed_as(before, plain.exact_sizes(network, dynamics))
    assert_distributed_as(after, plain.exact_sizes(with_edges(network, added), dynamics))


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
    (ours,) = outbreak_sizes(*prepare(graph, lam, recovery=gamma, seeds=seeds), 200_000, rng)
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
    (sizes,) = outbreak_sizes(*prepare(heavy_tailed(30)), batches * WIDTH, np.random.default_rng(0))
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
    assert one.shape == (1, 20_001)
    assert all((one == other).all() for other in others)


def test_counts_beyond_sixteen_bits():
    problem = prepare(nx.path_graph(70_000), 1, seeds=[0])
    assert (outbreak_sizes(*problem, 10, np.random.default_rng(0)) == 70_000).all()

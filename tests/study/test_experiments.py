from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.stats import spearmanr

from benchmarks.workloads import generated
from helpers import plain
from helpers.graphs import LOOPS, heavy_tailed
from siree.core.absent_edges import absent_pairs
from siree.core.network import Network
from siree.files.convert import from_networkx
from siree.planning.strategies.registry import ADDING
from siree.study.case import Case
from siree.study.experiments.agreement import agreement
from siree.study.experiments.growth import growth
from siree.study.experiments.optimum import best_gains, true_gains
from siree.study.experiments.plans import Plans
from siree.study.experiments.ranks import ranks
from siree.study.experiments.simulated_gains import simulated_gains
from siree.study.tables import optimum_table
from siree.study.tidy import ratios_to_lei
from siree.theory.exact import ExactPrevalence
from siree.theory.prevalence import prevalence

CASE = Case("small", from_networkx(heavy_tailed(24)), seed_fraction=0.05, random_plans=3, effort=1)


def test_ranks_match_a_plain_calculation():
    dynamics, pairs = CASE.dynamics(0.35), absent_pairs(CASE.network)
    gain = np.array([prevalence(CASE.network, dynamics, pair[None]) for pair in pairs])
    score = plain.lei_scores(CASE.network, dynamics)[tuple(pairs.T)]
    lei = next(ranks(CASE, [0.35]))
    assert lei["zeta"] == (1 + (gain > gain[score.argmax()]).sum()) / len(pairs)
    assert lei["spearman"] == pytest.approx(spearmanr(score, gain).statistic, abs=1e-4)


@pytest.mark.parametrize(("name", "beta"), [("G1", 0.35), ("G2", 0.6)])
def test_the_gradient_ranks_edges_truly_where_lei_is_weakest(name, beta):
    case = Case(name, generated(name))
    spearman = {row["strategy"]: row["spearman"] for row in ranks(case, [beta])}
    assert spearman["lei"] < 0.999 <= spearman["gradient"]


def test_theory_and_simulation_agree_on_a_tree():
    tree = replace(CASE, network=from_networkx(nx.balanced_tree(2, 4)))
    for row in agreement(tree, [0.2, 1.0], 50_000):
        assert abs(row["theory"] - row["simulated"]) < 4 * row["standard_error"]


def test_rows_do_not_depend_on_their_batch():
    def measured(strategies, betas, case=CASE):
        return list(simulated_gains(Plans(case, ordered=False), strategies, betas, 600))

    together = measured(ADDING, [0.2, 0.6])
    assert together == [measured([name], [beta])[0] for beta in (0.2, 0.6) for name in ADDING]
    assert measured(ADDING, [0.2, 0.6], replace(CASE, rng_seed=1)) != together


def test_a_plan_that_need_not_be_ordered_has_the_same_edges():
    ordered, whole = (Plans(CASE, ordered=each).of("exchange", 0.4)[0] for each in (True, False))
    assert sorted(ordered.tolist()) == sorted(whole.tolist())


def test_growth_finds_its_own_transmission():
    rows = list(growth(CASE, ["lei"], None, 0.8))
    assert rows[0]["prevalence"] == pytest.approx(0.8, abs=0.003)
    assert (len(rows), rows[-1]["added_degree"]) == (13, 1)


@pytest.mark.parametrize("budget", [1, 2, 3])
@pytest.mark.parametrize("graph", [LOOPS, nx.balanced_tree(2, 2)], ids=["loops", "symmetric"])
def test_the_optimum_is_the_best_of_all_plans(graph, budget):
    case = replace(CASE, network=from_networkx(graph), budget=budget)
    network, dynamics = case.network, case.dynamics(0.4)
    exact = ExactPrevalence(network, 0.2, 0.5, 0.05)
    plans = [np.array(plan) for plan in combinations(absent_pairs(network), budget)]
    predicted = max(prevalence(network, dynamics, plan) for plan in plans)
    (best,) = best_gains(case, [0.4])
    assert best["best_gain"] == pytest.approx(predicted - prevalence(network, dynamics), abs=1e-9)
    assert best["best_true_gain"] == pytest.approx(max(map(exact, plans)) - exact(), abs=1e-12)


def test_graphs_too_large_for_the_true_optimum_are_judged_by_the_equations_alone():
    case = replace(CASE, budget=1)
    rows = true_gains(case, ["lei"], [0.2]), best_gains(case, [0.2])
    table = optimum_table(*map(pd.DataFrame, rows))
    assert list(table.data) == ["strategy", "cases", "times_optimal", "mean_share", "least_share"]


def test_ratios_are_to_lei_at_the_same_place():
    columns = ["network", "beta", "strategy", "gain", "simulated_gain", "standard_error"]
    rows = [("a", 1, "exchange", 3, 2, 0.03), ("a", 2, "lei", 0, 0, 0), ("a", 1, "lei", 2, 1, 0.02)]
    rows.append(("a", 2, "exchange", 0, 0, 0))
    measured, undefined = ratios_to_lei(pd.DataFrame(rows, columns=columns)).to_numpy()[:, 3:]
    assert list(measured) == pytest.approx([1.5, 2, 1.96 * 0.05])
    assert pd.isna(undefined).all()


@pytest.mark.parametrize("strategy", ["dp", "ecp"])
def test_on_a_weighted_network_a_structural_plan_is_the_one_for_its_beta(strategy):
    weights = np.random.default_rng(0).integers(1, 30, CASE.network.number_of_edges())
    network = Network(
        CASE.network.labels, CASE.network.pairs, weighting="contacts", weights=weights.astype(float)
    )
    case = replace(CASE, network=network)
    shared = Plans(case)
    weak, strong = (shared.of(strategy, beta)[0].tolist() for beta in (0.02, 1.5))
    assert weak != strong == Plans(case).of(strategy, 1.5)[0].tolist()

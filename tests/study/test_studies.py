"""A study's cases and its summary, without Snakemake."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import siree
from siree.files.writing.tables import Bold, latex_table
from siree.study.intake import network_part
from siree.study.studies.cases import run_cases
from siree.study.studies.comparing import judge, plan
from siree.study.studies.results import write_results
from siree.study.studies.steps import judged, planned
from siree.study.studies.summary import for_print, ordered, over_draws
from siree.study.synthetic import generate
from support.networks import tracked

PATH = siree.read_network(nx.path_graph(10))


def cases(settings, vary=None, network=PATH, own=None, draws=(), **more):
    study = {"key": "studies.mine", "action": "remove-nodes", "files": [], "batch": [1, 1]}
    study |= {"of_network": {"budget": 3, "transmission": 0.25}}
    study |= {"settings": settings, "vary": vary or {}} | more
    return list(run_cases(network_part("net", network, own or {}, draws), study, lambda c: [c]))


@pytest.mark.parametrize("action", ["add-edges", "remove-edges", "remove-nodes", "choose-seeds"])
@pytest.mark.parametrize("budget", [0, 2])
def test_two_steps_give_the_rows_of_one_call(action, budget):
    settings = {"budget": budget, "r0": 2, "runs": 200, "rng": 7, "effort": 1}
    (case,) = cases(settings, network=siree.read_network(nx.petersen_graph()), action=action)
    strategies = {"ours": "sampled", "other": "dp" if action == "add-edges" else "degree"}
    plans = {name: plan(case, name, strategy) for name, strategy in strategies.items()}
    whole = siree.compare(case.network, case.model, strategies, **case.options).to_frame()
    pd.testing.assert_frame_equal(pd.DataFrame(judge(case, plans)), whole)


def test_batches_share_out_every_draw_and_combination():
    def labels(number, count):
        vary = {"budget": [1, 2], "r0": [1.5, 2, 3]}
        return [case.key for case in cases({}, vary, draws=[PATH], batch=[number, count])]

    assert len(set(labels(1, 1))) == 12
    assert sorted(key for k in range(1, 6) for key in labels(k, 5)) == sorted(labels(1, 1))


def test_a_studys_settings_go_before_a_networks_own(tmp_path):
    (table := tmp_path / "staff.csv").write_text("node,seed,worth\n4,1,9\n")
    own = {"seeds": ["0"], "immune": ["9"], "node_table": tracked(str(table))}
    (plain,) = cases({}, own=own)
    assert (plain.model.transmission, plain.options["budget"]) == (0.25, 3)
    assert (plain.model.seeds, plain.model.nodes.has_seeds) == (("0",), True)

    (case,) = cases({"r0": 2, "seed_count": 1, "budget": 1, "immune": None}, own=own)
    assert (case.model.transmission, case.model.seeds, case.model.immune) == (None, None, ())
    assert (case.options["budget"], case.model.nodes.has_seeds) == (1, False)
    assert "worth" in case.model.nodes.attributes


def test_the_single_known_seed_is_one_of_the_few_and_none_is_immune():
    single, few = cases({"immune": list("3456789")}, {"known_seeds": [1, 3]})
    assert set(few.model.seeds) == set("012")
    assert (single.model.seeds, single.model.seed_fraction) == (few.model.seeds[:1], None)
    with pytest.raises(siree.InputError, match=r"studies.mine: network net, .*known_seeds is 4"):
        cases({"immune": list("3456789"), "known_seeds": 4})


@pytest.mark.parametrize(
    ("action", "possible"), [("add-edges", 36), ("remove-edges", 9), ("remove-nodes", 9)]
)
def test_a_built_in_study_caps_its_budget(action, possible):
    made = cases({"seeds": [0]}, {"budget": [1, 100]}, action=action, cap_budget=True)
    assert [case.options["budget"] for case in made] == [1, possible]


def test_a_networks_own_candidates_keep_their_prices(tmp_path):
    (file := tmp_path / "offers.csv").write_text("source,target,price\n0,5,2\n0,9,7\n")
    part = network_part("net", PATH, {"candidates": tracked(str(file))})
    file.unlink()  # as on a machine that shares no files
    study = {"key": "", "action": "add-edges", "files": [], "batch": [1, 1], "vary": {}}
    study |= {"of_network": {"transmission": 0.5}, "settings": {"cost": "price", "budget": 3}}
    assert list(run_cases(part, study, lambda case: plan(case, "ours", "sampled"))) == [("0", "5")]


def test_a_generator_is_seeded_and_keeps_its_isolated_nodes():
    source = {"generator": "gnm_random_graph", "arguments": {"n": 30, "m": 5}}
    source |= {"options": {}, "largest_component": False}
    first, again, other = (generate(np.random.default_rng(seed), source) for seed in (0, 0, 1))
    assert first.number_of_nodes() == 30
    assert first.pairs.tolist() == again.pairs.tolist() != other.pairs.tolist()
    with pytest.raises(siree.InputError, match="no generator"):
        generate(np.random.default_rng(0), source | {"generator": "config.keys", "arguments": {}})


def summary_of(values, **options):
    rows = [
        {"network": "net", "draw": draw, "strategy": name, "mean": value}
        | {"error": 0.01, "tied_with_best": name == "lei"}
        for name, draws in values.items()
        for draw, value in enumerate(draws)
    ]
    return over_draws(ordered(rows, {}, "strategy", list(values)), [], **options)


def test_several_draws_are_compared_in_pairs():
    spread, noise = np.array([0.1, 0.5, 0.9, 0.3]), np.array([0.01, -0.01, 0.02, -0.01])
    values = {"lei": spread, "near": spread + noise, "far": spread + 0.05 + noise / 10}
    values["patchy"] = [np.nan, 0, 0, 0]
    summary = summary_of(values, least_is_best=True)
    assert list(summary.best) == [True, True, False, False]
    assert list(summary["mean"].isna()) == [False, False, False, True]
    assert summary.interval_95[0] == pytest.approx(stats.t.ppf(0.975, 3) * stats.sem(spread))
    assert list(summary_of(values, least_is_best=False).best) == [False, False, True, False]


def test_one_draw_takes_the_verdict_of_compare_and_prints_as_the_figures_do():
    summary = summary_of({"lei": [0.5], "λ_1 & co": [0.499], "flat": [np.nan]}, least_is_best=False)
    shown = for_print(summary, [], "strategy").to_numpy().tolist()
    assert [isinstance(cell, Bold) for _, cell in shown] == [True, False, False]
    assert latex_table(["strategy", "net"], shown).splitlines()[4:7] == [
        r"LEI & \textbf{0.500 $\pm$ 0.020} \\",
        r"$\lambda$\_1 \& co & 0.499 $\pm$ 0.020 \\",
        r"flat & undefined \\",
    ]


def test_measures_are_ranked_against_each_nodes_influence(tmp_path):
    """Where spread is certain, each node's influence is the size of its component."""
    (file := tmp_path / "sizes.py").write_text(
        "import networkx as nx\n"
        "def size(graph, model):\n"
        "    return {node: len(nx.node_connected_component(graph, node)) for node in graph}\n"
    )
    graph = nx.disjoint_union_all([nx.path_graph(size) for size in (2, 3, 5)])
    part = network_part("paths", siree.read_network(graph), {"seeds": ["0"]})
    study = {"key": "", "action": "rank-nodes", "files": [], "batch": [1, 1]}
    study |= {"settings": {"runs": 10}, "vary": {"transmission": [1]}}
    study["of_network"] = {"transmission": None}
    mine = {"function": f"{file}:size", "files": [tracked(str(file))]}
    scores = list(planned(part, study, "mine", mine))
    rows = list(judged(part, study, {"degree": "degree", "mine": mine["function"]}, scores))
    paths = {end: str(tmp_path / f"a.{end}") for end in ("csv", "md", "tex", "html", "pdf", "png")}
    write_results(rows, study, ["degree", "mine"], paths)
    sizes = [2] * 2 + [3] * 3 + [5] * 5
    by_degree = stats.kendalltau([degree for _, degree in graph.degree], sizes)[0]
    assert list(pd.read_csv(paths["csv"]).kendall_tau) == pytest.approx([by_degree, 1])
    assert (tmp_path / "a.md").read_text().splitlines()[-2:] == [
        f"| 1 | degree | {by_degree:.3f} ± 0.000 |",
        "|  | mine | **1.000 ± 0.000** |",
    ]

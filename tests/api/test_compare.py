import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import siree
from benchmarks.error_rates import coverage, false_alarms

# ann - bo - cy - di - ed
CHAIN = nx.path_graph(["ann", "bo", "cy", "di", "ed"])
MODEL = siree.SIR(transmission=0.5, recovery=1, seeds=["ann"])
SURE = siree.SIR(transmission=1, seeds=["ann"])


def table(plans, model=MODEL, action="remove-nodes", graph=CHAIN, **options):
    return siree.compare(graph, model, plans, action=action, effort=1, **options).to_frame()


def test_sizes_benefits_and_differences_match_exact_values():
    found = table({"near": ["bo"], "far": ["di"], "same": ["di"]}, runs=100_000).set_index("plan")
    before, after = 1 + 1 / 2 + 1 / 4 + 1 / 8 + 1 / 16, np.array([1, 1.75, 1.75])
    assert (abs(found.prevalence - after / 5) <= 4 * found.standard_error + 1e-12).all()
    assert (abs(found.benefit - (before - after) / 5) < 4 * found.benefit_error).all()
    assert found.difference.far == pytest.approx(-0.75 / 5, abs=4 * found.difference_error.far)
    assert (
        found.loc["far"].drop("spread_of_draws").equals(found.loc["same"].drop("spread_of_draws"))
    )
    assert found.tied_with_best.tolist() == [True, False, False]


def test_plans_that_are_equally_good_cannot_be_told_apart():
    star = nx.star_graph(["ann", "bo", "cy"])
    result = siree.compare(star, MODEL, {"a": ["bo"], "b": ["cy"]}, action="remove-nodes")
    assert result.to_frame().tied_with_best.all()
    assert "cannot be told apart" in str(result)


def test_every_kind_of_entry(tmp_path):
    plan = siree.contain(CHAIN, SURE, 1, remove="nodes", effort=1)
    plan.to_frame().to_csv(tmp_path / "plan.csv", index=False)
    (tmp_path / "mine.py").write_text("def choose(graph, model, budget, rng):\n    return ['bo']\n")
    plans = {
        "list": ["bo"],
        "result": plan,
        "file": tmp_path / "plan.csv",
        "frame": pd.DataFrame({"node": ["bo"]}),
        "strategy": "ring",
        "function": lambda graph, model, budget, rng: list(graph[model.seeds[0]])[:budget],
        "function in a file": f"{tmp_path / 'mine.py'}:choose",
    }
    found = table(plans, SURE, action=None)
    assert found.plan.tolist() == list(plans)
    assert found.prevalence.tolist() == [0.2] * len(plans)


def test_a_strategy_plans_anew_for_each_rate_and_a_list_stays_fixed():
    def by_rate(graph, model, budget, rng):
        return ["bo" if model.transmission > 0.5 else "ed"]

    plans = {"fixed": ["cy"], "mine": by_rate}
    result = siree.compare(CHAIN, MODEL, plans, action="remove-nodes", transmission=[0.2, 1])
    rows = [(row["transmission"], row["chosen"]) for row in result.to_dict()["plans"]]
    assert rows == [(0.2, ["cy"]), (0.2, ["ed"]), (1, ["cy"]), (1, ["bo"])]
    assert list(result.best.values()) == ["fixed", "mine"]
    assert len(result.plot(Figure().add_subplot()).patches) == 4
    assert result._repr_html_().count("<table>") == 2


def test_models_that_share_a_rate_keep_their_own_rows():
    other = siree.SIR(transmission=0.5, recovery=1, seeds=["ed"])
    found = table({"mine": ["bo"]}, [MODEL, other])
    assert found.model.nunique() == 2
    assert found.benefit[0] > 2 * found.benefit[1]


def test_a_random_strategy_is_the_mean_of_its_draws():
    row = table(["random"], SURE, budget=1).iloc[0]
    benefits = np.array([4, 3, 2, 1]) / 5
    assert row.benefit == pytest.approx(benefits.mean(), abs=4 * row.benefit_error)
    assert row.spread_of_draws == pytest.approx(benefits.std(), rel=0.4)


def test_the_band_of_a_random_baseline_shows_how_its_draws_differ():
    plan = siree.contain(CHAIN, SURE, 1, remove="nodes", effort=1)
    ax = plan.plot(Figure().add_subplot(), baselines={"random": "random", "ours": ["di"]})
    band = ax.collections[1].get_paths()[0].vertices
    assert np.ptp(band[band[:, 0] == 1, 1]) >= 2  # though every single draw has no error at all
    assert [line.get_label() for line in ax.lines][-1] == "ours"
    assert ax.lines[-1].get_ydata().tolist() == [0, 2]


def test_a_bare_list_of_items_is_one_plan_and_must_fit_the_budget():
    plan = siree.contain(CHAIN, SURE, 1, effort=1)
    ax = plan.plot(Figure().add_subplot(), baselines=[("cy", "di")])
    assert ax.lines[-1].get_ydata().tolist() == [0, 2]
    with pytest.raises(siree.InputError, match="over the budget of 1"):
        plan.plot(Figure().add_subplot(), baselines=[("cy", "di"), ("di", "ed")])


def test_an_iterator_serves_every_model():
    plans = {"mine": iter(["cy"]), "ring": "ring"}
    found = table(plans, [MODEL, SURE], candidates=iter(["di"]))
    assert found["items"].tolist() == [1] * 4


def test_a_new_edge_keeps_its_own_weight():
    network = siree.read_network([("ann", "bo", 1), ("cy", "di", 1)], weights="probability")
    model = siree.SIR(transmission=0.01, recovery=1, seeds=["ann"])
    plan = siree.promote(network, model, 1, candidates=[("bo", "cy", 1.0)], effort=1)
    assert siree.compare(network, model, [plan]).to_frame().prevalence[0] == 1
    with pytest.raises(siree.InputError, match="different weights"):
        siree.compare(network, model, [plan, [("cy", "bo", 0.5)]])


@pytest.mark.parametrize(
    ("action", "plan", "message"),
    [
        ("remove-nodes", ["zed"], "'zed' is not a node"),
        ("remove-nodes", ["bo", "bo"], "'bo' is listed twice"),
        ("remove-nodes", ["ann"], "'ann' is a known seed"),
        ("remove-nodes", ["bo", "cy", "di"], "has 3 nodes, which is over the budget of 2"),
        ("remove-edges", [("ann", "cy")], r"\('ann', 'cy'\) is not an edge"),
        ("remove-edges", [("ann", "bo"), ("bo", "ann")], "is listed twice"),
        ("add-edges", [("bo", "ann")], r"\('bo', 'ann'\) exists already"),
        ("add-edges", [("bo", "bo")], "joins a node to itself"),
        ("choose-seeds", ["ann"], "'ann' is a seed already"),
    ],
)
@pytest.mark.parametrize("as_function", [False, True])
def test_a_faulty_plan_is_named_with_its_fault(action, plan, message, as_function):
    def mine(graph, model, budget, rng):
        return plan

    with pytest.raises(siree.InputError, match=f"mine.*{message}"):
        table({"mine": mine if as_function else plan}, action=action, budget=2)


@pytest.mark.parametrize(
    ("plans", "options", "message"),
    [
        (["ring"], {}, "need a budget"),
        (["rng"], {"budget": 1}, "neither a file nor a strategy"),
        ([], {}, "no plan"),
        ([["bo"]], {"action": None}, "action must be one of"),
        ([["bo"]], {"transmission": [0.1], "r0": [1]}, "not both"),
    ],
)
def test_a_faulty_question_is_named(plans, options, message):
    with pytest.raises(siree.InputError, match=message):
        table(plans, **options)


def test_a_result_for_another_action_is_refused():
    plan = siree.contain(CHAIN, SURE, 1, remove="nodes", effort=1)
    with pytest.raises(siree.InputError, match="is for remove-nodes, and not for choose-seeds"):
        table([plan], action="choose-seeds")


def test_a_function_works_wherever_a_name_does():
    def last(graph, model, budget, rng):
        graph.remove_node("bo")  # it has a copy
        return graph.graph["candidates"][-budget:]

    assert siree.contain(CHAIN, SURE, 1, last, remove="nodes", candidates=["bo", "di"]).nodes == [
        "di"
    ]
    assert siree.choose_seeds(CHAIN, MODEL, 1, last, among=["cy", "ed"]).nodes == ["ed"]
    plan = siree.promote(CHAIN, MODEL, 1, last, candidates=[("ann", "ed")])
    assert (plan.edges, plan.strategy, len(CHAIN)) == ([("ann", "ed")], "last", 5)


def test_a_function_that_fails_is_named_with_the_cause():
    def broken(graph, model, budget, rng):
        return 1 / 0

    with pytest.raises(siree.InputError, match="broken failed: ZeroDivisionError"):
        siree.promote(CHAIN, MODEL, 1, broken)
    with pytest.raises(siree.InputError, match="'ed' is not among the candidates"):
        siree.contain(CHAIN, MODEL, 1, lambda *_: ["ed"], remove="nodes", candidates=["bo"])


def test_a_legend_keeps_a_name_that_starts_with_an_underscore():
    plan = siree.contain(CHAIN, SURE, 1, remove="nodes", effort=1)
    plans = {"_under.txt": ["di"], "under.txt": ["cy"]}
    for ax in (
        siree.compare(CHAIN, SURE, plans, action="remove-nodes").plot(Figure().add_subplot()),
        plan.plot(Figure().add_subplot(), baselines=plans),
    ):
        assert [text.get_text() for text in ax.get_legend().texts][-2:] == list(plans)


@pytest.mark.parametrize("plans", [5, 20])
def test_among_equal_plans_one_is_called_worse_about_one_time_in_twenty(plans):
    assert 0.02 <= false_alarms(plans, trials=300) <= 0.09


def test_the_interval_of_a_random_strategy_allows_for_a_node_that_few_draws_hold():
    assert 0.88 <= coverage(branches=12, trials=100) < 1


def test_a_random_strategy_is_split_by_group_over_all_its_draws():
    group = {node: node for node in CHAIN}
    result = siree.compare(CHAIN, SURE, ["random"], action="remove-nodes", budget=1, group=group)
    assert result.by_group().after.sum() == pytest.approx(5 * result.to_frame().prevalence[0])
    assert result.by_group().before.tolist() == [1] * 5


@pytest.mark.parametrize("runs", [1, 2, 3, 41])
def test_a_random_strategy_takes_any_number_of_runs(runs):
    row = table(["random"], SURE, budget=1, runs=runs).iloc[0]
    assert row.benefit == pytest.approx(0.5, abs=0.2)
    assert np.isnan(row.benefit_error) == (runs == 1)

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import siree

# Two branches leave the seed: one to a few patients, and one to many visitors.
WARD = nx.Graph([("seed", "nurse"), ("nurse", "p1"), ("nurse", "p2"), ("seed", "porter")])
WARD.add_edges_from(("porter", f"v{k}") for k in range(4))
ROLES = {
    "s": "visitor",
    "n": "staff",
    "po": "staff",
    "p1": "patient",
    "p2": "patient",
    "v": "visitor",
}
for node, data in WARD.nodes(data=True):
    data["role"] = ROLES.get(node[:2]) or ROLES[node[0]]
    data["worth"] = 10.5 if data["role"] == "patient" else 0.25
    data["price"] = {"nurse": 40, "porter": 15}.get(node, 30)
SURE = siree.SIR(transmission=1, seeds=["seed"])
MODEL = siree.SIR(transmission=0.5, recovery=1, seeds=["seed"])
WORTH = dict(WARD.nodes(data="worth"))


def vaccinate(budget, model=SURE, graph=WARD, **options):
    return siree.contain(graph, model, budget, remove="nodes", effort=1, **options)


@pytest.mark.parametrize("value", ["worth", WORTH, pd.Series(WORTH), WARD.nodes(data="worth")])
def test_sizes_are_sums_of_values(value):
    result, total = siree.simulate(WARD, MODEL, value=value, runs=50_000), sum(WORTH.values())
    predicted = siree.predict(WARD, MODEL, value=value)  # exact, since this is a tree
    exact = (0.25 * (1 + 2 * 0.5 + 4 * 0.25) + 10.5 * 2 * 0.25) / total
    assert predicted.prevalence == pytest.approx(exact)
    assert result.prevalence == pytest.approx(exact, abs=4 * result.standard_error)
    assert result.sizes.mean() == pytest.approx(result.prevalence * total)
    assert predicted.time_course().recovered.iloc[-1] == pytest.approx(exact)
    assert result.time_course().recovered.iloc[-1] == pytest.approx(exact, abs=0.01)


@pytest.mark.parametrize("value", ["role=patient", ["p1", "p2"], "worth"])
def test_the_plan_protects_those_who_count(value):
    assert vaccinate(1).nodes == ["porter"]
    assert vaccinate(1, value=value).nodes == ["nurse"]


def test_summaries_and_plots_name_the_unit():
    plan = vaccinate(50, value="role=patient", cost="price")
    assert "(2.00 -> 0.00 nodes with role=patient)" in str(plan)
    assert "40 of a budget of 50" in str(plan)
    ax = plan.plot(Figure().add_subplot(), baselines=["random"])
    assert ax.get_ylabel() == "nodes with role=patient spared"
    assert ax.lines[0].get_xdata().tolist() == [0, 40]


def test_groups_before_and_after():
    plan = vaccinate(1, MODEL, value="role=patient", group="role", runs=40_000)
    found = plan.by_group().set_index("group")
    assert found.nodes.to_dict() == {"patient": 2, "staff": 2, "visitor": 5}
    assert found.before.tolist() == pytest.approx([0.5, 1, 2], abs=0.03)
    assert found.after.tolist() == pytest.approx([0, 0.5, 2], abs=0.03)
    assert found.value_before.sum() == pytest.approx(2 * plan.simulated_before)
    assert found.standard_error.patient == pytest.approx(2 * plan.standard_error, rel=0.1)
    assert plan.probabilities_after["p1"] == 0 < plan.probabilities_before["p1"]


def test_a_table_of_nodes_gives_attributes_and_those_without_one_form_a_group():
    nodes = pd.DataFrame({"id": ["p1", "p2"], "ward": [2, 10]})
    result = siree.simulate(
        WARD, siree.SIR(transmission=1, seeds=["seed"], nodes=nodes), group="ward"
    )
    assert [(row["group"], row["reached"]) for row in result.to_dict()["groups"]] == [
        (2, 1),
        (10, 1),
        (None, 7),
    ]


def test_among_limits_nodes_and_both_ends_of_edges():
    assert vaccinate(1, among="role=patient").nodes[0] in ("p1", "p2")
    cut = siree.contain(WARD, SURE, 2, among={"role": ["staff", "patient"]}, effort=1)
    assert sorted(cut.edges) == [("nurse", "p1"), ("nurse", "p2")]
    assert siree.promote(WARD, MODEL, 1, among="role=staff", effort=1).edges == [
        ("nurse", "porter")
    ]


@pytest.mark.filterwarnings("ignore:.*cannot weigh costs")
@pytest.mark.parametrize("strategy", ["sampled", "ring", "degree", "random"])
@pytest.mark.parametrize("budget", [15, 39.5, 54, 1000])
def test_a_plan_never_exceeds_its_budget(strategy, budget):
    plan = vaccinate(budget, strategy=strategy, cost="price")
    assert 0 < plan.spent == sum(WARD.nodes[node]["price"] for node in plan.nodes) <= budget
    assert plan.to_frame().cumulative_cost.iloc[-1] == plan.spent


def test_an_item_that_is_free_needs_no_budget():
    prices = {"nurse": 0, "porter": 0.1}
    assert vaccinate(0, cost=prices, candidates=list(prices)).nodes == ["nurse"]
    prices = {"nurse": 0.2, "porter": 0.1}
    assert vaccinate(0.3, cost=prices, candidates=list(prices)).spent == 0.3


def test_a_strategy_that_cannot_use_values_or_costs_says_so():
    prices = {("seed", "p1"): 2, ("seed", "v1"): 1}
    with pytest.warns(siree.SireeWarning) as said:
        siree.promote(WARD, MODEL, 2, "lei", value="worth", cost=prices)
    assert [str(warning.message).split(":")[0] for warning in said] == [
        "lei cannot use the nodes' values",
        "lei cannot weigh costs",
    ]


@pytest.mark.parametrize("cost", [None, "price"])
def test_a_price_is_never_taken_for_a_weight(cost):
    network = siree.read_network([("a", "b", 1), ("c", "d", 1)], weights="contacts")
    links = pd.DataFrame({"source": ["a"], "target": ["c"], "price": [1000]})
    model = siree.SIR(transmission=0.1, recovery=1, seeds=["a"])
    plan = siree.promote(network, model, 1000 if cost else 1, candidates=links, cost=cost, effort=1)
    assert 4 * plan.simulated_gain == pytest.approx(0.11, abs=0.02)


def test_edges_are_priced_by_their_own_attribute():
    graph = nx.Graph([("seed", "a", {"toll": 9}), ("a", "b", {"toll": 2}), ("b", "c", {"toll": 1})])
    assert siree.contain(graph, SURE, 2, cost="toll", effort=1).edges == [("a", "b")]


def test_columns_called_value_and_cost_count_only_when_asked_for():
    graph = nx.Graph(WARD.edges)
    plain = vaccinate(2, MODEL, graph)
    for name in ("value", "cost"):
        nx.set_node_attributes(graph, WORTH, name)
    assert vaccinate(2, MODEL, graph).to_dict() == plain.to_dict()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"value": WORTH | {"p1": -1}}, "node 'p1' has value -1"),
        ({"value": WORTH | {"p1": np.nan}}, "node 'p1' has no value"),
        ({"value": {"p1": 1}}, "node 'seed' has no value"),
        ({"value": "role"}, "node 'seed' has role 'visitor', which is not a number"),
        ({"value": dict.fromkeys(WARD, 0)}, "must be above 0"),
        ({"value": "wroth"}, "no attribute 'wroth'; they have role, worth, price"),
        ({"value": "role=doctor"}, "no node has role=doctor; there are patient, staff, visitor"),
        ({"value": np.arange(9)}, "a list names the target nodes"),
        ({"value": ["zed"]}, "'zed' is not a node"),
        ({"among": "role=staff,doctor"}, "no node has role=doctor"),
        ({"among": "role"}, "an attribute and its values"),
        ({"group": "age"}, "no attribute 'age'"),
        ({"cost": {"nurse": 1}}, "node 'p1' has no cost"),
        ({"cost": {"nurse": "dear"}, "candidates": ["nurse"]}, "'nurse' has cost 'dear'"),
        ({"cost": {"nurse": -2}, "candidates": ["nurse"]}, "'nurse' has cost -2"),
        ({"cost": "fee"}, "have a 'fee'"),
        ({"cost": "price"}, "budget of 1 is below every price: the lowest is 15"),
    ],
)
def test_a_fault_is_named(options, message):
    with pytest.raises(siree.InputError, match=message):
        vaccinate(1, **options)


def with_roles(*roles):
    graph = nx.path_graph(["seed", *range(len(roles))])
    nx.set_node_attributes(graph, {"seed": "visitor"} | dict(enumerate(roles)), "role")
    return graph


def test_values_that_differ_only_in_case_or_spaces_are_doubted():
    graph = with_roles("day nurse", "Day Nurse", "day  nurse", "Day Nurse")
    for option in ("value", "among"):
        with pytest.warns(siree.SireeWarning) as said:
            vaccinate(1, graph=graph, **{option: "role=day nurse"})
        assert "leaves out 2 nodes with 'Day Nurse'" in str(said[0].message)
        assert "leaves out 1 node with 'day  nurse'" in str(said[1].message)
    with pytest.warns(siree.SireeWarning, match="are two groups of role"):
        siree.simulate(graph, SURE, group="role", runs=2)


@pytest.mark.filterwarnings("error::siree.SireeWarning")
def test_two_unicode_spellings_are_one_value():
    composed, decomposed = "m\u00e9decin", "me\u0301decin"
    graph = with_roles(composed, decomposed, "x", "X")
    for spelt in (composed, decomposed):
        counted = siree.simulate(graph, SURE, value=f"role={spelt},x,X", runs=2)
        assert counted.to_dict()["total"] == 4
    groups = siree.simulate(with_roles(composed, decomposed), SURE, group="role", runs=2)
    assert len(groups.by_group()) == 2


@pytest.mark.parametrize(
    "options",
    [
        {"cost": dict.fromkeys(WARD, 1e308)},
        {"value": dict.fromkeys(WARD, 1e308)},
        {"cost": "fee", "candidates": pd.DataFrame({"node": ["nurse"], "fee": [1e308]})},
    ],
)
def test_an_amount_beyond_the_limit_is_refused(options):
    with pytest.raises(siree.InputError, match=r"above the limit of 1e\+30"):
        vaccinate(1e308 if "cost" in options else 1, **options)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_amounts_at_the_limit_and_any_budget_work():
    most = dict.fromkeys(WARD, 1e30)
    assert vaccinate(1e30, cost=most, value=most).nodes == ["porter"]
    assert {"nurse", "porter"} <= set(vaccinate(1.7e308, cost=most).nodes)

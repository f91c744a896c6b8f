import pickle

import networkx as nx
import pytest

import siree
from helpers import plain
from helpers.graphs import LOOPS, prepare
from siree import SIR, SireeWarning
from siree.planning.strategies.registry import REMOVING
from siree.simulation.random_bits import stream_states
from siree.theory.work_limit import WorkLimit

SEEDED = SIR(transmission=0.3, seeds=[0])
PLANNERS = {
    "add edges": siree.promote,
    "remove edges": siree.contain,
    "remove nodes": lambda *given, **options: siree.contain(*given, remove="nodes", **options),
}
each_planner = pytest.mark.parametrize("planner", PLANNERS.values(), ids=PLANNERS)

pytestmark = pytest.mark.filterwarnings("error")


def exact_share(graph):
    return plain.exact_probabilities(*prepare(graph, 0.3, seeds=[0])).sum() / len(LOOPS)


@each_planner
def test_the_report_is_the_truth_about_the_changed_graph(planner):
    plan = planner(LOOPS, SEEDED, 1, runs=200_000)
    before, after = exact_share(LOOPS), exact_share(plan.apply())
    assert (plan.simulated_before, plan.simulated_after) == pytest.approx(
        (before, after), abs=0.003
    )
    for found in (plan.confirm(runs=200_000, rng=rng) for rng in (0, 1)):
        assert abs(found.gain - abs(after - before)) < 4 * found.standard_error < 0.003
        assert abs(found.after - after) < 4 * found.standard_error_after < 0.003
    assert plan.confirm(runs=200_000).standard_error == plan.standard_error


def test_the_planner_draws_other_numbers_than_any_simulation(monkeypatch):
    def spied(module):
        drawn = set()

        def spy(*given):
            seeds = stream_states(*given)
            drawn.update(seeds.ravel().tolist())
            return seeds

        monkeypatch.setattr(f"siree.{module}.stream_states", spy)
        return drawn

    planned, judged = spied("simulation.trials.batches"), spied("simulation.simulator")
    siree.promote(LOOPS, SEEDED, 1, rng=7, effort=1).confirm(rng=7)
    siree.simulate(LOOPS, SEEDED, rng=7)
    assert planned
    assert judged
    assert planned.isdisjoint(judged)


@each_planner
def test_threads_change_nothing(planner):
    graph = nx.barabasi_albert_graph(60, 2, seed=0)
    one, many = (planner(graph, SEEDED, 3, threads=threads, effort=1) for threads in (1, 3))
    assert str(one) == str(many)
    assert one.to_frame().equals(pickle.loads(pickle.dumps(many)).to_frame())


def test_the_table_of_a_promotion():
    plan = siree.promote(LOOPS, SEEDED, 2, runs=200_000)
    table = plan.to_frame()
    assert list(zip(table.source, table.target, strict=True)) == plan.edges
    assert (list(table["rank"]), list(table.gain)) == ([1, 2], plan.gains)
    sizes = [exact_share(nx.Graph([*LOOPS.edges, *plan.edges[:k]])) for k in range(3)]
    assert list(table.simulated_after) == pytest.approx(sizes[1:], abs=0.003)
    assert (abs(table.cumulative_gain + sizes[0] - sizes[1:]) < 4 * table.standard_error).all()
    assert table.cumulative_gain.iloc[-1] == plan.simulated_gain


def test_a_long_plan_is_shown_briefly_and_simulated_at_some_steps():
    plan = siree.promote(nx.path_graph(300), SEEDED, 120, "rd", runs=512, check=False)
    assert len(repr(plan)) < 100
    assert str(plan).endswith("and 70 more")
    assert "and 110 more" in plan._repr_html_()
    simulated = plan.to_frame().simulated_after
    assert (len(simulated), simulated.count(), simulated.last_valid_index()) == (120, 50, 119)


def test_labels_stay_text_in_a_notebook():
    page = siree.promote(nx.path_graph(["<b>", "x", "$y$"]), SIR(transmission=0.3), 1)._repr_html_()
    assert "&lt;b&gt; -- <span>$</span>y" in page


@each_planner
def test_an_empty_plan(planner):
    plan = planner(LOOPS, SEEDED, 0)
    assert plan.simulated_before == plan.simulated_after > 0
    assert (plan.edges, len(plan.to_frame())) == ([], 0)
    assert nx.utils.edges_equal(plan.apply().edges, LOOPS.edges)


def test_a_gain_lost_in_the_noise_is_said_to_be():
    with pytest.warns(SireeWarning, match="cannot be told from zero"):
        plan = siree.promote(LOOPS, SIR(transmission=1, seeds=[0]), 1)
    assert "cannot be told from zero" in str(plan)
    assert "zero" not in str(siree.promote(LOOPS, SEEDED, 1))


def test_a_plan_made_on_the_equations_checks_them():
    graph, model = nx.lollipop_graph(40, 5), SIR(transmission=0.04, recovery=1, seeds=[0])
    unchecked = siree.promote(graph, model, 2, "lei", check=False)
    with pytest.warns(SireeWarning, match=f"{unchecked.prevalence_before:.3g}, but simulation"):
        assert siree.promote(graph, model, 2, "lei").edges == unchecked.edges
    assert unchecked.simulated_before < 0.8 * unchecked.prevalence_before


def test_sampled_does_without_the_equations(monkeypatch):
    monkeypatch.setattr(WorkLimit, "brief", lambda *_, **__: WorkLimit(0))
    plan = siree.promote(LOOPS, SEEDED, 2)
    assert "simulated gain" in str(plan)
    with pytest.warns(SireeWarning, match="the equations give no value"):
        assert (plan.prevalence_before, plan.prevalence_after, plan.gains) == (None, None, None)
    assert plan.to_frame().gain.isna().all()


@pytest.mark.parametrize("strategy", REMOVING)
def test_containment_ends_once_nothing_spreads(strategy):
    plan = siree.contain(
        nx.star_graph(5), SIR(transmission=1, seeds=[1]), 5, strategy, remove="nodes"
    )
    assert (plan.nodes[-1], plan.edges) == (0, [])
    assert (plan.simulated_before, plan.simulated_after) == (1, 1 / 6)
    assert plan.simulated_reduction == pytest.approx(5 / 6)
    assert ("stops all spread" in str(plan)) == (len(plan.nodes) < 5)


def test_apply_keeps_attributes_and_leaves_the_original():
    graph = nx.path_graph([(0, "a"), 1.5, "c"])
    nx.set_node_attributes(graph, "red", "colour")
    nx.set_edge_attributes(graph, 1999, "since")
    changed = siree.promote(graph, SIR(transmission=0.3), 1).apply()
    assert dict(changed.nodes(data=True)) == dict(graph.nodes(data=True))
    assert (changed.size(), graph.size(), changed.edges[1.5, "c"]["since"]) == (3, 2, 1999)

"""Plans are judged by enumeration, or by outbreaks that did not choose them."""

import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers import plain, plain_plans
from helpers.graphs import LOOPS, any_problems, heavy_tailed, prepare
from helpers.planning import EDITS, compare, task_of
from siree.planning.strategies.registry import ADDING, REMOVING

ADD, CUT, VACCINATE = EDITS


def planned(problem, action, budget, strategy="sampled", effort=1, **settings):
    task = task_of(*problem, budget, action=action, effort=effort, **settings)
    return (ADDING if action is ADD else REMOVING)[strategy](task)


def worth(problem, action, plan):
    before, after = compare(*problem, action, plan, 50_000, np.random.default_rng(1))
    return action.sign * (after - before).mean()


def test_from_one_seed_it_starts_the_outbreak_that_exchange_takes_for_granted():
    graph = heavy_tailed(300)
    nx.add_path(graph, [299, 300, 301])
    problem = prepare(graph, 0.15, seeds=[301])
    by_samples, by_equations = (planned(problem, ADD, 5, name) for name in ("sampled", "exchange"))
    obvious = np.array([(hub, 301) for hub in sorted(graph, key=graph.degree)[-5:]])
    enough = 0.95 * worth(problem, ADD, obvious)
    assert worth(problem, ADD, by_samples) > enough > worth(problem, ADD, by_equations)


@pytest.mark.parametrize("budget", [3, 60])
@pytest.mark.parametrize("transmission", [0.1, 0.7])
def test_it_keeps_up_with_the_equations_where_they_are_accurate(transmission, budget):
    problem = prepare(heavy_tailed(150), transmission, seed_fraction=0.1)
    ours, *others = (
        worth(problem, ADD, planned(problem, ADD, budget, name, effort=3))
        for name in ("sampled", "lei", "exchange")
    )
    assert ours > 0.97 * max(others)


@pytest.mark.parametrize("action", EDITS)
@pytest.mark.parametrize("seeding", [{"seeds": [2]}, {"seed_fraction": 0.1}])
def test_it_finds_the_optimum_of_a_tiny_graph(action, seeding):
    problem = prepare(LOOPS, 0.3, recovery=0.6, **seeding)

    def size(plan):
        after = plain_plans.carried_out(*problem, action, np.array(plan))
        return plain.exact_probabilities(*after).sum()

    items = plain_plans.items_of(*problem, action)
    best = max(map(size, itertools.combinations(items, 2)), key=lambda size: action.sign * size)
    before = size(items[:0])
    assert (size(planned(problem, action, 2)) - before) / (best - before) > 0.99


def test_on_a_grid_its_links_do_as_well_as_evenly_spaced_ones():
    problem = prepare(
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(45, 45)), 0.25, seeds=[1012]
    )
    spaced = [(45 * x + y, 1012) for x in (9, 22, 35) for y in (9, 22, 35) if (x, y) != (22, 22)]
    ours = planned(problem, ADD, 8, effort=4)
    assert worth(problem, ADD, ours) > 0.97 * worth(problem, ADD, np.sort(spaced))


def test_it_finds_a_cut_that_pays_only_when_complete():
    graph = nx.disjoint_union(nx.complete_graph(15), nx.complete_graph(15))
    bridges = [(1, 16), (2, 17), (3, 18)]
    graph.add_edges_from(bridges)
    problem = prepare(graph, 0.95, seeds=[0])
    assert sorted(map(tuple, planned(problem, CUT, 3))) == bridges
    assert set(planned(problem, VACCINATE, 3) % 15) == {1, 2, 3}


@pytest.mark.parametrize("action", [CUT, VACCINATE])
def test_it_stops_once_the_seeds_are_cut_off(action):
    problem = prepare(heavy_tailed(100), seeds=[99])
    plan = planned(problem, action, 10)
    assert len(plan) == 2
    assert (compare(*problem, action, plan, 1000, np.random.default_rng(0))[1] == 1).all()


@pytest.mark.parametrize("action", EDITS)
def test_one_random_seed_gives_one_plan_on_any_number_of_threads(action):
    problem = prepare(heavy_tailed(200), seed_fraction=0.02)
    plans = [planned(problem, action, 6, threads=threads).tolist() for threads in (1, 2, 5)]
    assert plans[0] == plans[1] == plans[2]


@pytest.mark.parametrize(
    ("action", "strategy"), [(ADD, "sampled"), *itertools.product([CUT, VACCINATE], REMOVING)]
)
@settings(max_examples=25)
@given(problem=any_problems(12), random=st.randoms(), listed=st.booleans())
def test_a_plan_holds_distinct_allowed_items(action, strategy, problem, random, listed):
    items = plain_plans.items_of(*problem, action)
    if listed:
        items = items[sorted(random.sample(range(len(items)), len(items) // 2))]
    budget = random.randint(0, len(items))
    candidates = items if listed else None
    plan = planned(problem, action, budget, strategy, effort=0, candidates=candidates)
    keys = action.kind.keys(problem[0], plan).tolist()
    assert len(set(keys)) == len(keys) <= budget
    assert all(item in items.tolist() for item in plan.tolist())
    if len(plan) < budget:
        network, dynamics = plain_plans.carried_out(*problem, action, plan)
        carries = plain.dense(network) * plain.on_every_arc(network, dynamics.along)
        assert action is not ADD and not carries[dynamics.seed > 0][:, dynamics.seed < 1].any()

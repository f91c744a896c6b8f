"""Greedy cover and its dual bound, against plain twins on random sets."""

import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

from siree.planning.seeds import branching
from siree.planning.seeds.branching import most_weight_hit
from siree.planning.seeds.cover import Cover, NodeBudget
from siree.planning.seeds.duality import Relaxation
from siree.planning.seeds.sets import NodeSets, joined, merged, restricted


def sets_of(holds, weight):
    start = np.append(0, holds.sum(axis=1).cumsum()).astype(np.uint32)
    return NodeSets(start, np.nonzero(holds)[1].astype(np.uint32), np.array(weight, float))


def listed(sets):
    members = np.split(sets.member, sets.start[1:-1])
    return [(tuple(nodes.tolist()), w) for nodes, w in zip(members, sets.weight, strict=True)]


def random_cover(number, nodes=9, rows=60, density=0.15):
    """Which set holds which node, the sets' weights, and a budget: even prices for even numbers."""
    rng = np.random.default_rng(number)
    holds = rng.random((rows, nodes)) < density
    holds[np.arange(rows), rng.integers(nodes, size=rows)] = True
    price = np.ones(nodes)
    if number % 2:
        price = rng.uniform(0.3, 3, nodes) * (rng.random(nodes) < 0.9)
    return holds, rng.integers(1, 10**6, rows).astype(float), NodeBudget(price, 3.0)


def weight_hit(holds, weight, plan):
    return weight @ holds[:, list(plan)].any(axis=1)


def plain_greedy(holds, weight, budget, per_price):
    plan = []
    while True:
        gain = (weight * ~holds[:, plan].any(axis=1)) @ holds
        gain[budget.price[plan].sum() + budget.price > budget.money] = 0
        if not gain.any():
            return plan
        plan.append(int((gain / np.maximum(budget.price, 1e-99) ** per_price).argmax()))


def best_weight(holds, weight, budget):
    masks = np.array(list(itertools.product([0, 1], repeat=holds.shape[1])))
    return ((masks[masks @ budget.price <= budget.money] @ holds.T > 0) @ weight).max()


def test_sets_are_joined_restricted_and_merged():
    first = sets_of(np.array([[1, 1, 0], [0, 1, 0]]), [1, 2])
    both = joined([first, sets_of(np.array([[1, 0, 1], [1, 0, 0], [0, 0, 1]]), [4, 8, 16])])
    assert listed(both) == [((0, 1), 1), ((1,), 2), ((0, 2), 4), ((0,), 8), ((2,), 16)]
    fewer = restricted(both, both.weight < 16, np.array([True, False, True]))
    assert listed(fewer) == [((0,), 1), ((0, 1), 4), ((0,), 8)]
    assert listed(merged(fewer, 2)) == [((0,), 9), ((0, 1), 4)]


@pytest.mark.parametrize("number", range(20))
def test_without_swaps_it_is_the_better_greedy(number):
    holds, weight, budget = random_cover(number)
    plan = Cover(sets_of(holds, weight), budget).best_plan(work=0)
    rivals = [plain_greedy(holds, weight, budget, per_price) for per_price in (0, 1)]
    assert weight_hit(holds, weight, plan) == max(weight_hit(holds, weight, r) for r in rivals)


def test_greedy_goes_on_past_its_first_shortlist():
    holds, weight, budget = random_cover(0, nodes=1500, rows=600, density=0.01)
    budget = budget._replace(money=1500.0)
    plan = Cover(sets_of(holds, weight), budget).best_plan(work=0)
    gains = [weight_hit(holds, weight, plan[:count]) for count in range(len(plan) + 1)]
    for count in range(len(plan)):
        best = ((weight * ~holds[:, plan[:count]].any(axis=1)) @ holds).max()
        assert gains[count + 1] - gains[count] == best
    assert gains[-1] == weight.sum()


def test_a_swap_undoes_a_greedy_first_pick():
    holds = np.array([[1, 1, 0], [1, 0, 1], [0, 1, 0], [0, 0, 1]], bool)
    cover = Cover(sets_of(holds, [5, 5, 4, 3]), NodeBudget(np.ones(3), 2.0))
    assert cover.best_plan(work=0).tolist() == [0, 1]
    assert cover.best_plan(work=1e6).tolist() == [1, 2]


def test_a_swap_trades_several_nodes_for_one():
    """Greedy by gain takes node 0 alone, and greedy by gain for the price takes 1, 2 and 3."""
    budget = NodeBudget(np.array([10, 4, 1, 1, 6.0]), 10.0)
    cover = Cover(sets_of(np.eye(5, dtype=bool), [15, 10, 2, 2, 9]), budget)
    assert cover.best_plan(work=0).tolist() == [0]
    assert cover.best_plan(work=1e6).tolist() == [1, 4]


@pytest.mark.parametrize("number", range(20))
def test_the_dual_bound_approaches_the_linear_programme(number):
    holds, weight, budget = random_cover(number, density=0.3)
    budget, (rows, nodes) = budget._replace(price=np.maximum(budget.price, 0.1)), holds.shape
    constraints = np.block([[-1.0 * holds, np.eye(rows)], [budget.price, np.zeros(rows)]])
    limits = np.append(np.zeros(rows), budget.money)
    relaxed = -linprog(np.append(np.zeros(nodes), -weight), constraints, limits, bounds=(0, 1)).fun
    relaxation = Relaxation(sets_of(holds, weight), budget, floor=0.0, tolerance=0.0)
    found = relaxation.improved(relaxation.start(np.arange(nodes) == 0), passes=60, enough=0.0)
    assert relaxed * (1 - 1e-9) <= found.bound <= 1.02 * relaxed


@pytest.mark.parametrize("number", range(40))
def test_branching_reaches_the_optimum_and_never_passes_it(number):
    holds, weight, budget = random_cover(number, density=0.3)
    sets, best = sets_of(holds, weight), best_weight(holds, weight, budget)
    plan = Cover(sets, budget).best_plan(work=1e7)
    assert budget.price[plan].sum() <= budget.money
    assert most_weight_hit(sets, budget, plan, 0, work=1e9) == pytest.approx(best, rel=0.01)
    for start, work in itertools.product((plan, plan[:1]), (0, 3e6, 1e9)):
        assert most_weight_hit(sets, budget, start, 0, work) >= best * (1 - 1e-12)


@pytest.mark.parametrize("number", range(10))
def test_nodes_that_are_left_out_do_not_lower_the_bound(number, monkeypatch):
    monkeypatch.setattr(branching, "_FEWEST_CONTENDERS", 1)
    holds, weight, budget = random_cover(number, nodes=12, rows=25, density=0.05)
    sets, best = sets_of(holds, weight), best_weight(holds, weight, budget)
    for plan in (Cover(sets, budget).best_plan(work=0), np.flatnonzero(budget.price > 0)[:1]):
        assert most_weight_hit(sets, budget, plan, 0, work=1e8) >= best * (1 - 1e-12)

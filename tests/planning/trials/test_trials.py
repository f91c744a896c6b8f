"""Each kernel's batch is replayed the plain way, and its means are checked by enumeration."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from helpers import plain, plain_plans
from helpers.graphs import any_problems, heavy_tailed, prepare, rich_problems
from helpers.planning import EDITS, compare, task_of
from siree import SIR
from siree.core.dynamics import Dynamics
from siree.core.network import arcs_of, simple_network
from siree.core.values import Values
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.objective import Objective
from siree.planning.sampler import Sampler
from siree.simulation.arcs import arcs_into
from siree.simulation.lanes import WIDTH
from siree.simulation.random_bits import stream_states
from siree.simulation.trials import (
    dominators,
    fixed,
    gain_if_opened,
    new_edge_gains,
    reverse_reach,
)
from siree.simulation.trials.batches import new_workspace
from siree.simulation.trials.reused_draws import BatchSeries


def bits(words):
    return np.unpackbits(words.view(np.uint8), axis=1).astype(bool)


def one_batch(kernel, arcs, *arguments, shapes):
    """The kernel's sums, its workspace, and whether each arc is live in each lane."""
    space = new_workspace(len(arcs.recovery), len(arcs.target))
    sums = tuple(np.zeros(shape, np.int64) for shape in shapes)
    series = BatchSeries(stream_states(np.random.default_rng(0), 1), per_draw=1, trial_work=10**15)
    kernel(arcs, *arguments, space, series, sums)
    return sums, space, bits(space.batch.live)


def reach(arcs, live, start):
    """By node and lane."""
    found = np.zeros((len(arcs.recovery), WIDTH), bool)
    found[start] = True
    for _ in arcs.recovery:
        for source, target, lanes in zip(arcs.source, arcs.target, live, strict=True):
            found[target] |= found[source] & lanes
    return found


def size_without(arcs, live, slots):
    live = live.copy()
    live[slots] = False
    return reach(arcs, live, len(arcs.recovery) - 1).sum(axis=1) @ arcs.value


def some_items(problem, action, random, most):
    items = plain_plans.items_of(*problem, action)
    assume(len(items))
    return items[random.sample(range(len(items)), min(most, len(items)))]


def sampler_for(problem, action, values=None):
    return Sampler(task_of(*problem, Objective(0, values), action=action))


def some_values(problem, random):
    """None, a target group, or values that fill all 32 digits of the fixed point."""
    nodes, rng = problem[0].number_of_nodes(), np.random.default_rng(random.getrandbits(32))
    group = np.arange(nodes) % 3 == 0
    return random.choice([None, Values(group * 1.0, "targets"), Values(rng.pareto(1, nodes), "£")])


@settings(max_examples=15)
@given(any_problems(12), st.sampled_from(EDITS), st.randoms())
def test_opening_matches_its_twin(problem, action, random):
    items = some_items(problem, action, random, 3)
    sampler = sampler_for(problem, action, some_values(problem, random))
    arcs, groups = sampler.lay_out(sampler.nothing, items)
    slots, shapes = np.split(groups.slot, groups.start[1:-1]), [len(items)] * 2

    (gained, _), _, live = one_batch(
        gain_if_opened._open, arcs, groups, groups, False, shapes=shapes
    )
    least = size_without(arcs, live, groups.slot)
    others = [np.setdiff1d(groups.slot, own) for own in slots]
    assert gained.tolist() == [size_without(arcs, live, shut) - least for shut in others]


@settings(max_examples=15)
@given(any_problems(12), st.integers(1, 4), st.randoms())
def test_links_match_their_twin_however_soon_a_hub_is_made(problem, large, random):
    arcs = sampler_for(problem, ADD_EDGES, some_values(problem, random)).arcs
    nodes = np.arange(len(arcs.recovery) - 1)
    shapes = [len(nodes) + 1, len(nodes), (len(nodes), len(nodes), 3)]
    arguments = arcs_into(arcs), nodes, nodes, new_edge_gains._Threshold(large, stride=1)
    (hits, _, sums), space, live = one_batch(
        new_edge_gains._with_hubs, arcs, *arguments, shapes=shapes
    )
    reached, lasting = reach(arcs, live, len(nodes)), bits(space.batch.lasting)
    assert (hits == reached.sum(axis=1)).all()
    for target in nodes:
        gained = reach(arcs, live, target) & ~reached
        parts = reached & ~lasting, reached & lasting, gained & reached[0]
        assert (sums[target] == (np.stack(parts, axis=1) @ (arcs.value @ gained))[:-1]).all()


@settings(max_examples=20)
@given(any_problems(12), st.randoms())
def test_dominators_match_their_twin(problem, random):
    arcs = sampler_for(problem, REMOVE_EDGES, some_values(problem, random)).arcs
    nodes, slots = len(arcs.recovery), len(arcs.target)
    (by_node, by_slot, _), _, live = one_batch(
        dominators._with_tree, arcs, shapes=[nodes, slots, 1]
    )
    most = size_without(arcs, live, [])
    assert by_slot.tolist() == [most - size_without(arcs, live, [slot]) for slot in range(slots)]
    into = [np.flatnonzero(arcs.target == node) for node in range(nodes)]
    assert by_node.tolist() == [most - size_without(arcs, live, own) for own in into]


@settings(max_examples=15)
@given(any_problems(12), st.randoms())
def test_the_search_from_marks_matches_its_twin(problem, random):
    arcs = sampler_for(problem, ADD_EDGES).arcs
    nodes = np.arange(len(arcs.recovery))
    marks = np.array([random.random() < 0.3 for _ in nodes])
    arguments = arcs_into(arcs), marks[None].astype(float)
    kernel, shapes = reverse_reach._search_from_marks, [len(nodes), (1, len(nodes))]
    (hits, found), _, live = one_batch(kernel, arcs, *arguments, shapes=shapes)
    reached = reach(arcs, live, nodes[-1])
    assert (hits == reached.sum(axis=1)).all()
    leads_to_a_mark = [(reach(arcs, live, node) & ~reached)[marks].any(axis=0) for node in nodes]
    assert (found == np.sum(leads_to_a_mark, axis=1)).all()


def test_marks_give_the_value_that_each_node_would_reach():
    network = simple_network(range(5), np.array([(0, 1), (1, 2), (2, 3), (3, 4)]), directed=True)
    problem = network, Dynamics.of(SIR(transmission=1, seeds=[4]), network)
    sampler = sampler_for(problem, ADD_EDGES, Values(np.array([1.0, 0, 4, 2, 9]), "£"))
    reached, onward = sampler.guide_trials.reach(sampler.arcs, typical=4, work=1e7)
    assert reached.tolist() == [0, 0, 0, 0, 1]
    assert onward == pytest.approx([7, 6, 6, 2, 0], rel=0.02)


def exact_size(problem, action, plan):
    return plain.exact_probabilities(*plain_plans.carried_out(*problem, action, plan)).sum()


@settings(max_examples=15)
@given(rich_problems(5), st.sampled_from(EDITS), st.randoms())
def test_the_worth_of_a_second_item_matches_enumeration(problem, action, random):
    items, sampler = some_items(problem, action, random, 2), sampler_for(problem, action)
    plan, last = items[:-1], items[-1:]
    exact = abs(exact_size(problem, action, items) - exact_size(problem, action, plan))
    # A change in size has a deviation of at most 2.5, and these are 250,000 outbreaks.
    for worth in (sampler.gain_if_opened, sampler.loss_if_closed):
        assert worth(plan, last, 1e7) == pytest.approx([exact], abs=0.02)


@settings(max_examples=15)
@given(rich_problems(5), st.sampled_from(EDITS), st.randoms())
def test_the_loss_of_each_item_is_the_same_by_dominators_as_by_leaving_it_out(
    problem, action, random
):
    items, sampler = some_items(problem, action, random, 6), sampler_for(problem, action)
    by_leaving_out = sampler.loss_if_closed(sampler.nothing, items, 1e7)
    with patch.object(fixed, "_FEW_ITEMS", 0):
        by_dominators = sampler.loss_if_closed(sampler.nothing, items, 2e7)
    assert by_dominators == pytest.approx(by_leaving_out, abs=0.03)


@settings(max_examples=15)
@given(rich_problems(5), st.randoms())
def test_the_gain_of_an_edge_matches_enumeration(problem, random):
    (network, dynamics), action = problem, ADD_EDGES
    edge, sampler = some_items(problem, action, random, 1), sampler_for(problem, action)
    links, nodes = arcs_of(network, edge), np.arange(network.number_of_nodes())
    trials = sampler.guide_trials.new_edges(sampler.arcs, nodes, 1e7)
    chance = plain.on_every_arc(network, dynamics.along)
    found = new_edge_gains.gains(trials, chance, dynamics.recovery[:, None])[tuple(links.T)].sum()
    exact = exact_size(problem, action, edge) - exact_size(problem, action, edge[:0])
    assert found == pytest.approx(exact, abs=0.03)


@pytest.mark.parametrize("seeding", [{"seeds": [99]}, {"seed_fraction": 0.01}])
def test_outbreaks_that_share_draws_give_the_gain_of_independent_ones(seeding):
    problem, edge = prepare(heavy_tailed(100), 0.15, **seeding), np.array([(1, 97)])
    before, after = compare(*problem, ADD_EDGES, edge, 10**6, np.random.default_rng(1))
    sampler = sampler_for(problem, ADD_EDGES)
    found = sampler.gain_if_opened(sampler.nothing, edge, 5e7)
    assert found == pytest.approx([(after - before).mean()], abs=6 * (after - before).std() / 1e3)

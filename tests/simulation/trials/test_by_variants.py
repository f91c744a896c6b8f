import networkx as nx
import numpy as np
import pytest

import siree
from helpers import plain
from helpers.graphs import prepare
from helpers.timed import chances, exact_outbreaks, timed_network
from siree import SIR
from siree.core.dynamics import Dynamics
from siree.simulation.arcs import slots_into, slots_of_links, slots_of_sets, with_links
from siree.simulation.process import lay_out
from siree.simulation.selection import process_of
from siree.simulation.trials.by_variants import VariantTrials
from siree.simulation.trials.protocol import Tried

ROWS = [(1, 0, 1), (2, 1, 2), (3, 2, 3), (4, 0, 2), (5, 1, 3), (6, 0, 1)]
NETWORK = timed_network(ROWS)
DYNAMICS = Dynamics.of(SIR(transmission=0.7, infectious_period=5, seeds=[0], start=0), NETWORK)
ARCS = lay_out(NETWORK, DYNAMICS)
ITEMS = slots_into(ARCS, np.array([1, 2, 3]))
WORK = 5e6


def size(*present):
    tries = [(t, i, j, p * (j in present)) for t, i, j, p in chances(ROWS, 0.7)]
    cases, _ = exact_outbreaks(tries, 4, {(0,): 1}, DYNAMICS.timing)
    return cases @ np.bitwise_count(np.arange(16))


def trials(threads=1):
    return process_of(NETWORK, DYNAMICS).trials(np.random.default_rng(0), threads)


def assert_means(totals, expected):
    assert totals.runs.min() > 10_000
    assert totals.sums / totals.runs == pytest.approx(expected, abs=5 / totals.runs.min() ** 0.5)


def test_each_question_matches_exact_calculation():
    assert_means(
        trials().gain_if_opened(Tried(ARCS, ITEMS), WORK), [size(k) - 1 for k in (1, 2, 3)]
    )
    losses = [size(1, 2, 3) - size(*rest) for rest in [(2, 3), (1, 3), (1, 2)]]
    assert_means(trials().loss_if_closed(Tried(ARCS, ITEMS), WORK), losses)
    sets = slots_of_sets(ITEMS, [np.array([0, 1]), np.array([], int), np.array([1, 2])])
    gains = [size(1, 2) - 1, 0, size(2, 3) - 1]
    assert_means(trials().gain_of_sets(Tried(ARCS, ITEMS), sets, WORK), gains)


def test_variants_give_trials_on_a_fixed_network_too():
    def fixed_size(*absent):
        problem = prepare(nx.lollipop_graph(3, 2), 0.4, seeds=[0], immune=absent)
        return plain.exact_probabilities(*problem).sum()

    process = process_of(*prepare(nx.lollipop_graph(3, 2), 0.4, seeds=[0]))
    earlier, items = (slots_into(process.arcs, np.array(nodes)) for nodes in ([4], [1, 2]))
    own = VariantTrials(process.simulator, np.random.default_rng(0))
    totals = own.loss_if_closed(Tried(process.arcs, items, earlier.slot), WORK)
    assert_means(totals, [fixed_size(4) - fixed_size(4, node) for node in (1, 2)])


def test_threads_do_not_change_the_totals():
    one, three = (
        trials(threads).loss_if_closed(Tried(ARCS, ITEMS), 4 * WORK) for threads in (1, 3)
    )
    assert np.array_equal(one, three)


def test_more_items_than_lanes_are_each_tried_alone():
    nodes = 2100
    chain = timed_network([(k, k, k + 1) for k in range(nodes - 1)])
    model = SIR(transmission=1, infectious_period=1e15, start=-1, seeds=[0])
    dynamics = Dynamics.of(model, chain)
    arcs, own = (
        lay_out(chain, dynamics),
        process_of(chain, dynamics).trials(np.random.default_rng(0)),
    )
    sums, runs = own.loss_if_closed(Tried(arcs, slots_into(arcs, np.arange(1, nodes))), 10 * WORK)
    assert (sums / runs).tolist() == list(range(nodes - 1, 0, -1))

    links = np.column_stack([np.full(nodes, nodes), np.arange(nodes)])
    arcs = with_links(
        arcs._replace(chance=arcs.chance * (arcs.source < nodes)), links, np.ones(nodes)
    )
    sums, runs = own.gain_if_opened(Tried(arcs, slots_of_links(arcs, links, nodes)), 10 * WORK)
    # A seed also infects the node before it, which has had its other contact by then.
    assert (sums / runs).tolist() == [nodes, *range(nodes, 1, -1)]


@pytest.mark.filterwarnings("ignore:.*still going")
@pytest.mark.parametrize("bystanders", [0, 150])
def test_plans_heed_the_order_of_contacts(bystanders):
    # The hub 1 has met everyone by the time that 0 meets it. The chain from 2 comes afterwards.
    rows = [(1, 1, leaf) for leaf in range(6, 16)] + [(2, 0, 1), (3, 0, 2), (3, 0, 16)]
    rows += [(4, 2, 3), (5, 3, 4), (6, 4, 5)]
    rows += [(4, 20 + 2 * k, 21 + 2 * k) for k in range(bystanders)]
    network = timed_network(rows)
    model = SIR(transmission=0.9, infectious_period=100, seeds=[0], start=0)
    assert siree.contain(network, model, 1, remove="nodes", effort=1).nodes == [2]
    assert siree.contain(network, model, 1, remove="edges", effort=1).edges == [(0, 2)]
    for start, best in (0.5, 1), (1.5, 0):
        unseeded = SIR(transmission=0.9, infectious_period=100, start=start)
        assert siree.choose_seeds(network, unseeded, 1, effort=1).nodes == [best]

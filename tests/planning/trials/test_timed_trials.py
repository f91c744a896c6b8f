import numpy as np
import pytest

from helpers.timed import chances, exact_outbreaks, timed_network
from siree import SIR
from siree.core.dynamics import Dynamics
from siree.planning.trials.timed import TimedTrials
from siree.simulation.arcs import lay_out, slots_in, slots_into, slots_of, with_links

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
    return TimedTrials(NETWORK, DYNAMICS, np.random.default_rng(0), threads)


def assert_means(totals, expected):
    assert totals.runs.min() > 10_000
    assert totals.sums / totals.runs == pytest.approx(expected, abs=5 / totals.runs.min() ** 0.5)


def test_each_question_matches_exact_calculation():
    assert_means(trials().gain_if_opened(ARCS, ITEMS, WORK), [size(k) - 1 for k in (1, 2, 3)])
    losses = [size(1, 2, 3) - size(*rest) for rest in [(2, 3), (1, 3), (1, 2)]]
    assert_means(trials().loss_if_closed(ARCS, ITEMS, WORK), losses)
    sets = slots_in(ITEMS, [np.array([0, 1]), np.array([], int), np.array([1, 2])])
    gains = [size(1, 2) - 1, 0, size(2, 3) - 1]
    assert_means(trials().gain_of_sets(ARCS, ITEMS, sets, WORK), gains)


def test_threads_do_not_change_the_totals():
    one, three = (trials(threads).loss_if_closed(ARCS, ITEMS, 4 * WORK) for threads in (1, 3))
    assert np.array_equal(one, three)


def test_more_items_than_lanes_are_each_tried_alone():
    nodes = 2100
    chain = timed_network([(k, k, k + 1) for k in range(nodes - 1)])
    model = SIR(transmission=1, infectious_period=1e15, start=-1, seeds=[0])
    dynamics = Dynamics.of(model, chain)
    arcs, own = lay_out(chain, dynamics), TimedTrials(chain, dynamics, np.random.default_rng(0))
    sums, runs = own.loss_if_closed(arcs, slots_into(arcs, np.arange(1, nodes)), 10 * WORK)
    assert (sums / runs).tolist() == list(range(nodes - 1, 0, -1))

    links = np.column_stack([np.full(nodes, nodes), np.arange(nodes)])
    arcs = with_links(
        arcs._replace(chance=arcs.chance * (arcs.source < nodes)), links, np.ones(nodes)
    )
    sums, runs = own.gain_if_opened(arcs, slots_of(arcs, links, nodes), 10 * WORK)
    # A seed also infects the node before it, which has had its other contact by then.
    assert (sums / runs).tolist() == [nodes, *range(nodes, 1, -1)]

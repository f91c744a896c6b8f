import networkx as nx
import numpy as np

from helpers.graphs import prepare
from siree.planning.objective import Objective
from siree.planning.proposals.endpoints import ListedPairs, NodeEstimates
from siree.planning.request import Request
from siree.simulation.process import lay_out


def test_a_candidate_that_gained_less_than_expected_gives_way_for_a_while():
    problem, candidates = prepare(nx.empty_graph(4)), np.array([(0, 1), (2, 3)])
    pairs, nothing = ListedPairs(*problem, candidates), candidates[:0]
    request = Request(nothing, nothing, 0, Objective(1), to_spend=1, limit=1, per_price=True)
    reached, onward = np.array([1.0, 0, 1, 0]), np.array([0.0, 9, 0, 3])
    estimates = NodeEstimates(reached, onward, onward)

    def best_source():
        return pairs.rankings(request, lay_out(*problem), reached, [onward])[0].argmax()

    assert best_source() == 0
    pairs.learn(estimates, np.array([0, 1]), gain=np.array([[0, 0.1], [0, 0]]))
    assert best_source() == 2
    for _ in range(10):
        pairs.learn(estimates, np.array([2, 3]), gain=np.array([[0, 1.0], [0, 0]]))
    assert best_source() == 0

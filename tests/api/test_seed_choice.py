import networkx as nx
import pytest
from matplotlib.figure import Figure

import siree

STARS = nx.union(nx.star_graph(list("Aabcd")), nx.star_graph(list("Bef")))
MODEL = siree.SIR(transmission=0.5, recovery=1)


def test_the_best_seeds_and_their_bound():
    best = siree.choose_seeds(STARS, MODEL, 2)
    assert (best.nodes, best.simulated_before) == (["A", "B"], 0)
    assert best.simulated_after == pytest.approx(5 / 8, abs=4 * best.standard_error)
    assert 5 / 8 <= best.upper_bound < 5 / 8 / 0.95
    assert "% of the best possible" in str(best)
    assert best.to_frame().node.tolist() == best.nodes
    assert best.plot(Figure().add_subplot()).get_xlabel() == "nodes seeded"
    assert siree.simulate(STARS, best.apply()).prevalence == pytest.approx(5 / 8, abs=0.01)


def test_a_baseline_is_held_against_the_same_optimum():
    poor = siree.choose_seeds(STARS, MODEL, 1, lambda *_: ["e"])
    assert poor.upper_bound >= 3 / 8
    assert poor.proven_share == pytest.approx(1.75 / 3, abs=0.04)


def test_known_seeds_are_kept_and_the_immune_are_never_chosen():
    best = siree.choose_seeds(STARS, siree.SIR(transmission=1, seeds=["a"], immune=["B"]), 1)
    assert best.nodes[0] in "ef"
    assert (best.simulated_before, best.simulated_after) == (5 / 8, 6 / 8)


def test_it_stops_when_more_seeds_can_add_nothing():
    best = siree.choose_seeds(STARS, siree.SIR(transmission=1), 5)
    assert (len(best.nodes), best.simulated_after) == (2, 1)
    assert "more seeds can add nothing" in str(best)

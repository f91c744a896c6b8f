import networkx as nx
import numpy as np
import pytest

from helpers.graphs import prepare
from helpers.planning import outbreak_sizes
from siree.simulation.process import lay_out
from siree.simulation.quick_estimate import quick_estimate
from siree.simulation.simulator import estimate

GRAPH = nx.barabasi_albert_graph(3000, 2, seed=0)


@pytest.mark.parametrize(
    ("transmission", "start"),
    [(0.03, {"seeds": [2999]}), (0.25, {"seeds": [2999]}), (0.25, {})],
    ids=["small", "small or large", "large"],
)
def test_a_glimpse_is_as_near_to_a_full_simulation_as_it_says(transmission, start):
    problem, rng = prepare(GRAPH, transmission, **start), np.random.default_rng(0)
    truth = estimate(outbreak_sizes(*problem, 50_000, rng), len(GRAPH))
    means, errors = np.array([quick_estimate(lay_out(*problem), rng).size for _ in range(60)]).T
    noise = np.hypot(means.std() / 60**0.5, truth.standard_error)
    assert means.mean() == pytest.approx(truth.mean, abs=4 * noise)
    assert np.sqrt(np.mean(errors**2)) == pytest.approx(means.std(), rel=0.35)


def test_large_outbreaks_are_few():
    problem = prepare(nx.cycle_graph(100_000), 1, seeds=[0])
    assert quick_estimate(lay_out(*problem), np.random.default_rng(0)) == ((1, 0), 2)

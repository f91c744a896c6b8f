import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from siree import InputError
from siree.core.network import degrees
from siree.core.statistics import statistics
from siree.study import synthetic
from siree.study.streams import stream
from siree.study.synthetic import scale_free


@pytest.mark.parametrize(
    ("least", "most", "edges", "moment"), [(3, 14, 500, 31.27), (2, 9, 300, 11.92)]
)
def test_the_papers_networks(least, most, edges, moment):
    recipe = {"nodes": 200, "exponent": 2.3, "min_degree": least, "max_degree": most}
    first, again, other = (
        scale_free(stream(seed, "G"), **recipe, edges=edges, second_moment=moment)
        for seed in (0, 0, 1)
    )
    assert list(statistics(first).values()) == pytest.approx(
        [200, edges, most, edges / 100, moment]
    )
    assert nx.is_connected(first.to_networkx())
    assert np.array_equal(first.pairs, again.pairs)
    assert not np.array_equal(first.pairs, other.pairs)


@settings(max_examples=40)
@given(st.integers(0, 999), st.integers(7, 40), st.integers(1, 3))
def test_simple_and_connected_with_every_degree_in_range(seed, nodes, least):
    network = scale_free(stream(seed), nodes=nodes, exponent=2, min_degree=least, max_degree=6)
    assert nx.is_connected(network.to_networkx())
    assert not network.notes
    assert least <= degrees(network).min() <= degrees(network).max() <= 6


def test_impossible_moments_are_reported(monkeypatch):
    monkeypatch.setattr(synthetic, "_MAX_DRAWS", 10_000)
    with pytest.raises(InputError, match="degree sequences"):
        scale_free(stream(0), nodes=20, exponent=2, min_degree=2, max_degree=4, edges=100)

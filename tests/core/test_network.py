import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from siree.core.network import simple_network
from siree.core.pairs import components


@given(st.integers(1, 200), st.floats(0, 2), st.integers(0, 999), st.booleans())
def test_components_match_networkx(nodes, density, seed, directed):
    links = np.random.default_rng(seed).integers(nodes, size=(int(density * nodes), 2))
    graph = nx.empty_graph(nodes)
    graph.add_edges_from(links.tolist())
    first = {node: min(part) for part in nx.connected_components(graph) for node in part}
    found = components(simple_network(range(nodes), links, directed=directed).pairs, nodes)
    assert found.tolist() == [first[node] for node in range(nodes)]

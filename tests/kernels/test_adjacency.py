from hypothesis import given
from hypothesis import strategies as st

from helpers.graphs import graphs
from siree.files.convert import from_networkx
from siree.kernels.adjacency import Adjacency


@given(graphs(10), st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), max_size=80))
def test_follows_a_networkx_graph_through_edits(graph, toggles):
    adjacency = Adjacency(from_networkx(graph), room=len(toggles))
    for i, j in toggles:
        if graph.has_edge(i, j):
            graph.remove_edge(i, j)
            adjacency.remove(i, j)
        elif i != j and max(i, j) < len(graph):
            graph.add_edge(i, j)
            adjacency.add(i, j)
    rows = adjacency.rows
    arcs = {
        (node, int(neighbour)): int(arc)
        for node in graph
        for neighbour, arc in zip(*(c[adjacency.slots(node)] for c in rows[2:]), strict=True)
    }
    assert set(arcs) == set(graph.to_directed().edges)
    assert len(set(arcs.values())) == rows.degree.sum()
    assert all(arc ^ 1 == arcs[j, i] for (i, j), arc in arcs.items())

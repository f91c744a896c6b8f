"""Generated networks: those of NetworkX, and our own simple, connected scale-free ones."""

import contextlib
import inspect
import operator
import random
from typing import Any

import networkx as nx
import numpy as np

from siree.core.errors import InputError
from siree.core.network import Network, simple_network
from siree.core.pairs import Indices
from siree.files.read import read_network

_DRAWS_AT_ONCE = 5_000
_MAX_DRAWS = 10_000_000
_SWAPS_PER_EDGE = 10


def generate(rng: np.random.Generator, source: dict[str, Any]) -> Network:
    """`source` names a generator of NetworkX, or else has the arguments of `scale_free`."""
    if "generator" not in source:
        return scale_free(rng, **source)
    name, arguments = source["generator"], source.get("arguments", {})
    try:
        generator = operator.attrgetter(name)(nx)
        if "seed" in inspect.signature(generator).parameters:
            arguments = {"seed": int(rng.integers(2**32))} | arguments
        graph = generator(**arguments)
    except Exception as error:
        raise InputError(f"the generator {name} failed: {type(error).__name__}: {error}") from error
    if not isinstance(graph, nx.Graph):
        raise InputError(f"{name} is no generator: it gives a {type(graph).__name__}, not a graph")
    graph, largest = nx.relabel_nodes(graph, str), source["largest_component"]
    return read_network(graph, largest_component=largest, **source["options"])


def scale_free(
    rng: np.random.Generator,
    *,
    nodes: int,
    exponent: float,
    min_degree: int,
    max_degree: int,
    edges: int | None = None,
    second_moment: float | None = None,
) -> Network:
    """Degrees follow P(k) ∝ k^−exponent, drawn until they give `edges` and `second_moment`.

    With a `second_moment`, some node also has `max_degree`, as a row of the paper's table requires.
    """
    if not min_degree <= max_degree < nodes:
        raise InputError("a generated network needs min_degree <= max_degree < nodes")
    k = np.arange(min_degree, max_degree + 1)
    weight = k ** -float(exponent)
    for _ in range(_MAX_DRAWS // _DRAWS_AT_ONCE):
        counts = rng.multinomial(nodes, weight / weight.sum(), _DRAWS_AT_ONCE)
        ends = counts @ k
        fits = (ends % 2 == 0) & (ends >= 2 * (nodes - 1))
        if edges is not None:
            fits &= ends == 2 * edges
        if second_moment is not None:
            fits &= (counts @ k**2 == round(second_moment * nodes)) & (counts[:, -1] > 0)
        for count in counts[fits]:
            if nx.is_graphical(np.repeat(k, count).tolist()):
                return _wire(np.repeat(k, count), rng)
    raise InputError(
        f"none of {_MAX_DRAWS:,} degree sequences gave a connected network; "
        "raise min_degree, or leave out edges and second_moment"
    )


def _wire(degree: Indices, rng: np.random.Generator) -> Network:
    """Any simple graph with these degrees, shuffled by swaps that keep every one of them."""
    graph = nx.havel_hakimi_graph(degree.tolist())
    swaps = _SWAPS_PER_EDGE * graph.number_of_edges()
    with contextlib.suppress(nx.NetworkXException):  # a star or a clique has only one wiring
        nx.double_edge_swap(graph, swaps, 20 * swaps, random.Random(int(rng.integers(2**63))))
    _connect(graph)
    position = rng.permutation(len(degree))  # ties go by node order, which must not follow degree
    return simple_network([str(i) for i in range(len(degree))], position[np.array(graph.edges)])


def _connect(graph: nx.Graph) -> None:
    """Crossing an edge of a cycle with an edge of another component joins the two."""
    while not nx.is_connected(graph):
        a, b = nx.find_cycle(graph)[0]
        c = min(graph.nodes - nx.node_connected_component(graph, a))
        d = min(graph[c])
        graph.remove_edges_from([(a, b), (c, d)])
        graph.add_edges_from([(a, c), (b, d)])

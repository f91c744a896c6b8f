"""Takes NetworkX graphs and SciPy sparse matrices as networks, leaving them unchanged."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from siree.errors import InputError
from siree.network import Network, simple_network


def as_network(graph: Any) -> Network:
    if isinstance(graph, Network):
        return graph
    if hasattr(graph, "is_multigraph"):
        return from_networkx(graph)
    if hasattr(graph, "tocoo"):
        return from_sparse(graph)
    raise InputError(
        "expected a NetworkX graph, a SciPy sparse matrix or the result of read_network, "
        f"not {type(graph).__name__}"
    )


def from_networkx(
    graph: Any, labels: Sequence[Hashable] | None = None, notes: Iterable[str] = ()
) -> Network:
    position = {node: index for index, node in enumerate(graph)}
    links = [(position[a], position[b]) for a, b in graph.edges()]
    weighted = any("weight" in data or "value" in data for *_, data in graph.edges(data=True))
    ignored = ["weights"] * weighted + ["direction"] * graph.is_directed()
    return simple_network(labels or list(graph), links, ignored=ignored, notes=notes)


def from_sparse(
    matrix: Any, labels: Sequence[Hashable] | None = None, notes: Iterable[str] = ()
) -> Network:
    """Every non-zero entry is an edge, and the labels are the row numbers unless given."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    entries = matrix.tocsr(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    pattern = entries.astype(bool)
    directed = (pattern != pattern.T).nnz > 0
    links = np.column_stack(pattern.nonzero())
    if not directed:
        links = links[links[:, 0] <= links[:, 1]]
    ignored = ["weights"] * bool((entries.data != 1).any()) + ["direction"] * directed
    return simple_network(labels or range(matrix.shape[0]), links, ignored=ignored, notes=notes)

"""Chooses the part of a network that is worth drawing, and where to put its nodes."""

from collections import deque
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse import coo_array, csgraph

from siree.core.network import Network
from siree.core.pairs import Floats, Indices

_MOST_FOR_STRESS = 400  # Kamada and Kawai's layout takes N² for each step


def excerpt(network: Network, seeds: Indices, plan: Indices, reached: Floats, most: int) -> Indices:
    """The plan's first items and the seeds, then the paths between them, then their neighbours."""
    nodes = network.number_of_nodes()
    if nodes <= most:
        return np.arange(nodes)
    kept: dict[int, None] = {}
    for item in plan[:most].reshape(min(len(plan), most), plan[:1].size).tolist():
        if len(kept.keys() | item) > max(most // 2, min(most, 2)):
            break
        kept.update(dict.fromkeys(item))
    kept.update(dict.fromkeys(seeds[: min(most // 4 + 1, most - len(kept))].tolist()))
    anchors = list(kept) or [int(reached.argmax())]
    kept.update(dict.fromkeys(anchors))

    matrix = coo_array((np.ones(len(network.pairs)), network.pairs.T), shape=(nodes, nodes))
    matrix = (matrix + matrix.T).tocsr()
    roots = np.intersect1d(seeds, anchors).tolist() or [max(anchors, key=reached.__getitem__)]
    _, towards, _ = csgraph.dijkstra(matrix, indices=roots, return_predecessors=True, min_only=True)
    for node in anchors:
        path: list[int] = []
        while (node := int(towards[node])) >= 0 and node not in kept and len(path) < most:
            path.append(node)
        if len(kept) + len(path) <= most * 3 // 4:
            kept.update(dict.fromkeys(path))

    # The anchors take turns, so that no hub's neighbours crowd out the others'.
    turns = deque(_outward(matrix, anchor, reached) for anchor in anchors)
    while turns and len(kept) < most:
        turn = turns.popleft()
        if (found := next(turn, None)) is not None:
            kept[found] = None
            turns.append(turn)
    return np.array(sorted(kept), np.int64)


def _outward(matrix: Any, start: int, reached: Floats) -> Iterator[int]:
    """Breadth first, and among neighbours those most at risk first."""
    seen, queue = {start}, deque([start])
    while queue:
        node = queue.popleft()
        neighbours = matrix.indices[matrix.indptr[node] : matrix.indptr[node + 1]]
        for other in map(int, neighbours[np.argsort(-reached[neighbours], kind="stable")]):
            if other not in seen:
                seen.add(other)
                queue.append(other)
                yield other


def layout(nodes: int, pairs: Indices, lengths: Floats) -> Floats:
    """A place for each node, such that distances on the page follow those in the network."""
    graph = nx.empty_graph(nodes)
    if nodes > _MOST_FOR_STRESS:
        graph.add_edges_from(pairs.tolist())
        return np.array(list(nx.spring_layout(graph, seed=0).values()))
    matrix = coo_array((lengths, pairs.T), shape=(nodes, nodes)).tocsr()
    apart = csgraph.dijkstra(matrix, directed=False)
    apart[np.isinf(apart)] = apart[np.isfinite(apart)].max() * 0.8 + 1  # between components
    # Classical scaling gives a start that is not tangled.
    centred = apart**2 - (apart**2).mean(axis=0)
    values, vectors = np.linalg.eigh((centred.mean(axis=1, keepdims=True) - centred) / 2)
    start = np.random.default_rng(0).normal(0, 0.05, (nodes, 2))
    if nodes > 1:
        start += vectors[:, -2:][:, ::-1] * np.sqrt(values[-2:][::-1].clip(0))
    distances = {node: dict(enumerate(row)) for node, row in enumerate(apart.tolist())}
    return np.array(list(nx.kamada_kawai_layout(graph, distances, dict(enumerate(start))).values()))

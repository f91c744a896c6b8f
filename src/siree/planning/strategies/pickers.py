"""Picks the edge of highest score among those that may still be added.

Scores within `tie` (relative) of the best count as equal, and the first pair in node order wins.
A picker reads the arrays u and v as they change; `update` tells it where.
"""

from typing import NamedTuple, Protocol

import numpy as np

from siree.core.pairs import Floats, Indices, Pair
from siree.kernels.adjacency import Adjacency
from siree.kernels.fixed_types import FixedTypes
from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import kernel
from siree.planning.strategies import pair_tree
from siree.theory.rates import RateFunction, default_rates
from siree.theory.work_limit import CALL_OVERHEAD, WorkLimit

_WORK_PER_PAIR = 8  # what it costs to open a pair of cells, in messages


class ArcScores(NamedTuple):
    """An arc i → j scores weight(i→j)·u_i·v_j, and an undirected edge the sum of its two arcs."""

    u: Floats
    v: Floats
    weight: RateFunction

    def of(self, pairs: Indices, directed: bool) -> Floats:
        ways = [pairs] if directed else [pairs, pairs[:, ::-1]]
        return np.sum([self.weight(a) * self.u[a[:, 0]] * self.v[a[:, 1]] for a in ways], axis=0)


class Picker(Protocol):
    def best(self, tie: float) -> Pair: ...

    def score(self, pair: Pair) -> float: ...

    def update(self, nodes: Slots) -> None: ...

    def mark(self, pair: Pair, *, added: bool) -> None: ...


def make_picker(
    adjacency: Adjacency,
    scores: ArcScores,
    candidates: Indices | None,
    excluded: Flags,
    work_limit: WorkLimit,
) -> Picker:
    """Among the `candidates`, or else all absent edges between nodes that are not `excluded`."""
    if candidates is None:
        return _TreePicker(adjacency, scores, np.flatnonzero(~excluded), work_limit)
    return _ListPicker(candidates, scores, adjacency.directed, work_limit)


class _TreePicker:
    """Searches all absent edges. None has a λ of its own, so a weight depends on the source."""

    def __init__(
        self, adjacency: Adjacency, scores: ArcScores, members: Indices, work_limit: WorkLimit
    ) -> None:
        self._adjacency, self._members, self._work_limit = adjacency, members, work_limit
        self._u, self._v = scores.u, scores.v
        self._weight = default_rates(scores.weight, adjacency.nodes)
        self._search, self._update = FixedTypes(pair_tree.search), FixedTypes(pair_tree.update)
        self._build_tree()

    def _build_tree(self) -> None:
        self._tree = pair_tree.build(self._u * self._weight, self._members)
        self.update(self._members.astype(Index))
        # Searches slow down as u drifts from the leaves' order. Sort again once they have cost
        # as much as a sort does.
        self._work_until_rebuild = 4 * len(self._members) + 4000

    def best(self, tie: float) -> Pair:
        if self._work_until_rebuild < 0:
            self._build_tree()
        graph = self._adjacency
        i, j, opened = self._search(self._tree, graph.rows, graph.present, graph.directed, tie)
        self._work_until_rebuild -= opened
        self._work_limit.spend(_WORK_PER_PAIR * opened + CALL_OVERHEAD)
        return i, j

    def score(self, pair: Pair) -> float:
        (i, j), u, v, weight = pair, self._u.item, self._v.item, self._weight.item
        backward = 0.0 if self._adjacency.directed else u(j) * weight(j) * v(i)
        return u(i) * weight(i) * v(j) + backward

    def update(self, nodes: Slots) -> None:
        self._update(self._tree, nodes, self._u, self._weight, self._v)

    def mark(self, pair: Pair, *, added: bool) -> None:
        """Nothing to do: the search skips the edges that are in the adjacency."""


class _ListPicker:
    """Scans a list of candidates."""

    def __init__(
        self, candidates: Indices, scores: ArcScores, directed: bool, work_limit: WorkLimit
    ) -> None:
        self._u, self._v, self._work_limit = scores.u, scores.v, work_limit
        self._i, self._j = candidates.T.astype(Index, order="C")
        self._keys = candidates[:, 0] * len(self._u) + candidates[:, 1]
        self._forward = scores.weight(candidates)
        self._backward = (
            np.zeros(len(candidates)) if directed else scores.weight(candidates[:, ::-1])
        )
        self._added = np.zeros(len(candidates), bool)
        self._scratch = np.empty(len(candidates))

    def best(self, tie: float) -> Pair:
        self._work_limit.spend(len(self._keys) // 2 + CALL_OVERHEAD)
        listed = (self._i, self._j, self._forward, self._backward, self._added)
        index = _first_best(*listed, self._u, self._v, tie, self._scratch)
        return self._i.item(index), self._j.item(index)

    def score(self, pair: Pair) -> float:
        (i, j), u, v, index = pair, self._u, self._v, self._index(pair)
        return float(u[i] * self._forward[index] * v[j] + u[j] * self._backward[index] * v[i])

    def update(self, nodes: Slots) -> None:
        """Every score is computed afresh for each pick."""

    def mark(self, pair: Pair, *, added: bool) -> None:
        self._added[self._index(pair)] = added

    def _index(self, pair: Pair) -> int:
        return int(self._keys.searchsorted(pair[0] * len(self._u) + pair[1]))


@kernel
def _first_best(
    sources: Slots,
    targets: Slots,
    forward: Floats,
    backward: Floats,
    added: Flags,
    u: Floats,
    v: Floats,
    tie: float,
    score: Floats,
) -> int:
    best = -1.0
    for k in range(len(sources)):
        i, j = sources[k], targets[k]
        score[k] = -1.0 if added[k] else u[i] * forward[k] * v[j] + u[j] * backward[k] * v[i]
        if score[k] > best:
            best = score[k]
    first = 0
    while score[first] < best * (1.0 - tie):
        first += 1
    return first

"""Picks the best edge that may still be added.

Scores within `tie` (relative) of the best count as equal, and the first pair in node order wins.
A picker reads the arrays u and v as they change; `update` tells it where.
"""

from typing import NamedTuple, Protocol

import numpy as np

from siree.core.network import Floats, Indices, Pair
from siree.kernels.adjacency import Adjacency, Flags, Index, Slots
from siree.kernels.jit import kernel
from siree.planning.strategies import pair_tree
from siree.theory.rates import Rule, usual_rates
from siree.theory.work_limit import CALL, WorkLimit

_OPENING = 8  # what it costs to open a pair of cells, in messages


class Scores(NamedTuple):
    """An arc i → j scores weight(i→j)·u_i·v_j, and an undirected edge the sum of its two arcs."""

    u: Floats
    v: Floats
    weight: Rule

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
    scores: Scores,
    candidates: Indices | None,
    barred: Flags,
    work_limit: WorkLimit,
) -> Picker:
    """Among the `candidates`, or else all latent edges between nodes that are not `barred`."""
    if candidates is None:
        return _AnyLatent(adjacency, scores, np.flatnonzero(~barred), work_limit)
    return _Listed(candidates, scores, adjacency.directed, work_limit)


class _AnyLatent:
    """Only listed candidates have a λ of their own, so here a weight belongs to the source."""

    def __init__(
        self, adjacency: Adjacency, scores: Scores, members: Indices, work_limit: WorkLimit
    ) -> None:
        self._adjacency, self._members, self._allowance = adjacency, members, work_limit
        self._u, self._v = scores.u, scores.v
        self._weight = usual_rates(scores.weight, adjacency.nodes)
        self._plant()

    def _plant(self) -> None:
        self._tree = pair_tree.plant(self._u * self._weight, self._members)
        self.update(self._members.astype(Index))
        # Searches slow down as u drifts from the leaves' order. Sort again once they have cost
        # as much as a sort does.
        self._patience = 4 * len(self._members) + 4000

    def best(self, tie: float) -> Pair:
        if self._patience < 0:
            self._plant()
        graph = self._adjacency
        i, j, opened = pair_tree.search(self._tree, graph.rows, graph.present, graph.directed, tie)
        self._patience -= opened
        self._allowance.spend(_OPENING * opened + CALL)
        return i, j

    def score(self, pair: Pair) -> float:
        (i, j), u, v, weight = pair, self._u.item, self._v.item, self._weight.item
        back = 0.0 if self._adjacency.directed else u(j) * weight(j) * v(i)
        return u(i) * weight(i) * v(j) + back

    def update(self, nodes: Slots) -> None:
        pair_tree.update(self._tree, nodes, self._u, self._weight, self._v)

    def mark(self, pair: Pair, *, added: bool) -> None:
        """The adjacency already knows."""


class _Listed:
    def __init__(
        self, candidates: Indices, scores: Scores, directed: bool, work_limit: WorkLimit
    ) -> None:
        self._u, self._v, self._allowance = scores.u, scores.v, work_limit
        self._i, self._j = candidates.T.astype(Index, order="C")
        self._keys = candidates[:, 0] * len(self._u) + candidates[:, 1]
        self._there = scores.weight(candidates)
        self._back = np.zeros(len(candidates)) if directed else scores.weight(candidates[:, ::-1])
        self._added = np.zeros(len(candidates), bool)
        self._scratch = np.empty(len(candidates))

    def best(self, tie: float) -> Pair:
        self._allowance.spend(len(self._keys) // 2 + CALL)
        listed = (self._i, self._j, self._there, self._back, self._added)
        index = _first_best(*listed, self._u, self._v, tie, self._scratch)
        return self._i.item(index), self._j.item(index)

    def score(self, pair: Pair) -> float:
        (i, j), u, v, index = pair, self._u, self._v, self._index(pair)
        return float(u[i] * self._there[index] * v[j] + u[j] * self._back[index] * v[i])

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
    there: Floats,
    back: Floats,
    added: Flags,
    u: Floats,
    v: Floats,
    tie: float,
    score: Floats,
) -> int:
    best = -1.0
    for k in range(len(sources)):
        i, j = sources[k], targets[k]
        score[k] = -1.0 if added[k] else u[i] * there[k] * v[j] + u[j] * back[k] * v[i]
        if score[k] > best:
            best = score[k]
    first = 0
    while score[first] < best * (1.0 - tie):
        first += 1
    return first

"""Picks the best edge that may still be added, by the score u_i·v_j + u_j·v_i.

Scores within `tie` (relative) of the best count as equal, and the first pair in node order wins.
A picker reads the arrays u and v as they change; `update` tells it where.
"""

from typing import Protocol

import numpy as np

from siree.adjacency import Adjacency, Slots
from siree.network import Floats, Indices, Pair, pair_keys
from siree.strategies import pair_tree


def pair_score(u: Floats, v: Floats, i: int | Indices, j: int | Indices) -> Floats:
    return u[i] * v[j] + u[j] * v[i]


class Picker(Protocol):
    def best(self, tie: float) -> Pair: ...

    def update(self, nodes: Slots) -> None: ...

    def mark(self, pair: Pair, *, added: bool) -> None: ...


def make_picker(adjacency: Adjacency, u: Floats, v: Floats, candidates: Indices | None) -> Picker:
    return _AnyLatent(adjacency, u, v) if candidates is None else _Listed(candidates, u, v)


class _AnyLatent:
    def __init__(self, adjacency: Adjacency, u: Floats, v: Floats) -> None:
        self._adjacency, self._u, self._v = adjacency, u, v
        self._plant()

    def _plant(self) -> None:
        self._tree = pair_tree.plant(self._u, self._v)
        # Searches slow down as u drifts from the leaves' order. Sort again once they have cost
        # as much as a sort does.
        self._patience = 4 * len(self._u) + 4000

    def best(self, tie: float) -> Pair:
        if self._patience < 0:
            self._plant()
        top = pair_score(self._u, self._v, *self._search(pair_tree.ANY_SCORE))
        return self._search(float(top) * (1 - tie))

    def _search(self, floor: float) -> Pair:
        i, j, opened = pair_tree.search(self._tree, self._adjacency.rows, floor)
        self._patience -= opened
        return i, j

    def update(self, nodes: Slots) -> None:
        pair_tree.update(self._tree, nodes, self._u, self._v)

    def mark(self, pair: Pair, *, added: bool) -> None:
        """The adjacency already knows."""


class _Listed:
    def __init__(self, candidates: Indices, u: Floats, v: Floats) -> None:
        self._i, self._j = np.ascontiguousarray(candidates.T)
        self._keys = pair_keys(candidates, len(u))
        self._added = np.zeros(len(candidates), bool)
        self._u, self._v = u, v

    def best(self, tie: float) -> Pair:
        score = np.where(self._added, -1.0, pair_score(self._u, self._v, self._i, self._j))
        index = np.argmax(score >= score.max() * (1 - tie))
        return int(self._i[index]), int(self._j[index])

    def update(self, nodes: Slots) -> None:
        """Every score is computed afresh for each pick."""

    def mark(self, pair: Pair, *, added: bool) -> None:
        self._added[np.searchsorted(self._keys, pair[0] * len(self._u) + pair[1])] = added

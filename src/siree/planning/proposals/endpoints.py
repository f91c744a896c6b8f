"""Ranks the nodes as ends of a new edge, where any pair may be joined or only those of a list.

A new arc i → j is expected to gain T · u_i · v_j, in the terms of `new_edges`.
"""

from typing import NamedTuple

import numpy as np

from siree.core.dynamics import Dynamics, transmissibility
from siree.core.network import Network, arcs_of, edge_keys
from siree.core.pairs import Floats, Indices
from siree.planning.request import Request
from siree.simulation.arcs import Arcs


class NodeEstimates(NamedTuple):
    """Where outbreaks may fail, `onward` ranks nodes that start one, `nearby` those it misses."""

    reached: Floats  # u
    onward: Floats  # v, from samples
    nearby: Floats  # v within two steps, given that the likeliest node is reached


class AnyPairs:
    """Every missing edge may be added, and costs 1."""

    def __init__(self, network: Network, dynamics: Dynamics) -> None:
        self._directed = network.directed
        self._carries = transmissibility(dynamics.transmission, dynamics.recovery)

    def count_wanted(self, request: Request, estimates: NodeEstimates) -> int:
        """About how many edges this round will buy."""
        return int(request.to_spend)

    def rankings(
        self, request: Request, arcs: Arcs, reached: Floats, onwards: list[Floats]
    ) -> list[Floats]:
        """Scores of the nodes, for each kind of v."""
        sends = reached * self._carries
        rankings = [sends]
        for onward in onwards:
            # The best source and target may be joined to all the other good ones already.
            other_targets, other_sources = onward.copy(), sends.copy()
            other_targets[arcs.target[arcs.source == sends.argmax()]] = 0
            joined = arcs.source[arcs.target == onward.argmax()]
            other_sources[joined[joined < len(reached)]] = 0
            rankings += [onward, other_targets, other_sources]
            if not self._directed:
                rankings.append(sends * onward)
        return rankings

    def priority(self, request: Request, arcs: Arcs, ends: Indices) -> Floats:
        """`Request.priority` by source and target among the `ends`: 0 where no arc may be added."""
        _, source, target = _arcs_among(ends, arcs.source, arcs.target, len(arcs.recovery))
        by_pair = 1 - np.eye(len(ends))
        by_pair[source, target] = 0
        return by_pair


class ListedPairs:
    """Only the candidates may be added. Its methods are those of `AnyPairs`."""

    def __init__(self, network: Network, dynamics: Dynamics, candidates: Indices) -> None:
        self._network, self._candidates = network, candidates
        self._keys = edge_keys(network, candidates)
        links = arcs_of(network, candidates)
        self._source, self._target = np.ascontiguousarray(links.T)
        self._carries = dynamics.transmissibility(links)

    def count_wanted(self, request: Request, estimates: NodeEstimates) -> int:
        by_arc = self._expected(estimates.reached, estimates.nearby)
        by_edge = by_arc.reshape(len(self._candidates), -1).sum(axis=1)
        return len(request.choose(self._candidates, by_edge))

    def rankings(
        self, request: Request, arcs: Arcs, reached: Floats, onwards: list[Floats]
    ) -> list[Floats]:
        factor = self._arc_priority(request)
        best = np.zeros((len(onwards), len(reached)))
        for own, onward in zip(best, onwards, strict=True):
            scores = factor * self._expected(reached, onward)
            np.maximum.at(own, self._source, scores)
            np.maximum.at(own, self._target, scores)
        return list(best)

    def priority(self, request: Request, arcs: Arcs, ends: Indices) -> Floats:
        rows, source, target = _arcs_among(ends, self._source, self._target, len(arcs.recovery))
        by_pair = np.zeros((len(ends), len(ends)))
        by_pair[source, target] = self._arc_priority(request)[rows]
        return by_pair

    def _expected(self, reached: Floats, onward: Floats) -> Floats:
        return self._carries * reached[self._source] * onward[self._target]

    def _arc_priority(self, request: Request) -> Floats:
        priority = request.priority(self._candidates)
        priority[np.searchsorted(self._keys, edge_keys(self._network, request.plan))] = 0
        return priority if self._network.directed else priority.repeat(2)


def _arcs_among(
    ends: Indices, source: np.ndarray, target: np.ndarray, nodes: int
) -> tuple[Indices, Indices, Indices]:
    """The rows of the arcs that join two of the `ends`, and the positions of their nodes there."""
    position = np.full(nodes, -1)
    position[ends] = np.arange(len(ends))
    rows = np.flatnonzero((position[source] >= 0) & (position[target] >= 0))
    return rows, position[source[rows]], position[target[rows]]

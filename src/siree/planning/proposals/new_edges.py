"""The best edges to add next: shortlist the nodes that matter, and try every pair of them.

A new arc i → j gains roughly u_i · v_j. Here u_i is the chance that i is reached, and v_j is the
mean value of the unreached nodes that j would reach.
"""

import numpy as np

from siree.core.dynamics import transmissibility
from siree.core.network import Floats, Indices, arcs_of, edge_keys
from siree.planning.request import Request
from siree.planning.shortlist import shortlist
from siree.planning.trials import reverse_reach
from siree.planning.trials.new_edge_gains import NewEdgeTrials, gains, try_new_edges
from siree.planning.trials.sampler import Sampler
from siree.simulation.arcs import Arcs

_ENDPOINTS, _ENDPOINTS_PER_EDGE, _MOST_ENDPOINTS = 64, 3, 512
_SOURCES_PER_TARGET = 16  # that are kept, when several edges are picked from one trial
_TINY = 1e-300


class NewEdgeProposer:
    def __init__(self, sampler: Sampler, candidates: Indices | None) -> None:
        self._sampler, self._network, self._dynamics = sampler, sampler.network, sampler.dynamics
        self._candidates = candidates
        # Until one is measured: the geometric mean of one node's value and of all nodes' together.
        self._typical_gain = sampler.arcs.value.sum() / self._network.number_of_nodes() ** 0.5
        if candidates is not None:
            self._listed_arcs = arcs_of(self._network, candidates)
            self._listed_chances = self._dynamics.transmissibility(self._listed_arcs)
            self._listed_keys = edge_keys(self._network, candidates)

    def propose(self, request: Request) -> Indices:
        """The edges that gain most after the plan."""
        arcs, _ = self._sampler.lay_out(request.plan)
        priority = self._listed_priority(request)
        ends = self._endpoints(arcs, request, priority, 0.4 * request.work)
        trials = try_new_edges(self._sampler.batches, arcs, ends, ends, 0.6 * request.work)
        self._note_typical_gain(ends, trials)
        return self._pick(request, ends, trials, self._pair_priority(arcs, ends, priority))

    def _note_typical_gain(self, ends: Indices, trials: NewEdgeTrials) -> None:
        """Keep the D of the best target where it is missed, as the next round's will be like it."""
        onward = (trials.brief + trials.lasting)[0]
        if onward.max() > 0:
            missed = max(1 - trials.reached[ends[onward.argmax()]], 0.01)
            self._typical_gain = onward.max() / trials.reached[ends[0]] / missed

    def _listed_priority(self, request: Request) -> Floats | None:
        """For each arc of the candidates, if there are any. It is 0 for those in the plan."""
        if self._candidates is None:
            return None
        priority = request.priority(self._candidates)
        priority[np.searchsorted(self._listed_keys, edge_keys(self._network, request.plan))] = 0
        return priority if self._network.directed else priority.repeat(2)

    def _endpoints(
        self, arcs: Arcs, request: Request, priority: Floats | None, work: float
    ) -> Indices:
        """The likely ends of good edges, with the node most often reached first.

        Where outbreaks may fail, v ranks the nodes that start one, and v given that the likeliest
        node is reached ranks those that one would miss.
        """
        sampler, susceptible = self._sampler, ~self._dynamics.immune
        reached, sampled = reverse_reach.estimate(sampler.batches, arcs, self._typical_gain, work)
        likeliest = reached.argmax()
        given_likeliest = reached / max(reached[likeliest], _TINY)
        # Noise spreads the list over nodes that look alike, such as those of a lattice.
        guess = _guess_onward(arcs, given_likeliest) * sampler.rng.uniform(1, 1.05, len(reached))
        onwards = [sampled * susceptible, guess * susceptible]

        wanted = self._edges_wanted(request, reached, onwards[1])
        if wanted > 1:  # the best targets are often neighbours, of which one is enough
            onwards.append(_peaks(arcs, onwards[0]))
        size = min(_ENDPOINTS + _ENDPOINTS_PER_EDGE * wanted, _MOST_ENDPOINTS)
        first = np.append(likeliest, request.dropped.ravel()[: size // 3])
        return shortlist(first, self._rankings(arcs, priority, reached, onwards), size)

    def _edges_wanted(self, request: Request, reached: Floats, onward: Floats) -> int:
        """About how many edges this round will buy."""
        if self._candidates is None:
            return int(request.to_spend)
        by_edge = self._listed_gains(reached, onward).reshape(len(self._candidates), -1).sum(axis=1)
        return len(request.choose(self._candidates, by_edge))

    def _listed_gains(self, reached: Floats, onward: Floats) -> Floats:
        source, target = self._listed_arcs.T
        return self._listed_chances * reached[source] * onward[target]

    def _rankings(
        self, arcs: Arcs, priority: Floats | None, reached: Floats, onwards: list[Floats]
    ) -> list[Floats]:
        """Scores of the nodes as ends of an edge, for each kind of v."""
        if priority is not None:
            best = np.zeros((len(onwards), len(reached)))
            for own, onward in zip(best, onwards, strict=True):
                scores = priority * self._listed_gains(reached, onward)
                for end in self._listed_arcs.T:
                    np.maximum.at(own, end, scores)
            return list(best)
        sends = reached * transmissibility(self._dynamics.transmission, self._dynamics.recovery)
        rankings = [sends]
        for onward in onwards:
            # The best source and target may be joined to all the other good ones already.
            other_targets, other_sources = onward.copy(), sends.copy()
            other_targets[arcs.target[arcs.source == sends.argmax()]] = 0
            joined = arcs.source[arcs.target == onward.argmax()]
            other_sources[joined[joined < len(reached)]] = 0
            rankings += [onward, other_targets, other_sources]
            if not self._network.directed:
                rankings.append(sends * onward)
        return rankings

    def _pair_priority(self, arcs: Arcs, ends: Indices, priority: Floats | None) -> Floats:
        """By source and target among the `ends`. It is 0 where no arc may be added."""
        size = len(ends)
        rank = np.full(len(arcs.recovery), size)
        rank[ends] = np.arange(size)
        by_pair = np.ones((size + 1, size + 1))
        if priority is not None:
            by_pair[:] = 0
            by_pair[tuple(rank[self._listed_arcs].T)] = priority
        by_pair[rank[arcs.source], rank[arcs.target]] = 0
        np.fill_diagonal(by_pair, 0)
        return by_pair[:size, :size]

    def _pick(
        self, request: Request, ends: Indices, trials: NewEdgeTrials, priority: Floats
    ) -> Indices:
        """Greedily. After a pick, a target keeps the share of its value that the pick misses."""
        size, directed = len(ends), self._network.directed
        links = np.column_stack([ends.repeat(size), np.tile(ends, size)])
        chance = self._dynamics.along(links).reshape(size, size)
        recovery = self._dynamics.recovery[ends, None]
        score = gains(trials, chance, recovery) * priority
        kept = np.argsort(-score, axis=0, kind="stable")[:_SOURCES_PER_TARGET]
        source, target = kept.ravel(), np.tile(np.arange(size), len(kept))
        allowed = priority[source, target] > 0
        source, target = source[allowed], target[allowed]
        forth = score[source, target]
        back = np.zeros(len(forth)) if directed else score[target, source]
        edges = ends[np.column_stack([source, target])]
        edges = edges if directed else np.sort(edges)
        prices, keys = request.objective.cost_of(edges), edge_keys(self._network, edges)

        reached = trials.reached[ends]
        carries = transmissibility(chance, recovery)
        carries *= np.minimum(reached / max(reached[0], _TINY), 1)[:, None]
        shared = (trials.shared + trials.shared.T) / 2
        overlap = np.minimum(shared / np.maximum(shared.diagonal(), _TINY), 1)
        share_left, unused, spent = np.ones(size), np.ones(len(edges), bool), 0.0
        picks: list[int] = []
        while (available := unused & (spent + prices <= request.limit)).any():
            scores = available * (forth * share_left[target] + back * share_left[source])
            best = int(scores.argmax())
            if not scores[best] > 0 or (picks and spent + prices[best] > request.to_spend):
                break
            picks.append(best)
            spent += prices[best]
            unused &= keys != keys[best]
            i, j = source[best], target[best]
            share_left *= 1 - carries[i, j] * overlap[j]
            if not directed:
                share_left *= 1 - carries[j, i] * overlap[i]
        return edges[np.array(picks, np.int64)]


def _peaks(arcs: Arcs, scores: Floats) -> Floats:
    """The scores that are highest within two steps, and 0 for the other nodes."""
    inner, highest = slice(arcs.start[len(scores)]), scores.copy()
    for _ in range(2):
        np.maximum.at(highest, arcs.source[inner], highest[arcs.target[inner]])
    return np.where(scores == highest, scores, 0)


def _guess_onward(arcs: Arcs, reached: Floats) -> Floats:
    """v from the nodes within two steps, as if the network were a tree."""
    nodes = len(reached)
    inner, value = slice(arcs.start[nodes]), arcs.value[:nodes]
    source, target = arcs.source[inner], arcs.target[inner]
    carries = transmissibility(arcs.chance[inner], arcs.recovery[source])
    missed = 1 - reached + 1e-4  # a few samples do not show that a node is always reached
    # That the source was missed makes it likelier that the target was.
    onward = carries * np.minimum(missed[target] / (1 - carries * (1 - missed[source])), 1)
    near = np.bincount(source, onward * value[target], nodes)
    far = np.bincount(source, onward * np.maximum(near[target] - onward * value[source], 0), nodes)
    # A node further than that from all value may still lead to some.
    return missed * (value + near + far + 1e-3 * value.mean())

"""The best edges to add next: shortlist the nodes that matter, and try every pair of them.

A new arc i → j gains roughly T · u_i · v_j. Here T is its transmissibility, u_i is the chance that
i is reached, and v_j is the mean value of the unreached nodes that j would reach.
"""

import numpy as np

from siree.core.dynamics import transmissibility
from siree.core.network import edge_keys
from siree.core.pairs import Floats, Indices
from siree.planning.proposals.endpoints import AnyPairs, ListedPairs, NodeEstimates
from siree.planning.request import Request
from siree.planning.sampler import Sampler
from siree.planning.settings import NewEdges
from siree.planning.shortlist import best_in_each_column, shortlist
from siree.simulation.arcs import Arcs
from siree.simulation.trials.new_edge_gains import NewEdgeTrials, gains

_TINY = 1e-300


class NewEdgeProposer:
    def __init__(self, sampler: Sampler, candidates: Indices | None) -> None:
        self._sampler, self._network, self._dynamics = sampler, sampler.network, sampler.dynamics
        self._pairs: AnyPairs | ListedPairs = (
            AnyPairs(self._network, self._dynamics)
            if candidates is None
            else ListedPairs(self._network, self._dynamics, candidates)
        )
        # Until one is measured: the geometric mean of one node's value and of all nodes' together.
        self._typical_gain = sampler.arcs.value.sum() / self._network.number_of_nodes() ** 0.5

    def propose(self, request: Request) -> Indices:
        """The edges that gain most after the plan."""
        arcs, _ = self._sampler.lay_out(request.plan)
        ends, work = self._endpoints(request, arcs)
        trials = self._sampler.guide_trials.new_edges(arcs, ends, work)

        links = np.column_stack([ends.repeat(len(ends)), np.tile(ends, len(ends))])
        chance = self._dynamics.along(links).reshape(len(ends), len(ends))
        recovery = self._dynamics.recovery[ends, None]
        gain = gains(trials, chance, recovery)
        self._note_typical_gain(ends, trials)
        priority = self._pairs.priority(request, arcs, ends)
        return self._pick(request, ends, trials, gain, priority, transmissibility(chance, recovery))

    def _estimates(self, arcs: Arcs, work: float) -> NodeEstimates:
        sampler, susceptible = self._sampler, ~self._dynamics.immune
        reached, sampled = sampler.guide_trials.reach(arcs, self._typical_gain, work)
        guess = _guess_onward(arcs, reached / max(reached.max(), _TINY))
        # Noise spreads the list over nodes that look alike, such as those of a lattice.
        guess *= sampler.rng.uniform(1, 1.05, len(reached))
        return NodeEstimates(reached, sampled * susceptible, guess * susceptible)

    def _endpoints(self, request: Request, arcs: Arcs) -> tuple[Indices, float]:
        """The likely ends of good edges, the node most often reached first; and the work left."""
        if self._network.number_of_nodes() <= 2 * NewEdges.ENDS:  # ranking would cost as much
            # The others go from the least often reached, as the work may run out before the last.
            return np.roll(np.argsort(self._sampler.reached(arcs), kind="stable"), 1), request.work
        ranking = NewEdges.RANKING_SHARE * request.work
        estimates = self._estimates(arcs, ranking)
        wanted = self._pairs.count_wanted(request, estimates)
        onwards = [estimates.onward, estimates.nearby]
        if wanted > 1:  # the best targets are often neighbours, of which one is enough
            onwards.append(_peaks(arcs, estimates.onward))
        size = min(NewEdges.ENDS + NewEdges.ENDS_PER_EDGE * wanted, NewEdges.MOST_ENDS)
        listed = shortlist(self._pairs.rankings(request, arcs, estimates.reached, onwards), size)
        first = estimates.reached.argmax()
        return np.append(first, listed[listed != first]), request.work - ranking

    def _note_typical_gain(self, ends: Indices, trials: NewEdgeTrials) -> None:
        """Keep what the best target gains where it is missed, as the next will gain about that."""
        onward = (trials.brief + trials.lasting)[0]
        if onward.max() > 0:
            missed = max(1 - trials.reached[ends[onward.argmax()]], 0.01)
            self._typical_gain = onward.max() / trials.reached[ends[0]] / missed

    def _pick(
        self,
        request: Request,
        ends: Indices,
        trials: NewEdgeTrials,
        gain: Floats,
        priority: Floats,
        carries: Floats,
    ) -> Indices:
        """Greedily. After a pick, a target keeps the share of its value that the pick misses.

        The last three arguments are by source and target, and `carries` is the transmissibility.
        """
        size, directed, score = len(ends), self._network.directed, gain * priority
        kept = best_in_each_column(score, NewEdges.SOURCES_PER_TARGET)
        source, target = kept.ravel(), np.tile(np.arange(size), len(kept))
        allowed = priority[source, target] > 0
        source, target = source[allowed], target[allowed]
        forth = score[source, target]
        back = np.zeros(len(forth)) if directed else score[target, source]
        edges = ends[np.column_stack([source, target])]
        edges = edges if directed else np.sort(edges)
        prices, keys = request.objective.cost_of(edges), edge_keys(self._network, edges)

        reached = trials.reached[ends]
        delivers = carries * np.minimum(reached / max(reached[0], _TINY), 1)[:, None]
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
            share_left *= 1 - delivers[i, j] * overlap[j]
            if not directed:
                share_left *= 1 - delivers[j, i] * overlap[i]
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

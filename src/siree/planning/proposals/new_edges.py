"""The best edges to add next: guess at the nodes that matter, screen them, and try every pair."""

import numpy as np

from siree.core.network import Floats, Indices, arcs_of, edge_keys
from siree.planning.shortlist import shortlist
from siree.planning.trials.new_edge_gains import LinkTrials, gains, try_links
from siree.planning.trials.sampler import Sampler
from siree.simulation.arcs import Arcs, Flags

_TERMINALS, _PER_EDGE, _MOST_TERMINALS = 64, 3, 512
_SCREENED = 12  # for each terminal
_SOURCES_KEPT = 16  # for each target, when several edges are picked from one trial
_NO_NODES = np.empty(0, np.int64)


class Adding:
    def __init__(self, sampler: Sampler, candidates: Indices | None) -> None:
        self._sampler, self._network, self._dynamics = sampler, sampler.network, sampler.dynamics
        self._listed = None if candidates is None else arcs_of(self._network, candidates)
        if self._listed is not None:
            self._listed_carry = self._dynamics.transmissibility(self._listed)

    def offer(self, plan: Indices, wanted: int, work: float, dropped: Indices) -> Indices:
        """Up to `wanted` edges that gain most after `plan`. The `dropped` ones are tried again."""
        arcs, _ = self._sampler.lay_out(plan)
        size = min(_TERMINALS + _PER_EDGE * wanted, _MOST_TERMINALS)
        terminals = self._terminals(arcs, plan, size, dropped.ravel()[: size // 3], 0.4 * work)
        if not len(terminals):
            return plan[:0]
        trials = try_links(self._sampler.batches, arcs, terminals, terminals, 0.6 * work)
        return self._pick(arcs, terminals, trials, wanted)

    def _terminals(
        self, arcs: Arcs, plan: Indices, size: int, first: Indices, work: float
    ) -> Indices:
        """The likely ends of good edges, with the node most often reached first.

        A gain is roughly u_i · v_j, with u the chance of being reached and v the mean of D. Where
        outbreaks may fail, v ranks the nodes that start one, and v given that the likeliest node is
        reached ranks those that one would miss.
        """
        sampler, origin = self._sampler, len(arcs.recovery) - 1
        reached = try_links(sampler.batches, arcs, _NO_NODES, _NO_NODES, work / 4).reached[:-1]
        likeliest = np.array([reached.argmax()])
        first = np.concatenate([likeliest, first])
        # Noise spreads the list over nodes that look alike, such as those of a lattice.
        noise = sampler.rng.uniform(1, 1.05, origin) * ~self._dynamics.immune
        given = reached / max(reached.max(), 1e-300)
        guesses = [noise * _rough_value(arcs, chance) for chance in (reached, given)]
        screened = shortlist(first, self._scores(arcs, plan, reached, guesses), _SCREENED * size)
        if len(screened) <= size:
            return screened
        trials = try_links(
            sampler.batches, arcs, np.append(origin, likeliest), screened, work * 3 / 4
        )
        values = np.zeros((2, origin))
        values[:, screened] = trials.brief + trials.lasting
        return shortlist(first, self._scores(arcs, plan, reached, list(values)), size)

    def _scores(
        self, arcs: Arcs, plan: Indices, reached: Floats, values: list[Floats]
    ) -> list[Floats]:
        """Rankings of the nodes as ends of an edge, for each kind of v."""
        if self._listed is not None:
            keys = edge_keys(self._network, self._listed)
            unused = self._listed_carry * ~np.isin(keys, edge_keys(self._network, plan))
            source, target = self._listed.T
            best = np.zeros((len(values), len(reached)))
            for own, value in zip(best, values, strict=True):
                gain = unused * reached[source] * value[target]
                np.maximum.at(own, source, gain)
                np.maximum.at(own, target, gain)
            return list(best)
        chance = self._dynamics.transmission
        sends = reached * chance / (chance + (1 - chance) * self._dynamics.recovery)
        scores = [sends]
        for value in values:
            # The best source and target may be joined to all the other good ones already.
            free_targets, free_sources = value.copy(), sends.copy()
            free_targets[arcs.target[arcs.source == sends.argmax()]] = 0
            joined = arcs.source[arcs.target == value.argmax()]
            free_sources[joined[joined < len(reached)]] = 0
            scores += [value, free_targets, free_sources]
            if not self._network.directed:
                scores.append(sends * value)
        return scores

    def _pick(self, arcs: Arcs, terminals: Indices, trials: LinkTrials, wanted: int) -> Indices:
        """Greedily. After a pick, a target keeps the share of its value that the pick misses."""
        size, directed = len(terminals), self._network.directed
        links = np.column_stack([terminals.repeat(size), np.tile(terminals, size)])
        chance = self._dynamics.along(links).reshape(size, size)
        recovery = self._dynamics.recovery[terminals, None]
        gain = gains(trials, chance, recovery) * self._allowed(arcs, terminals)
        kept = np.argsort(-gain, axis=0, kind="stable")[:_SOURCES_KEPT]
        source, target = kept.ravel(), np.tile(np.arange(size), len(kept))
        forth, back = gain[source, target], gain[target, source] * (not directed)

        reached = trials.reached[terminals]
        carries = chance / (chance + (1 - chance) * recovery)
        carries *= np.minimum(reached / max(reached[0], 1e-300), 1)[:, None]
        shared = (trials.shared + trials.shared.T) / 2
        overlap = np.minimum(shared / np.maximum(shared.diagonal(), 1e-300), 1)
        left, picks = np.ones(size), []
        for _ in range(wanted):
            score = forth * left[target] + back * left[source]
            if not score.max() > 0:
                break
            i, j = source[score.argmax()], target[score.argmax()]
            picks.append((i, j))
            for i, j in [(i, j)] if directed else [(i, j), (j, i)]:  # noqa: B020
                left *= 1 - carries[i, j] * overlap[j]
                taken = (source == i) & (target == j)
                forth[taken] = back[taken] = 0
        edges = terminals[np.array(picks, np.int64).reshape(-1, 2)]
        return edges if directed else np.sort(edges)

    def _allowed(self, arcs: Arcs, terminals: Indices) -> Flags:
        size = len(terminals)
        rank = np.full(len(arcs.recovery), size)
        rank[terminals] = np.arange(size)
        allowed = np.full((size + 1, size + 1), self._listed is None)
        if self._listed is not None:
            allowed[tuple(rank[self._listed].T)] = True
        allowed[rank[arcs.source], rank[arcs.target]] = False
        np.fill_diagonal(allowed, False)
        return allowed[:size, :size]


def _rough_value(arcs: Arcs, reached: Floats) -> Floats:
    """The mean of D within two steps of each node, as if the network were a tree."""
    nodes = len(reached)
    inner = slice(arcs.start[nodes])
    source, target, chance = arcs.source[inner], arcs.target[inner], arcs.chance[inner]
    carries = chance / (chance + (1 - chance) * arcs.recovery[source])
    missed = 1 - reached + 1e-4  # a few samples do not show that a node is always reached
    # That the source was missed makes it likelier that the target was.
    onward = carries * np.minimum(missed[target] / (1 - carries * (1 - missed[source])), 1)
    near = np.bincount(source, onward, nodes)
    far = np.bincount(source, onward * np.maximum(near[target] - onward, 0), nodes)
    return missed * (1 + near + far)

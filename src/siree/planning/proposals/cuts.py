"""Whole cuts around the seeds, or around the nodes that are worth most.

Where spread is strong, one arc left open in a cut lets nearly the whole outbreak through. No single
removal then shows a gain, but a maximum flow finds the cut whole.

A plan keeps the outbreak on one side of a cut. Its loss is estimated as the value of the nodes on
that side, each times its chance of being reached, plus one mean outbreak for each infection that
is expected to cross by an arc left open. So a weak arc may stay open, and so may one that cannot be
removed. For any μ, the least of price + μ · loss is a minimum cut (Hayrapetyan, Kempe, Pál and
Svitkina, 2005), and μ is varied to find the cuts on either side of the budget.

That finds only the cuts on the convex hull of price and loss. So it is repeated with the cut
confined to regions of several sizes, and sampled outbreaks choose among all that were found.

On a large network whole outbreaks cost too much. There every node counts as sure to be reached, and
the estimated loss chooses.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from siree.core.dynamics import transmissibility
from siree.core.pairs import Floats, Indices, distinct
from siree.planning.proposals.escapes import pruned
from siree.planning.proposals.maximum_flow import SINK, SOURCE, FlowNetwork
from siree.planning.regions import regions_around, reversed_arcs, standing_out
from siree.planning.sampler import Sampler
from siree.planning.settings import Cuts
from siree.planning.task import Task
from siree.simulation.lanes import WIDTH

_LEAST_RATE, _GREATEST_RATE = 1e-6, 1e9  # μ, in budgets for a mean outbreak: none, and any


class Cut(NamedTuple):
    items: Indices  # positions among the allowed items
    price: float
    loss: float  # in mean outbreaks
    enclosed: Indices  # the nodes on the side of the seeds, or none if it surrounds the others


class BestCuts(NamedTuple):
    plans: list[Indices]
    decisive: bool = False  # the first fits the budget, and prevented nearly all of the outbreaks


def best_cuts(task: Task, sampler: Sampler) -> BestCuts:
    """The best cut within the budget, and the best for its price of any better ones, pruned."""
    seeds, valuable = standing_out(task.dynamics.seed), standing_out(sampler.arcs.value[:-1])
    if not len(seeds) and not len(valuable):
        return BestCuts([])
    large, limit = sampler.size > Cuts.LARGE, task.objective.limit
    reached = np.ones(len(sampler.arcs.value)) if large else _chances(task, sampler)
    finder = CutFinder(task, sampler, reached)
    found = {
        cut.items.tobytes(): cut
        for region, outside in finder.regions(seeds, valuable)
        for cut in finder.nearest_to_budget(region, outside)
        if len(cut.items) and cut.price <= Cuts.DEAREST * limit
    }
    if not found:
        return BestCuts([])
    cuts = list(found.values())
    prices, losses = np.array([(cut.price, cut.loss) for cut in cuts]).T
    saved = (1 - losses).clip(min=0) if large else _sampled_savings(task, sampler, cuts)
    within = np.where(prices <= limit, saved, 0)
    plans = [task.allowed[cuts[within.argmax()].items]] if within.max() > 0 else []
    if len(better := np.flatnonzero((saved > within.max()) & (prices > limit))):
        over = cuts[better[(saved[better] / prices[better]).argmax()]]
        plans.append(pruned(task, sampler, task.allowed[over.items], over.enclosed))
    mean_size = reached @ sampler.arcs.value
    return BestCuts(plans, decisive=not large and within.max() >= Cuts.DECISIVE * mean_size)


def _chances(task: Task, sampler: Sampler) -> Floats:
    """Each node's chance of being reached, and last the origin's. None is taken to be safe."""
    outcomes = task.process.run(None, WIDTH, sampler.rng, count_hits=True, threads=task.threads)
    return np.append(outcomes.hits[0].clip(min=0.5) / WIDTH, 1)


def _sampled_savings(task: Task, sampler: Sampler, cuts: list[Cut]) -> Floats:
    every = distinct(np.concatenate([cut.items for cut in cuts]))
    left_open = [np.flatnonzero(~np.isin(every, cut.items)) for cut in cuts]
    sets, work = [np.arange(len(every)), *left_open], Cuts.SHARE * sampler.usual_work
    sizes = sampler.gain_of_sets(sampler.nothing, task.allowed[every], sets, work)
    return sizes[0] - sizes[1:]


class CutFinder:
    def __init__(self, task: Task, sampler: Sampler, reached: Floats) -> None:
        self._arcs, slots = sampler.lay_out(sampler.nothing, task.allowed)
        self._limit, self._prices = task.objective.limit, task.objective.cost_of(task.allowed)
        self._most_arcs = min(
            max(Cuts.REGION, Cuts.REGION_PER_ITEM * task.most_items), Cuts.LARGEST_REGION
        )
        affordable = np.where(self._prices <= self._limit, np.arange(len(self._prices)), -1)
        self._owner = np.full(len(self._arcs.target), -1, np.int32)  # the item that shuts an arc
        self._owner[slots.slot] = affordable.repeat(np.diff(slots.start))
        self._reached, at_risk = reached, reached * self._arcs.value
        self._loss = at_risk / at_risk.sum()

    def regions(self, seeds: Indices, valuable: Indices) -> Iterator[tuple[Indices, int]]:
        """The nodes of each region, and the side of the cut on which all the others lie."""
        arcs, most = self._arcs, self._most_arcs
        for region in regions_around(arcs, seeds, self._reached, most):
            yield region, SINK
        if len(valuable):
            for region in regions_around(reversed_arcs(arcs), valuable, self._reached, most):
                yield region, SOURCE
        if len(arcs.target) <= most:
            yield np.arange(len(arcs.recovery) - 1), SINK

    def nearest_to_budget(self, region: Indices, outside: int) -> list[Cut]:
        """The cuts on either side of the budget. Each next μ is that at which the last two tie."""
        network, item, loss = self._flow_network(region, outside)
        price = np.where(item >= 0, self._prices[item], 0)
        forfeit = 1 - self._loss[region].sum() if outside == SOURCE else 0

        def cut_at(rate: float) -> Cut:
            held = network.minimum_cut(price + rate * self._limit * loss)
            items = distinct(item[held & (item >= 0)])
            enclosed = region[held[-len(region) :] & (outside == SINK)]
            return Cut(items, price[held].sum(), loss[held].sum() + forfeit, enclosed)

        over = cut_at(_GREATEST_RATE)
        if over.price <= self._limit:
            return [over]
        under = cut_at(_LEAST_RATE)
        for _ in range(Cuts.MOST_FLOWS - 2):
            if under.loss <= over.loss:
                break
            cut = cut_at((over.price - under.price) / self._limit / (under.loss - over.loss))
            if not under.price < cut.price < over.price:
                break
            under, over = (cut, over) if cut.price <= self._limit else (under, cut)
        return [under, over]

    def _flow_network(self, region: Indices, outside: int) -> tuple[FlowNetwork, Indices, Floats]:
        """With, for each of its arcs, the item that cutting it removes (or -1) and the loss.

        All the arcs that one item shuts into one node pass through a gate, so that the item is
        paid for once. The last arcs carry the loss of each node of the region to the sink.
        """
        arcs, first_gate = self._arcs, 2 + len(region)
        local = np.full(len(arcs.recovery), outside, np.int32)
        local[region], local[-1] = np.arange(2, first_gate), SOURCE
        tail, head = local[arcs.source], local[arcs.target]
        slots = np.flatnonzero((tail != SINK) & (head != SOURCE) & (arcs.chance > 0))
        slots = slots[(tail[slots] != SOURCE) | (head[slots] != SINK)]
        tail, head, owner = tail[slots], head[slots], self._owner[slots].astype(np.int64)
        source = arcs.source[slots]
        leak = self._reached[source] * transmissibility(arcs.chance[slots], arcs.recovery[source])

        gated = owner >= 0
        gates, gate = np.unique(owner[gated] * first_gate + head[gated], return_inverse=True)
        gate_item, gate_head = np.divmod(gates, first_gate)
        head[gated] = first_gate + gate
        tails: Indices = np.concatenate([first_gate + np.arange(len(gates)), tail, local[region]])
        heads = np.concatenate([gate_head, head, np.full(len(region), SINK)])
        item = np.concatenate([gate_item, np.full(len(tails) - len(gates), -1)])
        loss = np.concatenate([np.zeros(len(gates)), leak, self._loss[region]])
        return FlowNetwork(first_gate + len(gates), tails, heads), item, loss

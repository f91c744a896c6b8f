"""What the search asks of a proposer in one round, and how prices enter the proposer's choice."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.planning.objective import Objective
from siree.planning.shortlist import best_first


@dataclass(frozen=True, eq=False)
class Request:
    """A request for the next items of a plan. Without prices, money is a number of items."""

    plan: Indices  # the items so far, which include every free one
    work: float  # for the trials, in the units of `Trials`
    objective: Objective
    to_spend: float  # in this round, though the best item is taken even if it costs more
    limit: float  # the most that the items may cost together
    per_price: bool  # whether to rank the items by benefit for the price, or by benefit alone

    def priority(self, items: Indices) -> Floats:
        """The factor that turns each item's benefit into its score: 0 if it cannot be bought."""
        prices = self.objective.cost_of(items)
        for_sale = (prices > 0) & (prices <= self.limit)
        return for_sale / np.where(for_sale & self.per_price, prices, 1.0)

    def choose(self, items: Indices, benefits: Floats) -> Indices:
        """The positions of the items to take, best first. Each has a benefit above 0."""
        scores = benefits * self.priority(items)
        order = best_first(scores, 2 * self.objective.most_items)
        order = order[scores[order] > 0]
        chosen: list[int] = []
        spent = 0.0
        for position, price in zip(order, self.objective.cost_of(items[order]), strict=True):
            if spent + price > self.limit:
                continue
            if chosen and spent + price > self.to_spend:
                break
            chosen.append(position)
            spent += price
        return np.array(chosen, np.int64)


# It gives items that are not in the plan yet, best first, and none if it finds nothing to gain.
Proposer = Callable[[Request], Indices]


class Proposals(NamedTuple):
    """What the search starts from."""

    proposers: list[Proposer]  # each grows a plan of its own, and the first also improves the best
    starts: list[Indices]  # whole plans, which may be over or under the budget
    filler: Indices  # completes a plan for which the samples show nothing more to gain
    grows: bool = True  # whether a plan grown from nothing could beat the starts
    optimum: Indices | None = None  # a plan within the budget that none can beat, if one is known

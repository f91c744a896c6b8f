"""What each node is worth, what each item costs, and the budget."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from siree.core.network import Network
from siree.core.pairs import Floats, Indices
from siree.core.values import Values
from siree.planning.items import ItemKind

_ROUNDING = 1e-12  # of the budget, so that 0.3 pays for 0.1 and 0.2


@dataclass(frozen=True, eq=False)
class Prices:
    network: Network
    kind: ItemKind
    items: Indices  # distinct and in node order
    amounts: Floats  # none is negative, and 0 means free
    unit: str = "cost"

    def of(self, items: Indices) -> Floats:
        """The price of each of `items`, which must all have one."""
        return self.amounts[np.searchsorted(self._keys, self.kind.keys(self.network, items))]

    @cached_property
    def _keys(self) -> Indices:
        return self.kind.keys(self.network, self.items)


@dataclass(frozen=True, eq=False)
class Objective:
    """Without prices every item costs 1, so that the budget is a number of items."""

    budget: float
    values: Values | None = None  # None counts nodes
    prices: Prices | None = None

    @property
    def limit(self) -> float:
        """The most that a plan may cost: the budget, and what rounding may add to a sum."""
        return self.budget * (1 + _ROUNDING)

    @cached_property
    def most_items(self) -> int:
        """The largest number of items that the budget pays for."""
        if self.prices is None:
            return int(self.budget)
        return int(np.searchsorted(np.sort(self.prices.amounts).cumsum(), self.limit, "right"))

    def cost_of(self, items: Indices) -> Floats:
        """The price of each item."""
        return np.ones(len(items)) if self.prices is None else self.prices.of(items)

    def affords(self, plan: Indices) -> bool:
        return bool(self.cost_of(plan).sum() <= self.limit)

    def affordable(self, items: Indices) -> Indices:
        """Take the items in their order, and pass over each that costs more than is left."""
        if self.prices is None:
            return items[: self.most_items]
        left, taken = self.limit, []
        for position, price in enumerate(self.cost_of(items).tolist()):
            if price <= left:
                left -= price
                taken.append(position)
        return items[np.array(taken, np.int64)]

"""What the search asks of a process: how sampled outbreaks change as arcs open or shut."""

from typing import NamedTuple, Protocol

from siree.core.pairs import Indices
from siree.kernels.groups import Groups
from siree.kernels.indices import Slots
from siree.simulation.arcs import Arcs
from siree.simulation.simulator import NO_SLOTS


class Totals(NamedTuple):
    """For each thing that was tried: a sum of changes in size, and the outbreaks behind it."""

    sums: Indices
    runs: Indices


class Tried(NamedTuple):
    """Some items to try, on a network in which the earlier items of a plan are in force."""

    arcs: Arcs
    items: Groups
    shut: Slots = NO_SLOTS  # by the earlier items


class Trials(Protocol):
    """Every call draws fresh outbreaks, as many as `work` pays for, and a few at the least.

    Sizes are sums of `Arcs.value`. Where items are tried in turn, the work may run out before the
    last ones.
    """

    def gain_if_opened(self, tried: Tried, work: float) -> Totals:
        """The rise in size from opening each item alone, with all the others shut."""

    def loss_if_closed(self, tried: Tried, work: float) -> Totals:
        """The fall in size from shutting each item alone, with all the others open."""

    def gain_of_sets(self, tried: Tried, sets: Groups, work: float) -> Totals:
        """The rise from opening each set of the items' slots. All are tried in every outbreak."""

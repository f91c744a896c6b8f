"""What the search asks of a simulator: how sampled outbreaks change as arcs open or shut."""

from typing import NamedTuple, Protocol

from siree.core.pairs import Indices
from siree.kernels.groups import Groups
from siree.simulation.arcs import Arcs


class Totals(NamedTuple):
    """For each thing that was tried: a sum of changes in size, and the outbreaks behind it."""

    sums: Indices
    runs: Indices


class Trials(Protocol):
    """Every call draws fresh outbreaks, as many as `work` pays for, and a few at the least.

    A unit of work takes a few nanoseconds. It is counted and not timed, so the answers are the same
    on any machine and for any number of threads. Sizes are sums of `Arcs.value`, and an arc whose
    chance is 0 is shut. Where items are tried in turn, the work may run out before the last ones.
    """

    def gain_if_opened(self, arcs: Arcs, items: Groups, work: float) -> Totals:
        """The rise in size from opening each item alone, with all the others shut."""

    def loss_if_closed(self, arcs: Arcs, items: Groups, work: float) -> Totals:
        """The fall in size from shutting each item alone, with all the others open."""

    def gain_of_sets(self, arcs: Arcs, items: Groups, sets: Groups, work: float) -> Totals:
        """The rise from opening each set of the items' slots. All are tried in every outbreak."""

"""What the search, the results, the plots and the command need to know of an action."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from siree.core.change import Change
from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.core.pairs import Indices
from siree.kernels.groups import Groups
from siree.kernels.indices import Flags
from siree.planning.items import ItemKind
from siree.simulation.arcs import Arcs

if TYPE_CHECKING:
    from siree.simulation.process import Process


class Unfit(NamedTuple):
    """The items of a list that a plan cannot hold for one reason."""

    marked: Flags
    reason: str  # it completes a sentence about one item: "exists already"
    dropped_as: str | None = None  # their noun in the note on dropped candidates; None refuses them


class Action(ABC):
    name: str  # as users write it
    kind: ItemKind
    sign: int  # 1 if a plan should make the outbreak large, and -1 if small
    opens_arcs: bool  # or else its items shut them
    participle: str  # "added", as in "edges added"
    can_stop_early = True  # whether a plan can leave nothing for further items to do
    default_seeds = True  # whether a model that names no seed starts from random ones
    items_are_new = False  # if so, only the user's list can give an item a weight or a price

    @property
    def benefit(self) -> str:
        """What tables call the change in size that a plan brings about."""
        return "gain" if self.sign > 0 else "reduction"

    def require_meaningful(self, process: "Process") -> None:  # noqa: B027
        """Raise an `InputError` if the action has no meaning for this process."""

    @abstractmethod
    def possible_items(self, network: Network, dynamics: Dynamics) -> Indices:
        """Every item that a plan could hold, in node order."""

    def count_possible(self, network: Network, dynamics: Dynamics) -> int:
        return len(self.possible_items(network, dynamics))

    def possible_among(self, network: Network, dynamics: Dynamics, nodes: Flags) -> Indices:
        """The possible items whose nodes are all marked."""
        items = self.possible_items(network, dynamics)
        return items[nodes[self.kind.ends(items)].all(axis=1)]

    @abstractmethod
    def unfit(self, network: Network, dynamics: Dynamics, items: Indices) -> list[Unfit]:
        """Which of a user's items are not possible, and why."""

    @abstractmethod
    def describe_limit(self, network: Network, available: int, listed: bool) -> str:
        """The items that a budget must not exceed: "3 edges that can be removed"."""

    @abstractmethod
    def with_items(
        self, arcs: Arcs, network: Network, dynamics: Dynamics, items: Indices
    ) -> tuple[Arcs, Groups]:
        """Arcs that include those of some distinct items, and the slots of each item."""

    @abstractmethod
    def change(self, plan: Indices) -> Change: ...

    @abstractmethod
    def baselines(self, process: "Process") -> Sequence[str]:
        """The strongest simple strategies, and a random one, to plot a plan beside."""

    def useful_part(self, process: "Process", plan: Indices) -> Indices:
        """The plan up to the item after which no other can make a difference."""
        return plan

"""A plan of edges or nodes to remove."""

from collections.abc import Hashable, Sequence

from siree.api.results.plan import Plan
from siree.core.network import counted
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES


class Containment(Plan):
    """What `contain` returns. It is shorter than the budget if fewer removals stop all spread."""

    _benefit = "reduction"

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """The edges to remove, in order; none where nodes are removed."""
        return self._labelled if self._request.action is REMOVE_EDGES else []

    @property
    def nodes(self) -> list[Hashable]:
        """The nodes to remove, in order; none where edges are removed."""
        return self._labelled if self._request.action is REMOVE_NODES else []

    @property
    def simulated_reduction(self) -> float:
        return self._judged().gain

    def _usual_baselines(self) -> Sequence[str]:
        return ("degree", "random")

    def _early_stop(self) -> str | None:
        if (count := len(self._items)) == self._request.budget:
            return None
        if not count:
            return "nothing can spread, so nothing is removed"
        needed = counted(count, self._request.action.kind.noun)
        return f"removing {needed} already stops all spread, so the plan ends there"

    def _facts(self) -> dict[str, str]:
        reason = self._early_stop()
        return super()._facts() | ({"under budget": reason} if reason else {})

"""A plan of edges or nodes to remove."""

from collections.abc import Hashable

from siree.api.results.plan import NetworkPlan
from siree.core.errors import counted
from siree.core.network import labelled


class Containment(NetworkPlan):
    """Edges or nodes to remove, as `contain` returns them.

    It is shorter than the budget if fewer removals stop all spread. Sizes are shares of the
    original nodes, or of their value, and come from outbreaks that had no part in choosing it.

    Attributes
    ----------
    edges, nodes : list
        What to remove, the most useful first. One of the two is empty.
    simulated_before, simulated_after : float
        The mean size without and with the plan.
    simulated_reduction, standard_error : float
        Their difference, and its standard error.
    probabilities_before, probabilities_after : dict
        Each node's chance of being reached.
    spent : float
        What the plan costs.

    Examples
    --------
    >>> import siree
    >>> model = siree.SIR(transmission=1, seeds=["ann"])
    >>> plan = siree.contain([("ann", "bo"), ("bo", "cy"), ("cy", "di")], model, 1, remove="nodes")
    >>> plan.nodes, plan.simulated_before, plan.simulated_after
    (['bo'], 1.0, 0.25)
    >>> plan.apply()
    [('cy', 'di')]
    """

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """The edges to remove, in order; none where nodes are removed."""
        removed = self._question.action.change(self._items).removed_edges
        return labelled(self._scenario.network, removed)

    @property
    def nodes(self) -> list[Hashable]:
        """The nodes to remove, in order; none where edges are removed."""
        removed = self._question.action.change(self._items).removed_nodes
        return [self._scenario.network.labels[node] for node in removed.tolist()]

    @property
    def simulated_reduction(self) -> float:
        return self._judging.judged().gain

    def _early_stop(self) -> str | None:
        if not self._stopped_short():
            return None
        if not len(self._items):
            return "nothing can spread, so nothing is removed"
        needed = counted(len(self._items), self._question.action.kind.noun)
        return f"removing {needed} already stops all spread, so the plan ends there"

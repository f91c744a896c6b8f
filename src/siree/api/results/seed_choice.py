"""A plan of nodes to start from, with a bound on what any other could reach."""

import math
from collections.abc import Hashable
from dataclasses import replace
from typing import Any, Self

from siree.api.model import SIR
from siree.api.question import Question
from siree.api.results.display import share
from siree.api.results.plan import Plan
from siree.core.confidence import Z_99
from siree.core.errors import InputError, counted
from siree.core.pairs import Indices
from siree.core.storable import Plain


class SeedChoice(Plan):
    """Seeds to start from, as `choose_seeds` returns them.

    Sizes are shares of the nodes, or of their value, and come from outbreaks that had no part in
    choosing the seeds.

    Attributes
    ----------
    nodes : list
        The new seeds, the most useful first.
    simulated_before, simulated_after : float
        The mean size from the model's own seeds, and with the new ones too.
    simulated_gain, standard_error : float
        Their difference, and its standard error.
    upper_bound : float or None
        With 99% confidence, no seeds within the budget reach more. It is None in time order.
    proven_share : float or None
        The share of the best possible size that these seeds are shown to reach.
    spent : float
        What the plan costs.

    Examples
    --------
    >>> import siree
    >>> star_and_pair = [("hub", "ann"), ("hub", "bo"), ("hub", "cy"), ("di", "ed")]
    >>> best = siree.choose_seeds(star_and_pair, siree.SIR(transmission=0.3), 1)
    >>> best.nodes
    ['hub']
    >>> best.proven_share > 0.9
    True
    """

    def __init__(
        self, question: Question, strategy: str, items: Indices, bound: float | None = None
    ) -> None:
        super().__init__(question, strategy, items)
        self._bound = bound

    @property
    def nodes(self) -> list[Hashable]:
        """The new seeds, in order."""
        return self.chosen

    @property
    def simulated_gain(self) -> float:
        return self._judging.judged().gain

    @property
    def upper_bound(self) -> float | None:
        """What any seeds within the budget could reach at most, at 99% confidence."""
        if self._bound is None and self._scenario.process.has_reverse_sets:
            from siree.planning.seeds.choose import upper_bound

            self._bound = upper_bound(self._question.task(self._question.settings.rng()))
        # The plan's own measured reach can pass a tight bound by chance. Raising a bound is safe.
        return None if self._bound is None else max(self._bound, self.simulated_after)

    @property
    def proven_share(self) -> float | None:
        """`simulated_after`, less what chance may have added to it, over `upper_bound`."""
        if self.upper_bound is None:
            return None
        if not self.upper_bound:
            return 1.0
        judged = self._judging.judged()
        at_least = judged.after - Z_99 * judged.standard_error_after
        return min(max(0.0, at_least) / self.upper_bound, 1.0)

    def apply(self) -> SIR:
        """The model with the new seeds beside those that it names, ready for another call."""
        seed, labels = self._scenario.dynamics.seed, self._scenario.network.labels
        if ((seed > 0) & (seed < 1)).any():
            raise InputError(
                "a model cannot list seeds beside random ones; use `nodes` as they are"
            )
        known = [labels[node] for node in (seed == 1).nonzero()[0].tolist()]
        return replace(self._scenario.model, seeds=[*known, *self.nodes])

    def _to_plain(self) -> Plain:
        return super()._to_plain() | {"upper_bound": self._bound}

    @classmethod
    def _from_plain(cls, data: Plain) -> Self:
        plan = super()._from_plain(data)
        plan._bound = data.get("upper_bound")
        return plan

    def _own_numbers(self) -> dict[str, Any]:
        return {"upper_bound": self.upper_bound, "proven_share": self.proven_share}

    def _early_stop(self) -> str | None:
        if not self._stopped_short():
            return None
        return (
            f"more seeds can add nothing, so the plan ends at {counted(len(self._items), 'seed')}"
        )

    def _size_facts(self) -> dict[str, str]:
        bound, proven = self.upper_bound, self.proven_share
        if bound is None or proven is None:
            return super()._size_facts() | {"upper bound": "there is none in time order"}
        percent = math.floor(1000 * proven) / 10
        said = f"{share(bound, self._scenario.values)} for any seeds, at 99% confidence"
        verdict = f"at least {percent:g}% of the best possible"
        if proven < 0.9 and self.strategy == "sampled" and self.nodes:
            verdict += "; the bound may be loose here, and more --effort tightens it"
        return super()._size_facts() | {"upper bound": said, "these seeds reach": verdict}

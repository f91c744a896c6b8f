"""A plan of edges to add. Beside the simulation, it has the values of the paper's equations."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from siree.api.check import check_plan, estimate_plan_quickly
from siree.api.results.display import change, share
from siree.api.results.groups import Columns
from siree.api.results.plan import NetworkPlan
from siree.core.errors import ConvergenceError, warn
from siree.core.pairs import Floats
from siree.core.storable import Plain
from siree.planning.strategies.registry import strategies_for
from siree.simulation.simulator import Estimate
from siree.theory.work_limit import WorkLimit

_SOLVES_FOR_GAINS = 5


@dataclass(frozen=True, init=False, eq=False, repr=False)
class _Fields:
    """What `dataclasses.asdict` and `fields` give of a `Promotion`, which computes them late."""

    edges: list[tuple[Hashable, Hashable]]
    prevalence_before: float | None
    prevalence_after: float | None


class Promotion(NetworkPlan, _Fields):
    """Edges to add, as `promote` returns them.

    Sizes are shares of the nodes, or of their value. The simulated ones come from outbreaks that
    had no part in choosing the plan.

    Attributes
    ----------
    edges : list of pairs
        The edges to add, the most valuable first.
    simulated_before, simulated_after : float
        The mean size without and with the plan.
    simulated_gain, standard_error : float
        Their difference, and its standard error.
    prevalence_before, prevalence_after : float or None
        The sizes by the paper's equations; None if those do not converge within their work limit.
    gains : list of float, or None
        The rise in the equations' size from each edge, given the edges before it.
    probabilities_before, probabilities_after : dict
        Each node's simulated chance of being reached.
    spent : float
        What the plan costs.

    Examples
    --------
    >>> import siree
    >>> model = siree.SIR(transmission=1, seeds=["ann"])
    >>> plan = siree.promote([("ann", "bo"), ("cy", "di")], model, 1, candidates=[("bo", "cy")])
    >>> plan.edges, plan.simulated_before, plan.simulated_after
    ([('bo', 'cy')], 0.5, 1.0)
    """

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """The edges to add, the most valuable first."""
        return self.chosen

    @property
    def simulated_gain(self) -> float:
        return self._judging.judged().gain

    @property
    def prevalence_before(self) -> float | None:
        """By the equations."""
        return self._predicted and self._predicted[0]

    @property
    def prevalence_after(self) -> float | None:
        """By the equations."""
        return self._predicted and self._predicted[1]

    @cached_property
    def gains(self) -> list[float] | None:
        """The rise in the equations' prevalence from each edge, given the edges before it."""
        curve = self._predicted_curve
        return None if curve is None else np.diff(curve).tolist()

    def _to_plain(self) -> Plain:
        data = super()._to_plain() | {"sampled": self._sampled}
        return data | {"predicted": self._predicted} if "_predicted" in vars(self) else data

    @classmethod
    def _from_plain(cls, data: Plain) -> Self:
        plan = super()._from_plain(data)
        plan._sampled = data["sampled"]
        if "predicted" in data:
            plan._predicted = data["predicted"]
        return plan

    @cached_property
    def _sampled(self) -> bool:
        """Whether it was made without the equations, by samples or by a user's function."""
        strategy = strategies_for(self._question.action).get(self.strategy)
        return strategy is None or strategy.plans_on == "samples"

    @cached_property
    def _predicted(self) -> tuple[float, float] | None:
        from siree.theory.prevalence import prevalence

        before = self._solved(prevalence, None)
        after = None if before is None else self._solved(prevalence, self._items)
        return None if after is None else (before, after)

    @cached_property
    def _predicted_curve(self) -> Floats | None:
        from siree.theory.prevalence import prevalence_curve

        return self._predicted and self._solved(prevalence_curve, self._items, _SOLVES_FOR_GAINS)

    def _solved(self, solve: Any, added: Any, solves: float = 1) -> Any:
        """A plan that never used the equations does not wait for them either."""
        network = self._scenario.network
        work_limit = WorkLimit.brief(network, solves) if self._sampled else None
        try:
            return solve(
                network,
                self._scenario.dynamics,
                added,
                work_limit=work_limit,
                values=self._question.objective.values,
            )
        except ConvergenceError as error:
            warn(f"the equations give no value for this plan: {error}")
            return None

    def _check(self) -> None:
        if not self._predicted:
            return
        if judged := self._judging.judgement:
            simulated = (
                Estimate(judged.before, judged.standard_error_before),
                Estimate(judged.after, judged.standard_error_after),
                Estimate(judged.gain, judged.standard_error),
            )
        else:
            simulated = estimate_plan_quickly(self._scenario, self._items)
        check_plan(self._scenario, *self._predicted, simulated)

    def _usual_baselines(self) -> Sequence[str]:
        usual = super()._usual_baselines()
        return usual if self._predicted else ["dp" if name == "lei" else name for name in usual]

    def _item_columns(self) -> Columns:
        curve = self._predicted_curve
        curve = np.full(len(self._items) + 1, np.nan) if curve is None else curve
        return super()._item_columns() | {
            "gain": np.diff(curve).tolist(),
            "prevalence": curve[1:].tolist(),
        }

    def _own_numbers(self) -> dict[str, Any]:
        return {
            "prevalence_before": self.prevalence_before,
            "prevalence_after": self.prevalence_after,
        }

    def _headline(self) -> str:
        if self._judging.judgement is None and self._predicted:
            return "predicted {:.4g} -> {:.4g}".format(*self._predicted)
        return super()._headline()

    def _size_facts(self) -> dict[str, str]:
        facts = super()._size_facts() if self._judging.judgement or not self._predicted else {}
        if not self._sampled and self._predicted:
            (before, after), values = self._predicted, self._scenario.values
            facts["predicted size"] = change(before, after, values)
            facts["predicted gain"] = share(after - before, values)
        return facts

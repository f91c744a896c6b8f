"""A plan of edges to add. Beside the simulation, it has the values of the paper's equations."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from siree.api.check import check_plan, estimate_plan_quickly
from siree.api.results.display import change, share
from siree.api.results.plan import Plan
from siree.core.errors import ConvergenceError, warn
from siree.core.network import Floats
from siree.simulation.simulator import Estimate
from siree.theory.work_limit import WorkLimit

_SOLVES_FOR_GAINS = 5


@dataclass(frozen=True, init=False, eq=False, repr=False)
class _Fields:
    """What `dataclasses.asdict` and `fields` give of a `Promotion`, which computes them late."""

    edges: list[tuple[Hashable, Hashable]]
    prevalence_before: float | None
    prevalence_after: float | None


class Promotion(Plan, _Fields):
    """What `promote` returns. The equations' values are None where they give none promptly."""

    _benefit = "gain"

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """The edges to add, the most valuable first."""
        return self._labelled

    @property
    def simulated_gain(self) -> float:
        return self._judged().gain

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

    @property
    def _sampled(self) -> bool:
        return self._chooser.plans_on == "samples"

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
        network = self._problem.network
        work_limit = WorkLimit.brief(network, solves) if self._sampled else None
        try:
            return solve(network, self._problem.dynamics, added, work_limit=work_limit)
        except ConvergenceError as error:
            warn(f"the equations give no value for this plan: {error}")
            return None

    def _check(self) -> None:
        if not self._predicted:
            return
        if judged := self._judgement:
            simulated = (
                Estimate(judged.before, judged.standard_error_before),
                Estimate(judged.after, judged.standard_error_after),
                Estimate(judged.gain, judged.standard_error),
            )
        else:
            simulated = estimate_plan_quickly(self._problem, self._items)
        check_plan(self._problem, *self._predicted, simulated)

    def _usual_baselines(self) -> Sequence[str]:
        return ("lei", "rd") if self._predicted else ("dp", "rd")

    def _columns(self) -> dict[str, Sequence[Any]]:
        curve = self._predicted_curve
        curve = np.full(len(self._items) + 1, np.nan) if curve is None else curve
        return super()._columns() | {
            "gain": np.diff(curve).tolist(),
            "prevalence": curve[1:].tolist(),
        }

    def _headline(self) -> str:
        if self._judgement is None and self._predicted:
            return "predicted {:.4g} -> {:.4g}".format(*self._predicted)
        return super()._headline()

    def _facts(self) -> dict[str, str]:
        facts = super()._facts() if self._judgement or not self._predicted else {}
        if not self._sampled and self._predicted:
            (before, after), nodes = self._predicted, self._problem.nodes
            facts["predicted size"] = change(before, after, nodes)
            facts["predicted gain"] = share(after - before, nodes)
        return facts

"""What fresh outbreaks say of one plan. Each thing is simulated when it is first asked for."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from siree.api.curves import Curve, curve_of
from siree.api.question import Question
from siree.api.results.confirmation import Confirmation
from siree.api.results.groups import Columns, group_errors, group_sums
from siree.api.run_settings import RunSettings
from siree.api.scenario import warn_if_cut_short
from siree.core.confidence import is_within_noise
from siree.core.errors import counted, warn
from siree.core.pairs import Floats, Indices
from siree.core.progress import Progress, silent
from siree.core.storable import Plain
from siree.core.values import Values
from siree.simulation.simulator import estimate


@dataclass(eq=False)
class Judging:
    question: Question
    items: Indices
    judgement: Confirmation | None = None
    _chances: Floats | None = None  # of each node, without the plan and with it
    _sizes: Indices | None = None  # of each outbreak, likewise
    _curve: Curve | None = None

    def judged(self, progress: Progress = silent) -> Confirmation:
        if self.judgement is None:
            question, runs = self.question, self.question.settings.runs
            outcomes = question.judge(self._without_and_with, count_hits=True, progress=progress)
            self.judgement = self._confirmation(outcomes.sizes)
            self._chances, self._sizes = outcomes.hits / runs, outcomes.sizes
            warn_if_cut_short(outcomes.unfinished, runs)
            if self.benefit_is_unclear():
                warn(
                    f"the {question.action.benefit} cannot be told from zero in "
                    f"{counted(runs, 'run')}: try more runs or a larger budget"
                )
        return self.judgement

    def again(
        self, settings: RunSettings, rng: np.random.Generator, progress: Progress
    ) -> Confirmation:
        question = replace(self.question, settings=settings)
        sizes = question.judge(self._without_and_with, rng=rng, progress=progress).sizes
        return self._confirmation(sizes)

    def benefit_is_unclear(self) -> bool:
        judged = self.judged()
        return len(self.items) > 0 and is_within_noise(judged.gain, judged.standard_error)

    def chances(self) -> Floats:
        if self._chances is None:
            hits = self.question.judge(self._without_and_with, count_hits=True).hits
            self._chances = hits / self.question.settings.runs
        return self._chances

    def sizes(self) -> Indices:
        if self._sizes is None:
            self._sizes = self.question.judge(self._without_and_with).sizes
        return self._sizes

    def curve(self, progress: Progress = silent) -> Curve:
        if self._curve is None:
            self._curve = curve_of(self.question, self.items, progress)
        return self._curve

    def groups(self) -> Columns:
        question, scenario, (before, after) = self.question, self.question.scenario, self.chances()

        def changes(values: Values, runs: int) -> Indices:
            counting = replace(question, scenario=replace(scenario, values=values))
            return np.diff(counting.judge(self._without_and_with, runs).sizes, axis=0)[0]

        benefit = question.action.sign * (after - before)
        chances = {"before": before, "after": after, question.action.benefit: benefit}
        errors = group_errors(scenario, question.settings.runs, changes)
        return group_sums(scenario, chances, errors)

    def to_plain(self) -> Plain:
        measured = {"judgement": self.judgement, "chances": self._chances, "sizes": self._sizes}
        curve = self._curve and dict(vars(self._curve))
        return {"items": self.items, **measured, "curve": curve} | self.question.to_plain()

    @classmethod
    def from_plain(cls, data: Plain) -> Self:
        curve = Curve(**data["curve"]) if data.get("curve") else None
        measured = data["judgement"], data.get("chances"), data.get("sizes"), curve
        return cls(Question.from_plain(data), data["items"], *measured)

    @property
    def _without_and_with(self) -> list[Indices]:
        return [self.items[:0], self.items]

    def _confirmation(self, sizes: Indices) -> Confirmation:
        (before, after), total = sizes, self.question.scenario.values.fixed_point_total
        gain = estimate(self.question.action.sign * (after - before), total)
        means, errors = zip(estimate(before, total), estimate(after, total), strict=True)
        return Confirmation(*gain, len(before), *means, *errors)

"""The simulated benefit of a plan, or of a baseline, as its items are applied one after another."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from siree.api.entries import fixed_plans, require_affordable, with_fixed_plans
from siree.api.question import Question
from siree.api.user_strategy import label_of, strategy_of
from siree.core import defaults
from siree.core.confidence import Z_95
from siree.core.errors import ConvergenceError, warn
from siree.core.pairs import Floats, Indices
from siree.core.progress import Progress, silent
from siree.simulation.simulator import estimate

_MIDDLE = (0.05, 0.95)  # of a random baseline's draws
_RUNS_PER_DRAW = 1 / 4  # of the runs that judge a single plan


@dataclass(frozen=True)
class Curve:
    """Sizes and benefits are shares of the total value."""

    steps: Indices  # the number of items applied
    spent: Floats
    size: Floats
    benefit: Floats  # the rise from adding, or the fall from removing
    standard_error: Floats  # of the benefit
    low: Floats  # of the band around the benefit
    high: Floats


def curve_of(question: Question, plan: Indices, progress: Progress = silent) -> Curve:
    """A long plan is judged at evenly spaced steps, since each step costs a simulation."""
    points = min(len(plan), defaults.CURVE_STEPS) + 1
    steps = np.linspace(0, len(plan), points).round().astype(np.int64)
    return _at_steps(question, plan, steps, question.settings.runs, progress)


def baseline_curves(
    question: Question, entries: dict[str, Any], progress: Progress
) -> Iterator[tuple[str, Curve]]:
    """The label and the curve of each entry."""
    fixed = fixed_plans(question, entries)
    require_affordable(question, fixed)
    question = with_fixed_plans(question, fixed)
    for name, entry in entries.items():
        if name in fixed:
            yield name, curve_of(question, fixed[name].items, progress)
            continue
        _, strategy = strategy_of(question.action, entry, question.scenario.model)
        try:
            label, draws = label_of(question.action, name), question.draws(strategy, progress)
        except ConvergenceError as error:
            warn(f"the plot leaves out {name}: {error}")
            continue
        if strategy.is_random:
            yield f"{label} (90% of draws)", _mean_curve_of(question, draws, progress)
        else:
            yield label, curve_of(question, draws[0], progress)


def _mean_curve_of(question: Question, draws: list[Indices], progress: Progress) -> Curve:
    """The mean over random plans at the same costs. Its band holds the middle 90% of them."""
    objective = question.objective
    spending = [objective.cost_of(plan).cumsum() for plan in draws]
    most = max(float(spent[-1]) if len(spent) else 0.0 for spent in spending)
    points = min(max(map(len, draws)), defaults.CURVE_STEPS) + 1
    grid = np.linspace(0, most, points)
    if objective.prices is None:
        grid = grid.round()
    runs = max(int(question.settings.runs * _RUNS_PER_DRAW), 2)
    curves = []
    for plan, spent in zip(draws, spending, strict=True):
        curves.append(_at_steps(question, plan, np.searchsorted(spent, grid, "right"), runs))
        progress(len(curves), len(draws))
    benefits = np.array([curve.benefit for curve in curves])
    low, high = np.quantile(benefits, _MIDDLE, axis=0)
    return replace(
        curves[0],
        spent=grid,
        size=np.mean([curve.size for curve in curves], axis=0),
        benefit=benefits.mean(axis=0),
        standard_error=benefits.std(axis=0, ddof=1) / np.sqrt(len(draws)),
        low=low,
        high=high,
    )


def _at_steps(
    question: Question, plan: Indices, steps: Indices, runs: int, progress: Progress = silent
) -> Curve:
    total = question.scenario.values.fixed_point_total
    runs = min(runs, defaults.MAX_RUNS // (len(steps) + 1))
    # Step 0 may repeat the reference. Dropping it would change a seed's results in time order.
    plans = [plan[:step] for step in (0, *steps.tolist())]
    before, *afters = question.judge(plans, runs, progress=progress).sizes
    changes = [estimate(question.action.sign * (after - before), total) for after in afters]
    benefit, error = np.array(changes).T
    spent = np.append(0, question.objective.cost_of(plan).cumsum())[steps]
    size, band = np.mean(afters, axis=1) / total, Z_95 * error
    return Curve(steps, spent, size, benefit, error, benefit - band, benefit + band)

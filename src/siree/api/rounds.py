"""Judges the entries of a comparison on the same outbreaks, with many draws of a random one.

A few draws often miss the one item that matters, and their spread then hides that too. So the
outbreaks are split into rounds, each with new draws. That takes no more outbreaks for any entry.
"""

import math
from typing import NamedTuple

import numpy as np

from siree.api.question import Question
from siree.api.scenario import warn_if_cut_short
from siree.core import defaults
from siree.core.pairs import Floats, Indices
from siree.core.progress import Progress
from siree.simulation.simulator import Estimate, estimate

_MOST_ROUNDS = 20
_RUNS_PER_ROUND = 500  # fewer cost as much, since the simulators run about so many at once


class Outcome(NamedTuple):
    """Of one entry, as the mean over its draws. Sizes are in the simulators' whole numbers."""

    by_run: Floats
    chances: Floats  # by node, if the question has groups
    draws: int
    spread: float  # the standard deviation of the draws' true mean sizes


def rounds_for(question: Question) -> int:
    """Fewer on a huge network, or if a round would not have two runs."""
    runs = question.settings.runs
    affordable = max(runs, question.scenario.process.affordable_runs()) // _RUNS_PER_ROUND
    return max(min(_MOST_ROUNDS, affordable, runs // 2), 1)


def judge_in_rounds(
    question: Question, entries: list[list[Indices]], progress: Progress
) -> list[Outcome]:
    """The outcome with no plan, and then that of each entry: one plan, or a strategy's draws."""
    entries = [[question.action.kind.nothing], *entries]
    rounds = max(max(map(len, entries)) // defaults.RANDOM_DRAWS, 1)
    runs, rng = question.settings.runs, question.settings.rng()
    grouped = question.scenario.grouping is not None
    sizes: list[list[Indices]] = [[] for _ in entries]  # by entry, round, draw and run
    hits = np.zeros((len(entries), question.scenario.nodes if grouped else 0))
    done = unfinished = 0
    for number in range(rounds):
        taken = [draws[number::rounds] if len(draws) > 1 else draws for draws in entries]
        outcomes = question.judge(
            [plan for draws in taken for plan in draws],
            own_runs := (runs - done) // (rounds - number),
            rng=rng,
            count_hits=grouped,
            progress=lambda more, _, done=done: progress(done + more, runs),  # type: ignore[misc]
        )
        ends = np.cumsum([0, *map(len, taken)])
        for entry, own in enumerate(map(slice, ends, ends[1:])):
            sizes[entry].append(outcomes.sizes[own])
            hits[entry] += outcomes.hits[own].mean(axis=0)
        done, unfinished = done + own_runs, unfinished + outcomes.unfinished
    warn_if_cut_short(unfinished, runs)
    return [
        Outcome(np.hstack(own).mean(axis=0), own_hits / runs, len(draws), _spread(own))
        for own, own_hits, draws in zip(sizes, hits, entries, strict=True)
    ]


def difference(one: Outcome, other: Outcome | None, total: int) -> Estimate:
    """The mean size of `one`, less any `other`'s in the same runs, as a share of the `total`."""
    mean, error = estimate(one.by_run if other is None else one.by_run - other.by_run, total)
    of_draws = (each.spread / math.sqrt(each.draws) / total for each in (one, other) if each)
    return Estimate(mean, math.hypot(error, *of_draws))


def _spread(rounds: list[Indices]) -> float:
    """The two halves of a draw's runs share the draw's worth and none of their noise."""
    if min(rounds[0].shape) < 2:
        return 0.0
    halves = ((sizes[:, ::2].mean(axis=1), sizes[:, 1::2].mean(axis=1)) for sizes in rounds)
    return math.sqrt(max(float(np.mean([np.cov(*both)[0, 1] for both in halves])), 0))

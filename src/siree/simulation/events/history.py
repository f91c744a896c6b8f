"""What the logs of outbreaks show: the mean time course, and each outbreak's own peak and curve."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from siree.core.defaults import MAX_STEPS
from siree.core.pairs import Floats, Indices
from siree.simulation.events.cases import CHANGES, ONSET, RECOVERY, CaseLog

_MOST_STEPS = 400  # of a course in time order, and at least half as many are used


class TimeAxis(NamedTuple):
    """How the times since the start are shown."""

    name: str  # "step", or a unit such as "days"
    unit: float  # in the process's own time
    finest_step: float
    most_steps: int
    limit: float  # after which nothing is shown

    @classmethod
    def in_steps(cls, limit: float) -> "TimeAxis":
        return cls("step", 1.0, 1.0, MAX_STEPS, limit)

    @classmethod
    def in_unit(cls, name: str, unit: float, shortest: float, limit: float) -> "TimeAxis":
        """The `shortest` time of interest holds many steps. Each is the unit times a power of 2."""
        finest = unit * 2.0 ** math.floor(math.log2(shortest / unit / _MOST_STEPS))
        return cls(name, unit, finest, _MOST_STEPS, limit)

    def shown(self, times: Floats) -> Floats | Indices:
        if self.name == "step" and (times < 2**53).all():
            return times.astype(np.int64)
        return times / self.unit


class LoggedRuns(NamedTuple):
    runs: range
    cases: CaseLog


class LargeOutbreaks(NamedTuple):
    """The value that is infectious at each time, in the middle 90% of them."""

    times: Floats
    time_name: str
    low: Floats
    median: Floats
    high: Floats


class CourseHistogram:
    """The value that changes state in each step of time. The step doubles as later changes come."""

    def __init__(self, axis: TimeAxis) -> None:
        self.step, self._limit, self._most_steps = axis.finest_step, axis.limit, axis.most_steps
        self._changes = np.zeros((CHANGES, axis.most_steps + 1))

    def add(self, cases: CaseLog, value: Indices) -> None:
        latest = min(cases.times.max(initial=0.0), self._limit)
        while latest > self._most_steps * self.step:
            merged = self._changes[:, 1::2] + self._changes[:, 2::2]
            self._changes[:, 1:] = np.hstack([merged, np.zeros_like(merged)])
            self.step *= 2
        for changes, times in zip(self._changes, cases.times.T, strict=True):
            kept = times <= self._limit
            steps = np.ceil(times[kept] / self.step).astype(np.int64).clip(0, self._most_steps)
            counts = np.bincount(steps, value[cases.node[kept]])
            changes[: len(counts)] += counts

    def totals(self) -> Floats:
        """The value that has had its infection, onset and recovery, at each step up to the last."""
        last = np.flatnonzero(self._changes.any(axis=0)).max(initial=0)
        return self._changes[:, : last + 1].cumsum(axis=1)


class Peaks(NamedTuple):
    """By run. Sizes are sums of `Arcs.value`."""

    size: Indices
    peak: Indices  # the most that is infectious at once
    peak_time: Floats  # when that is first so
    duration: Floats  # until the last recovery


def peaks_of(logged: LoggedRuns, value: Indices, deadline: float) -> Peaks:
    count, cases = len(logged.runs), logged.cases
    run, worth = cases.run - logged.runs.start, value[cases.node]
    size = np.bincount(run, worth, count).astype(np.int64)
    peaks = Peaks(size, np.zeros(count, np.int64), np.zeros(count), np.zeros(count))
    np.maximum.at(peaks.duration, run, cases.times[:, RECOVERY].clip(max=deadline))

    # Recoveries are listed first, so that they come first among the changes of one moment.
    times = np.concatenate([cases.times[:, RECOVERY], cases.times[:, ONSET]])
    order = np.lexsort((times, np.tile(run, 2)))
    times, run = times[order], np.tile(run, 2)[order]
    infectious = np.concatenate([-worth, worth])[order].cumsum() * (times <= deadline)
    np.maximum.at(peaks.peak, run, infectious)
    at_peak = np.flatnonzero((infectious == peaks.peak[run]) & (infectious > 0))
    runs_with_peak, first = np.unique(run[at_peak], return_index=True)
    peaks.peak_time[runs_with_peak] = times[at_peak[first]]
    return peaks


def each_outbreak(logged: LoggedRuns) -> Iterator[CaseLog]:
    bounds = np.searchsorted(logged.cases.run, [*logged.runs, logged.runs.stop]).tolist()
    return map(logged.cases.only, map(slice, bounds, bounds[1:]))


def infectious_at(times: Floats, cases: CaseLog, value: Indices) -> Floats:
    """The value that is infectious in one outbreak, at each of some rising times."""
    begun, ended = (
        np.bincount(np.searchsorted(times, moments), value[cases.node], len(times) + 1)
        for moments in (cases.times[:, ONSET], cases.times[:, RECOVERY])
    )
    return (begun - ended).cumsum()[:-1]

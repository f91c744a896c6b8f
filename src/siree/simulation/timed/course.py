"""The mean time course of outbreaks in time order, against the time since each one's start."""

import math
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.jit import kernel
from siree.simulation.lanes import Words
from siree.simulation.timed.events import (
    RECOVERY,
    EventInputs,
    EventWorkspace,
    forget,
    run_outbreak,
)

_CHANGES = RECOVERY + 1  # infection, onset and recovery
_MOST_STEPS = 400  # and at least half as many are used


class CaseLog(NamedTuple):
    times: Floats  # by case: of its changes, since the start
    values: Indices


def log_cases(inputs: EventInputs, space: EventWorkspace, state: Words, runs: int) -> CaseLog:
    """Every case of so many outbreaks."""
    room, parts = 2 * len(space.cases) + 10_000, []
    while runs:
        log = CaseLog(np.empty((room, _CHANGES)), np.empty(room, np.int64))
        done, length = _fill(inputs, space, state, runs, log)
        parts.append(CaseLog(log.times[:length], log.values[:length]))
        runs -= done
    return CaseLog(*map(np.concatenate, zip(*parts, strict=True)))


@kernel
def _fill(
    inputs: EventInputs, space: EventWorkspace, state: Words, most_runs: int, log: CaseLog
) -> tuple[int, int]:
    """Log outbreaks while any is sure to fit. Returns the numbers of runs and of cases."""
    runs, length = 0, 0
    while runs < most_runs and length + len(space.cases) <= len(log.values):
        outbreak = run_outbreak(inputs, space, state)
        for node in space.cases[: outbreak.cases]:
            for change in range(_CHANGES):
                log.times[length, change] = space.times[node, change] - outbreak.start
            if not inputs.clock.latent_period:
                log.times[length, 1] = log.times[length, 0]
            log.values[length] = inputs.arcs.value[node]
            length += 1
        forget(inputs.gates, space, outbreak)
        runs += 1
    return runs, length


class CourseHistogram:
    """The value that changes state in each step of time. The step doubles as later changes come.

    It is `unit` times a power of two. Changes after `limit` are left out.
    """

    def __init__(self, unit: float, shortest: float, limit: float) -> None:
        self.step = unit * 2.0 ** math.floor(math.log2(shortest / unit / _MOST_STEPS))
        self._limit = limit
        self._changes = np.zeros((_CHANGES, _MOST_STEPS + 1))

    def add(self, log: CaseLog) -> None:
        latest = min(log.times.max(initial=0.0), self._limit)
        while latest > _MOST_STEPS * self.step:
            merged = self._changes[:, 1::2] + self._changes[:, 2::2]
            self._changes[:, 1:] = np.hstack([merged, np.zeros_like(merged)])
            self.step *= 2
        for changes, times in zip(self._changes, log.times.T, strict=True):
            kept = times <= self._limit
            steps = np.ceil(times[kept] / self.step).astype(np.int64).clip(0, _MOST_STEPS)
            changes += np.bincount(steps, log.values[kept], len(changes))

    def totals(self) -> Floats:
        """The value that has had its infection, onset and recovery, at each step up to the last."""
        last = np.flatnonzero(self._changes.any(axis=0)).max(initial=0)
        return self._changes[:, : last + 1].cumsum(axis=1)

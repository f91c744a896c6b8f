"""What the simulators that run one outbreak at a time, in all its variants, have in common."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from siree.core.defaults import MAX_THREADS
from siree.core.pairs import Indices
from siree.simulation.events.cases import LOGGED, RUNS, UNFINISHED, WORK, CaseLog, Results
from siree.simulation.lanes import WIDTH, Words
from siree.simulation.random_bits import stream_states
from siree.simulation.simulator import Share, Spent, Variants

_NO_LIMIT = 2**62
_TRIAL_WORK = 3 * 10**5  # a millisecond or two
_SHARE_WORK = 10**7  # for a thread at a time, so that Ctrl-C is soon felt
_MOST_SHARED = 16 * WIDTH  # runs, as the trial can miss a rare large outbreak
_SPARE_LOG_ROWS = 10_000


class InDifferences:
    """A simulator in which every column but the first counts its difference from the first."""

    runs_at_once: int

    def __init__(self, work_per_run: float) -> None:
        batches = max(int(_SHARE_WORK / (work_per_run * self.runs_at_once)), 1)
        self.work_per_run = work_per_run
        self.runs_per_stream = self.runs_per_share = min(batches * self.runs_at_once, _MOST_SHARED)

    def by_variant(self, counts: Indices) -> Indices:
        counts[:, 1:] += counts[:, :1]
        return counts.T


class EventSimulator(InDifferences, ABC):
    runs_at_once, most_threads = 1, MAX_THREADS

    def __init__(self, variants: Variants) -> None:
        """A trial that is always the same shows what a run costs."""
        self._nodes, self._columns = len(variants.arcs.recovery), len(variants.opened)
        state, results = stream_states(np.random.default_rng(0), 1)[0], self._summed()
        self._advance(self.new_space(), state, WIDTH, _TRIAL_WORK, results)
        super().__init__(results.counts[WORK] / results.counts[RUNS])

    @abstractmethod
    def new_space(self) -> Any: ...

    @abstractmethod
    def _advance(self, space: Any, state: Words, runs: int, work: int, results: Results) -> None:
        """Draw outbreaks from the stream `state` for as long as `cases.wants_more`."""

    def run(self, space: Any, share: Share, sizes: Indices, hits: Indices) -> Spent:
        results = Results(sizes, hits, CaseLog.empty(), np.zeros(4, np.int64))
        self._advance(space, share.states[0], share.runs, _NO_LIMIT, results)
        return Spent(int(results.counts[WORK]), int(results.counts[UNFINISHED]))

    def log(self, space: Any, share: Share) -> CaseLog:
        results, parts = self._summed(), []
        while results.counts[RUNS] < share.runs:
            results = results._replace(log=CaseLog.empty(2 * self._nodes + _SPARE_LOG_ROWS))
            results.counts[LOGGED] = 0
            self._advance(space, share.states[0], share.runs, _NO_LIMIT, results)
            parts.append(results.log.only(slice(results.counts[LOGGED])))
        return CaseLog.joined(parts)

    def _summed(self) -> Results:
        sums = np.zeros((1, self._columns), np.int64)
        return Results(sums, sums[:0], CaseLog.empty(), np.zeros(4, np.int64))

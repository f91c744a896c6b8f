"""What happens when in simulated outbreaks: their peaks, each node's arrival, and every case."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from siree.api.results.display import frame_of
from siree.api.run_settings import RunSettings
from siree.core.errors import InputError, counted, warn
from siree.core.pairs import Floats
from siree.core.progress import Progress
from siree.core.values import Values
from siree.simulation.events.cases import INFECTION, RECOVERY, CaseLog
from siree.simulation.events.history import (
    LargeOutbreaks,
    LoggedRuns,
    each_outbreak,
    infectious_at,
    peaks_of,
)
from siree.simulation.process import Process
from siree.simulation.simulator import Variants

if TYPE_CHECKING:
    import pandas as pd

_MOST_CASES = 20_000_000  # that are held at once, in about a gigabyte
_MOST_CURVES, _POINTS = 1_000, 400  # of the large outbreaks that are plotted, and on each


@dataclass(frozen=True, eq=False)
class History:
    """Every table comes from the same outbreaks, which are simulated again for each."""

    process: Process
    variant: Variants | None
    values: Values
    settings: RunSettings

    def peaks(self, runs: int, progress: Progress) -> "pd.DataFrame":
        value, deadline = self.process.arcs.value, self.process.dynamics.deadline
        parts = [peaks_of(logged, value, deadline) for logged in self._logs(runs, progress)]
        size, peak, peak_time, duration = map(np.concatenate, zip(*parts, strict=True))
        sizes = {"size": self.values.from_fixed_point(size)}
        sizes["peak"] = self.values.from_fixed_point(peak)
        shown = self.process.time_axis.shown
        return self._frame(sizes | {"peak_time": shown(peak_time), "duration": shown(duration)})

    def arrivals(
        self, reached: Floats, levels: Sequence[float], progress: Progress
    ) -> "pd.DataFrame":
        nodes, times, held = [], [], 0
        for runs, cases in self._logs(self.settings.runs, progress):
            nodes.append(cases.node)
            times.append(cases.times[:, INFECTION].copy())
            if (held := held + len(cases.node)) > _MOST_CASES and runs.stop < self.settings.runs:
                warn(f"the times of arrival come from only the first {counted(runs.stop, 'run')}")
                break
        node, time = np.concatenate(nodes), np.concatenate(times) / self.process.time_axis.unit
        time = np.append(time[np.lexsort((time, node))], np.nan)
        count = np.bincount(node, minlength=len(reached))
        columns = {"node": list(self.process.network.labels), "probability": reached}
        for level in levels:
            rank = np.maximum(np.ceil(level * count).astype(np.int64) - 1, 0)
            rows = np.where(count > 0, count.cumsum() - count + rank, -1)
            columns[f"time_{100 * level:g}"] = time[rows]
        return self._frame(columns)

    def line_list(self, runs: int, progress: Progress) -> "pd.DataFrame":
        parts, held = [], 0
        for logged in self._logs(runs, progress):
            parts.append(logged.cases)
            if (held := held + len(logged.cases.run)) > _MOST_CASES:
                raise InputError(f"{runs:,} runs have over {_MOST_CASES:,} cases: ask for fewer")
        cases, shown = CaseLog.joined(parts), self.process.time_axis.shown
        labels = [*self.process.network.labels, None]  # the origin infects the seeds
        labelled = np.fromiter(labels, object, len(labels))
        who = {"node": labelled[cases.node].tolist(), "infector": labelled[cases.infector]}
        when = {"infected": cases.times[:, INFECTION], "recovered": cases.times[:, RECOVERY]}
        return self._frame({"run": cases.run} | who | {name: shown(when[name]) for name in when})

    def large_outbreaks(self, share: float, progress: Progress) -> LargeOutbreaks | None:
        """Of those that reach this share of the total value; None if none does."""
        value, axis = self.process.arcs.value, self.process.time_axis
        large: list[CaseLog] = []
        held = 0
        for logged in self._logs(self.settings.runs, progress):
            for cases in each_outbreak(logged):
                if len(cases.node) and value[cases.node].sum() / value.sum() >= share:
                    large.append(CaseLog.joined([cases]))  # a copy, which frees the small ones
                    held += len(cases.node)
            if len(large) >= _MOST_CURVES or held > _MOST_CASES:
                break
        if not large:
            return None
        ends = [cases.times[:, RECOVERY].max() for cases in large]
        last = min(float(np.quantile(ends, 0.95, method="higher")), axis.limit)
        times = np.linspace(0, last, _POINTS + 1)
        if axis.name == "step":
            times = np.unique(times.round())
        curves = [infectious_at(times, cases, value) for cases in large[:_MOST_CURVES]]
        low, median, high = np.quantile(curves, (0.05, 0.5, 0.95), axis=0) / self.values.scale
        return LargeOutbreaks(times / axis.unit, axis.name, low, median, high)

    def _logs(self, runs: int, progress: Progress) -> Iterator[LoggedRuns]:
        settings = self.settings
        return self.process.log(
            self.variant, runs, settings.rng(), threads=settings.threads, progress=progress
        )

    def _frame(self, columns: dict[str, Any]) -> "pd.DataFrame":
        frame = frame_of(columns)
        frame.attrs["time_unit"] = self.process.time_axis.name
        return frame

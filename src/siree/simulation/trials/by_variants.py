"""Trials for any process. All the items of a question are variants of the same outbreaks.

A process need not be monotone, as an earlier infection also ends earlier, so a sum may be negative.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from siree.core.pairs import Indices
from siree.kernels.groups import Groups
from siree.kernels.indices import Index
from siree.simulation.lanes import WIDTH
from siree.simulation.simulator import Share, Simulator, Variants, shares_of
from siree.simulation.trials.protocol import Totals, Tried
from siree.simulation.workers import Workers

AT_ONCE = 4 * WIDTH - 1  # items, beside the variant in which none is changed
_OVERDRAFT = 3  # one batch of runs may cost this many times the work
_FEWEST_RUNS = 16
_MOST_RUNS = 2**18  # so that tiny outbreaks are not sampled without need


class VariantTrials:
    def __init__(
        self,
        simulator_for: Callable[[Variants, int, float], Simulator],
        rng: np.random.Generator,
        threads: int = 1,
    ) -> None:
        self._simulator_for, self._rng, self._threads = simulator_for, rng, threads

    def gain_if_opened(self, tried: Tried, work: float) -> Totals:
        return self._toggle_each(tried, work, others_open=False)

    def loss_if_closed(self, tried: Tried, work: float) -> Totals:
        sums, runs = self._toggle_each(tried, work, others_open=True)
        return Totals(-sums, runs)

    def gain_of_sets(self, tried: Tried, sets: Groups, work: float) -> Totals:
        arcs, items, shut = tried
        slots = np.unique(items.slot[items.start[0] : items.start[-1]])
        count = len(sets.start) - 1
        opened = np.zeros((1 + count, len(slots)), bool)
        variant = np.arange(1, 1 + count).repeat(np.diff(sets.start))
        opened[variant, np.searchsorted(slots, sets.slot[sets.start[0] : sets.start[-1]])] = True
        each_slot = Groups(np.arange(len(slots) + 1, dtype=Index), slots)
        sums, runs, _ = self._differences(Variants(arcs, each_slot, opened, shut), work)
        return Totals(sums, np.full(count, runs))

    def _toggle_each(self, tried: Tried, work: float, others_open: bool) -> Totals:
        """The rise in size as each item alone differs from the others."""
        items, count = tried.items, len(tried.items.start) - 1
        totals = Totals(np.zeros(count, np.int64), np.zeros(count, np.int64))
        for first in range(0, count, AT_ONCE):
            last = min(first + AT_ONCE, count)
            shut = [tried.shut]
            if not others_open:
                shut.append(items.slot[items.start[0] : items.start[first]])
                shut.append(items.slot[items.start[last] : items.start[count]])
            opened = np.eye(1 + last - first, last - first, -1, bool, order="F") ^ others_open
            own = Groups(items.start[first : last + 1], items.slot)
            variants = Variants(tried.arcs, own, opened, np.concatenate(shut))
            sums, runs, spent = self._differences(variants, work * (last - first) / (count - first))
            totals.sums[first:last], totals.runs[first:last] = sums, runs
            work -= spent
            if work <= 0:
                break
        return totals

    def _differences(self, variants: Variants, work: float) -> tuple[Indices, int, float]:
        """Each later variant's sizes less the first's, summed; the runs; and the work spent."""
        simulator = self._simulator_for(variants, _FEWEST_RUNS, _OVERDRAFT * work)
        columns, step = len(variants.opened), simulator.runs_at_once

        def run_share(space: Any, share: Share) -> tuple[Indices, float]:
            sums = np.zeros((1, columns), np.int64)
            spent = simulator.run(space, share, sums, sums[:0])
            sizes = simulator.by_variant(sums)[:, 0]
            return sizes[1:] - sizes[0], spent.work

        workers = Workers(
            simulator.new_space, variants.arcs, min(self._threads, simulator.most_threads)
        )
        sums, runs, spent = np.zeros(columns - 1, np.int64), 0, 0.0
        wanted = max(_FEWEST_RUNS, step)
        while wanted > runs // 8:
            for own_sums, own_work in workers.map(
                run_share, shares_of(wanted, simulator, self._rng)
            ):
                sums, spent = sums + own_sums, spent + own_work
            runs += wanted
            # A rare large outbreak can make the runs so far look cheaper than they are.
            wanted = min(int((work - spent) / spent * runs), 16 * runs, _MOST_RUNS - runs)
            wanted -= wanted % step
        return sums, runs, spent

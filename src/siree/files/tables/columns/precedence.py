"""Most tables have their ends in the first two columns, so a rival pair needs more than a lead."""

from dataclasses import dataclass

from siree.files.tables.columns.profile import (
    FEW_ROWS,
    LABELS,
    Columns,
    Kind,
    bond,
    kinship,
    likeness,
    loops,
)
from siree.files.tables.columns.scales import Ends, Scales

_SURE_LEAD = 5.0  # points


@dataclass(frozen=True)
class Contest:
    """The `best` pair has more points than the `usual` one."""

    scales: Scales
    usual: Ends
    best: Ends

    def usual_stands(self) -> bool:
        if self._usual_passes_for_ends() and not self._best_shows_itself():
            return True
        lead = self.scales.points(*self.best) - self.scales.points(*self.usual)
        return lead < _SURE_LEAD and (self.has_few_rows() or self._best_leaves_ids())

    def has_few_rows(self) -> bool:
        """For the number of columns that are passed over."""
        table, passed = self.scales.table, len({*self.usual} - {*self.best})
        return (
            len(table.sample) < FEW_ROWS * passed
            and not table.header
            and self._usual_could_be_ids()
        )

    def usual_has_odd_ids(self) -> bool:
        """Dates or decimals that recur in both columns may be a span of time, or may be nodes."""
        first, second = self._columns(self.usual)
        odd = first.kind not in LABELS and kinship(first, second) > 0
        return odd and self._usual_passes_for_ends() and not self.scales.are_paired(*self.best)

    def _columns(self, ends: Ends) -> Columns:
        return self.scales.profiles[ends[0]], self.scales.profiles[ends[1]]

    def _usual_passes_for_ends(self) -> bool:
        first, second = self._columns(self.usual)
        if any(column.counts_rows or column.is_clock for column in (first, second)):
            return False
        alike = first.kind is second.kind and likeness(first, second) > 0.5
        return alike and not loops(first, second) and self.scales.for_names(*self.usual) >= 0

    def _usual_could_be_ids(self) -> bool:
        first, second = self._columns(self.usual)
        stands_out = first.counts_rows or first.span[0] > 10 * second.span[1]
        return first.kind is second.kind is Kind.WHOLE and not stands_out

    def _best_shows_itself(self) -> bool:
        """Whether it has more in its favour than that the others look worse."""
        first, second = self._columns(self.best)
        related = max(kinship(first, second), bond(first, second)) > 0.2 or first.partial
        unlooped = 100 * loops(first, second).total() <= len(first.cells)
        by_contents = first.kind is second.kind and related and unlooped
        return by_contents or self.scales.are_paired(*self.best)

    def _best_leaves_ids(self) -> bool:
        """Whether it passes over numbers that are no time or row number, and not by its names."""
        passed = [self.scales.profiles[column] for column in self.usual if column not in self.best]
        if any(column.is_sorted or column.is_clock or column.all_distinct for column in passed):
            return False
        by_names = self.scales.for_names(*self.best) > self.scales.for_names(*self.usual)
        alike = likeness(*self._columns(self.usual)) > 0
        return self._usual_could_be_ids() and alike and not by_names

"""Weighs a pair of columns as the two ends of the edges.

A pair earns points for its names and for behaving like two ends. It loses points for each column
that it passes over, unless that column is plainly something else: a time, a row number, a relation.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from siree.files.tables.cells.table import Table
from siree.files.tables.columns.names import (
    NODE_ROLES,
    Role,
    are_twins,
)
from siree.files.tables.columns.odds import odds_against
from siree.files.tables.columns.profile import (
    LABELS,
    Kind,
    Profile,
    bond,
    in_order,
    kinship,
    likeness,
    loops,
    renames,
    repeats,
)

Ends = tuple[int, int]

_ENOUGH_ROWS = 6  # for an order among them to mean anything
_FEW_WORDS = 5
_POINTS_FOR_ODDS = 0.5


@dataclass(frozen=True)
class Scales:
    table: Table
    profiles: list[Profile]
    roles: list[Role | None]

    def points(self, first: int, second: int) -> float:
        ends = self.profiles[first], self.profiles[second]
        far_from_index = ends[0].counts_rows and second > first + 1
        return (
            self.for_names(first, second)
            + _for_contents(*ends, self._kinship[first, second])
            - 2.0 * far_from_index
            - sum(self._for_passing(first, second))
            - _POINTS_FOR_ODDS * self._odds_against.get((first, second), 0.0)
        )

    @cached_property
    def _odds_against(self) -> dict[Ends, float]:
        return odds_against(self.profiles, self.roles)

    @cached_property
    def _kinship(self) -> dict[tuple[int, int], float]:
        by_chance = self.table.source.options.bipartite  # its two sides share ids, if at all
        found = {}
        for a, b in combinations(range(len(self.profiles)), 2):
            found[a, b] = found[b, a] = (
                0.0 if by_chance else kinship(self.profiles[a], self.profiles[b])
            )
        return found

    def named_as_other(self, column: int) -> bool:
        unnamed_index = bool(self.table.header) and not column and not self.table.name(column)
        return unnamed_index or self.roles[column] not in (None, Role.GROUP, *NODE_ROLES)

    def are_paired(self, first: int, second: int) -> bool:
        """By their names."""
        twins = are_twins(self.table.name(first), self.table.name(second))
        return twins or {self.roles[first], self.roles[second]} == {Role.SOURCE, Role.TARGET}

    def for_names(self, first: int, second: int) -> float:
        roles = self.roles[first], self.roles[second]
        return (
            3.0 * self.are_paired(first, second)
            + 0.5 * sum(role in NODE_ROLES for role in roles)
            - 4.0 * (self.named_as_other(first) + self.named_as_other(second))
        )

    def _for_passing(self, first: int, second: int) -> Iterator[float]:
        """What each column costs that stands before or between the two."""
        ends, akin = (self.profiles[first], self.profiles[second]), self._kinship[first, second]
        nodes, share_names = len(ends[0].counts.keys() | ends[1].counts.keys()), _share_names(*ends)
        for passed, column in enumerate(self.profiles[:second]):
            if passed == first or self.named_as_other(passed) or column.filled < 0.1:
                continue
            apart = max(self._kinship[passed, first], self._kinship[passed, second]) <= akin / 2
            numbers_rows = column.all_distinct and (column.never_falls or (apart and akin > 0.2))
            constant = (
                len(column.counts) == 1 and passed < first and not self.profiles[1].all_distinct
            )
            is_time = column.never_falls or (column.is_clock and not ends[0].is_clock)
            is_verb = column.kind is Kind.TEXT and first + 1 == passed == second - 1
            if column.kind not in LABELS:
                cost = 0.5
            elif numbers_rows or constant or (apart and is_time):
                cost = 1.0
            elif apart and 2 * len(column.counts) <= nodes and is_verb:
                cost = -0.5
            elif apart and 2 * len(column.counts) <= min(nodes, 20):  # a layer or a group
                cost = 2.0
            elif apart and share_names:
                cost = 1.0
            elif column.never_falls:  # a time, or sorted sources; weights seldom match many nodes
                cost = 0.5 + 15 / (10 + akin * nodes)
            else:
                cost = 3.5
            # People who name their columns put them in any order.
            yield cost / 2 if self.table.header else cost


def _share_names(first: Profile, second: Profile) -> bool:
    """Numbers are shared by chance, and so are categories, which then agree in some rows."""
    if not (first.kind is second.kind is Kind.TEXT and kinship(first, second)):
        return False
    varied = len(first.counts | second.counts) > _FEW_WORDS
    return varied and 100 * loops(first, second).total() <= len(first.cells)


def _for_contents(first: Profile, second: Profile, akin: float) -> float:
    rows, both = len(first.cells), (first, second)
    same = loops(first, second).total()
    # A row number meets every small id.
    points = (2.0 if first.counts_rows else 4.0) * akin - min(20 * same / rows, 4.0)
    points += _share_names(first, second)
    if first.kind is second.kind:
        may_meet = not same and (akin or first.kind is Kind.WHOLE)
        points += 0.75 + likeness(first, second) * (1 + 6 * bond(first, second) if may_meet else 1)
    else:
        points -= 3.0 * renames(first, second)
    points -= 3.0 * any(column.filled < 0.5 for column in both)
    if any(column.kind not in LABELS for column in both):
        points -= 3.0 + 3.0 * any(c.kind not in (*LABELS, Kind.DECIMAL) for c in both)
    if rows >= _ENOUGH_ROWS:
        points -= _for_other_uses(first, second, akin)
    if akin < 0.1:
        return points
    # Unrelated columns over the same values agree now and then. The ends of edges never do.
    by_chance = sum(count * second.counts[value] for value, count in first.counts.items()) / rows
    points += min(max(by_chance - 3 * same, 0) / 2, 1.5)
    if not same:
        points += rows >= _ENOUGH_ROWS and (in_order(first, second) or in_order(second, first))
        points += 0.5 * (not repeats(first, second))
    return points


def _for_other_uses(first: Profile, second: Profile, akin: float) -> float:
    """The signs that one of the columns is a row number, a time or a constant."""
    both_sorted = second.all_distinct and first.numbers == sorted(first.numbers)
    few_words = len(second.counts) <= min(len(first.cells) / 4, _FEW_WORDS)
    no_star = len(first.counts) == 1 and not second.all_distinct
    return (
        1.5 * (first.all_distinct and first.never_falls)
        + 2.0 * (second.never_falls and not both_sorted)
        + 3.0 * (first.is_clock and not second.is_clock and akin < 0.1)
        + 1.0 * (second.kind is Kind.TEXT and few_words and not akin)
        + 1.5 * no_star
    )

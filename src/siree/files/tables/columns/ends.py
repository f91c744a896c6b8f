"""Weighs every pair of columns as the two ends of the edges, and takes the one that clearly wins.

A pair earns points for its names and for behaving like two ends. It loses points for each column
that it passes over, unless that column is plainly something else: a time, a row number, a relation.
"""

from dataclasses import dataclass
from itertools import combinations, pairwise

from siree.files.tables.columns.names import (
    NODE_ROLES,
    Role,
    are_backwards,
    are_twins,
    role_of,
    stem,
)
from siree.files.tables.columns.profile import (
    Kind,
    Profile,
    bond,
    in_order,
    kinship,
    likeness,
    loops,
    renames,
    repeats,
    trails,
)
from siree.files.tables.table import Table

Ends = tuple[int, int]
Columns = tuple[Profile, Profile]

_CLEAR_LEAD = 1.5  # points
_ENOUGH_ROWS = 6  # for an order among them to mean anything
_FEW_ROWS = 10
_FEW_WORDS = 5
_LABELS = (Kind.WHOLE, Kind.TEXT)
_ALSO_TIMES = ("start", "end", "from", "to")


def find_ends(table: Table, profiles: list[Profile]) -> Ends:
    """The source's column and the target's."""
    if wanted := table.source.options.columns:
        first, second = map(table.find, wanted)
        if first == second:
            raise table.source.error("--columns names the same column twice")
        return first, second
    roles = _roles(table, profiles)
    if named := _named_outright(table, roles):
        return named
    if _starts_with_known_nodes(table, profiles):
        return 0, 1
    first, second = _Scales(table, profiles, roles).choose()
    backwards = are_backwards(table.name(first), table.name(second))
    return (second, first) if backwards else (first, second)


def _roles(table: Table, profiles: list[Profile]) -> list[Role | None]:
    """By the names, but two columns that bound a span of time are times by any name."""
    roles = [role_of(name) for name in table.header or ()] + [None] * len(profiles)
    free = [k for k in range(len(profiles)) if roles[k] in (None, Role.NODE)]
    named = tuple(k for k in range(len(profiles)) if stem(table.name(k)) in _ALSO_TIMES)
    starts = {k for k, column in enumerate(profiles) if column.never_falls or column.is_clock}
    spans = [bounds for bounds in pairwise(free) if bounds[0] in starts]
    unnamed = [] if table.header or len(table.sample) < _FEW_ROWS else spans
    for bounds in [named] * (len(named) == 2) + unnamed:
        start, end = (profiles[k] for k in bounds)
        like_times = start.is_clock or (table.name(bounds[0]) == "start" and Role.NODE in roles)
        others = combinations((profiles[k] for k in free if k not in bounds), 2)
        if start.kind is end.kind is Kind.DATE or (
            in_order(start, end)
            and any(_spanned(pair, (start, end), like_times) for pair in others)
        ):
            roles[bounds[0]] = roles[bounds[1]] = Role.TIME
    return roles


def _spanned(ends: Columns, bounds: Columns, like_times: bool) -> bool:
    """Whether `ends` are nodes that are in contact between `bounds`."""
    if ends[0].kind not in _LABELS or loops(*ends) or _same_edges(ends, bounds):
        return False
    recur = trails(*bounds) and likeness(*ends) * bond(*ends) > 0.15
    return recur or (like_times and kinship(*ends) > 0.1)


def _same_edges(ours: Columns, theirs: Columns) -> bool:
    """Whether two readings differ only in what they call the nodes, such as ids and names."""
    if [len(column.counts) for column in ours] != [len(column.counts) for column in theirs]:
        return False
    one, other = (first.values + second.values for first, second in (ours, theirs))
    renamings = len(set(zip(one, other, strict=True)))
    return renamings == len(set(one)) == len(set(other)) < len(one)


def _named_outright(table: Table, roles: list[Role | None]) -> Ends | None:
    """A source and a target by name, unless the names could as well be those of times."""
    exact = [name.lower() for name in table.header or ()]
    if "source" in exact and "target" in exact:
        return exact.index("source"), exact.index("target")
    if roles.count(Role.SOURCE) == roles.count(Role.TARGET) == 1:
        source, target = roles.index(Role.SOURCE), roles.index(Role.TARGET)
        if stem(table.name(source)) not in _ALSO_TIMES or min(source, target) < 2:
            return source, target
    return None


def _starts_with_known_nodes(table: Table, profiles: list[Profile]) -> bool:
    """As a list of candidates does. Small ids may also be row numbers, or anything by name."""
    known, names = table.source.options.known_labels, (table.name(0), table.name(1))
    plain = are_twins(*names) and not are_backwards(*names) if table.header else True
    cells = (cell for row in table.sample for cell in row[:2])
    is_index = profiles[0].counts_rows and len(table.sample) > _FEW_ROWS and table.width > 2
    return plain and not is_index and all(cell in known for cell in cells)


@dataclass(frozen=True)
class _Scales:
    table: Table
    profiles: list[Profile]
    roles: list[Role | None]

    def choose(self) -> Ends:
        source = self.table.source
        filled = [k for k, column in enumerate(self.profiles) if any(column.cells)]
        eligible = [k for k in filled if not self._named_as_other(k)]
        usual = _first_two(eligible) or _first_two(filled) or (0, 1)
        points = {ends: self._points(*ends) for ends in combinations(filled, 2)}
        ranked = sorted(points, key=points.__getitem__, reverse=True)
        best = ranked[0] if ranked else usual
        lead = _CLEAR_LEAD + 4 / max(len(self.table.sample), 1)  # a few rows can look like anything
        close = [ends for ends in ranked if points[best] - points[ends] < lead]
        rivals = [ends for ends in close if not self._agree(ends, best)]
        best = next((ends for ends in points if self._agree(ends, best)), best)
        if self._agree(usual, best):
            may_be_index = (
                self.profiles[usual[0]].counts_rows and len(self.table.sample) > _FEW_ROWS
            )
            if not (may_be_index and rivals):
                self._question(usual)
                return usual
            best = rivals[0]
        if usual in close:
            source.doubts.append(
                f"took the nodes from columns {self._titles(usual)}, but {self._titles(best)} "
                f"could hold them too; say which with --columns, such as {_option(best)}"
            )
            return usual
        if rivals:
            raise source.error(
                f"the nodes could be in columns {self._titles(best)}, or {self._titles(rivals[0])};"
                f" say which with --columns, such as {_option(best)}"
            )
        self._question(best)
        if len(self.table.sample) < _FEW_ROWS and not self.table.header and self._could_be(usual):
            source.doubts.append(
                f"took the nodes from columns {self._titles(best)}, on the evidence of few rows; "
                f"{_option(best)} confirms them"
            )
        return best

    def _could_be(self, ends: Ends) -> bool:
        first, second = (self.profiles[column] for column in ends)
        return first.kind is second.kind is Kind.WHOLE and not (
            first.counts_rows or first.span[0] > 10 * second.span[1]
        )

    def _points(self, first: int, second: int) -> float:
        akin = self._kinship(first, second)
        passed = (k for k in range(second) if k != first)
        far_from_index = self.profiles[first].counts_rows and second > first + 1
        return (
            self._for_names(first, second)
            + _for_contents(self.profiles[first], self.profiles[second], akin)
            - 2.0 * far_from_index
            - sum(self._for_passing(k, first, second, akin) for k in passed)
        )

    def _kinship(self, first: int, second: int) -> float:
        if self.table.source.options.bipartite:  # its two sides share ids only by chance
            return 0.0
        return kinship(self.profiles[first], self.profiles[second])

    def _named_as_other(self, column: int) -> bool:
        unnamed_index = bool(self.table.header) and not column and not self.table.name(column)
        return unnamed_index or self.roles[column] not in (None, Role.GROUP, *NODE_ROLES)

    def _for_names(self, first: int, second: int) -> float:
        roles = self.roles[first], self.roles[second]
        twins = are_twins(self.table.name(first), self.table.name(second))
        return (
            3.0 * (twins or set(roles) == {Role.SOURCE, Role.TARGET})
            + 0.5 * sum(role in NODE_ROLES for role in roles)
            - 4.0 * (self._named_as_other(first) + self._named_as_other(second))
        )

    def _for_passing(self, passed: int, first: int, second: int, akin: float) -> float:
        column = self.profiles[passed]
        if self._named_as_other(passed) or column.filled < 0.1:
            return 0.0
        apart = max(self._kinship(passed, first), self._kinship(passed, second)) <= akin / 2
        ends = len(self.profiles[first].counts | self.profiles[second].counts)
        numbers_rows = column.all_distinct and (column.never_falls or (apart and akin > 0.2))
        constant = len(column.counts) == 1 and passed < first and not self.profiles[1].all_distinct
        is_time = column.is_clock and not self.profiles[first].is_clock
        is_verb = column.kind is Kind.TEXT and first + 1 == passed == second - 1
        if column.kind not in _LABELS:
            cost = 0.5
        elif numbers_rows or constant or (apart and (column.never_falls or is_time)):
            cost = 1.0
        elif apart and 2 * len(column.counts) <= ends and is_verb:
            cost = -0.5
        elif apart and 2 * len(column.counts) <= min(ends, 20):  # a layer or a group
            cost = 2.0
        elif apart and _share_names(self.profiles[first], self.profiles[second]):
            cost = 1.0
        elif column.never_falls:  # a time, or sorted sources; weights seldom match many nodes
            cost = 0.5 + 15 / (10 + akin * ends)
        else:
            cost = 3.5
        # People who name their columns put them in any order.
        return cost / 2 if self.table.header else cost

    def _agree(self, ends: Ends, other: Ends) -> bool:
        ours, theirs = ((self.profiles[a], self.profiles[b]) for a, b in (ends, other))
        return ends == other or _same_edges(ours, theirs)

    def _question(self, ends: Ends) -> None:
        """The best reading may still be a poor one, as when the table lists nodes and not edges."""
        first, second = (self.profiles[column] for column in ends)
        source, rows, same = self.table.source, len(first.cells), loops(first, second)
        if rows < 4 or source.options.bipartite or source.options.format:
            return
        if self.table.width > 2 and same.total() - len(same) > rows / 4:
            raise source.error(
                f"columns {self._titles(ends)} often hold the same value, as those of a matrix "
                "would; give --format adjacency (and --bipartite if rows and columns are "
                f"different nodes), or confirm them with {_option(ends)}"
            )
        if kinship(first, second) and not (same.total() == rows and self.table.header):
            return
        odd = first.kind is not second.kind and {first.kind, second.kind} - {*_LABELS}
        names = [self.table.name(column).lower() for column in ends]
        lists_nodes = names[0] in ("id", "node", "name") and first.all_distinct
        describes = names[1] in ("label", "name") or self.roles[ends[1]] not in NODE_ROLES
        unrelated = ends != (0, 1) and not likeness(first, second) and self._for_names(*ends) < 1
        if odd or unrelated or (lists_nodes and describes):
            source.doubts.append(
                f"columns {self._titles(ends)} look more like a node and its data than like an "
                f"edge; {_option(ends)} confirms them"
            )

    def _titles(self, ends: Ends) -> str:
        return " and ".join(map(self.table.title, ends))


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
    if any(column.kind not in _LABELS for column in both):
        points -= 3.0 + 3.0 * any(c.kind not in (*_LABELS, Kind.DECIMAL) for c in both)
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


def _first_two(columns: list[int]) -> Ends | None:
    return (columns[0], columns[1]) if len(columns) >= 2 else None


def _option(ends: Ends) -> str:
    return f"--columns {ends[0] + 1},{ends[1] + 1}"

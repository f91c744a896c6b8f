"""Tables with a row for each person, in which other columns name people too.

A line list names the infector of each case. A survey names the friends of each respondent.
"""

from collections import defaultdict
from collections.abc import Sequence

from siree.files.tables.cells.table import Table
from siree.files.tables.cells.values import STAND_INS
from siree.files.tables.columns.names import (
    NODE_ROLES,
    Role,
    are_opposite,
    names_id,
    names_infector,
    names_nominee,
    series_of,
    words,
)
from siree.files.tables.columns.profile import (
    LABELS,
    Kind,
    Profile,
    format_similarity,
    repeated_pairs,
    value_overlap,
)

NEARLY_ALL = 0.9
_LONGEST_SCALE = 11  # of answers, from 0 to 10


def find_line_list(table: Table, profiles: list[Profile]) -> tuple[int, int] | None:
    """The column of the cases and that of their infectors."""
    infectors = [k for k, column in enumerate(profiles) if names_infector(column.name)]
    if not any(column.role is Role.TARGET for column in profiles):
        infectors += [k for k, column in enumerate(profiles) if column.role is Role.SOURCE]
    if any(
        are_opposite(profiles[k].name, c.name) and c.role is None
        for k in infectors
        for c in profiles
    ):
        return None  # a list of pairs, such as infector.case and infectee.case
    for infector in infectors:
        if (case := _find_ids(profiles, [infector])) is None:
            continue
        ids, named = profiles[case], profiles[infector]
        others = [column for k, column in enumerate(profiles) if k not in (case, infector)]
        # In `id,inviter,invitee` the ids only number the edges, and every edge has an inviter.
        numbers_edges = (
            ids.variety == 1 and ids.kind is Kind.WHOLE and not _share_of_gaps(named, ids)
        )
        if numbers_edges and any(value_overlap(named, column) > 0.1 for column in others):
            continue
        if ids.variety < NEARLY_ALL:
            if not names_infector(named.name):
                continue
            if any(group.variety < 0.4 and not repeated_pairs(group, ids) for group in others):
                table.source.doubts.append(
                    f"ids repeat in {ids.name!r}, as if they restart in each group, and each was "
                    f"taken for one case; {table.option('--columns', infector, case)} confirms it"
                )
        return case, infector
    return None


def find_survey(table: Table, profiles: list[Profile]) -> tuple[int, ...] | None:
    """In a table such as `id,age,friend1,friend2`, the column of ids and then the nominations."""
    series = defaultdict[str, list[int]](list)
    for k, column in enumerate(profiles):
        if (name := series_of(column.name)) and column.role in (None, *NODE_ROLES):
            series[name].append(k)
    found = []
    for name, run in series.items():
        if run[0] and " ".join(words(table.name(run[0] - 1))) == name.removesuffix(" #"):
            run.insert(0, run[0] - 1)  # as in `friend,friend2`, or pandas' `friend,friend.1`
        owner = _find_ids(profiles, run) if len(run) > 1 else None
        if owner is not None and _are_nominations(profiles[owner], [profiles[k] for k in run]):
            found.append((owner, *run))
    if not found or len(table.sample) < 3:
        return None
    best, *others = sorted(found, key=lambda x: (not names_nominee(table.name(x[1])), -len(x)))
    ids, first, *_, last = (profiles[k] for k in best)
    if _repeat(ids):
        raise table.source.error(_describe_repeats(table, best))
    # Without gaps, numbers may be measurements, and `id,friend1,friend2` a row number and an edge.
    named = names_nominee(first.name) and (len(best) > 3 or not ids.counts_rows)
    if others or not (named or _share_of_gaps(last, ids) or ids.kind is Kind.TEXT):
        other = table.option("--columns", *(others[0] if others else best[1:3]))
        table.source.doubts.append(
            f"took {first.name!r} to {last.name!r} for the people whom {ids.name!r} names; "
            f"{table.option('--columns', *best)} confirms it, and {other} is another reading"
        )
    return best


def in_series(profiles: list[Profile], column: int) -> bool:
    """Whether it is one of three like columns, or is often left out, as nominations are."""
    series = [series_of(each.name) for each in profiles]
    left_out = len(profiles) > 3 and profiles[column].filled < NEARLY_ALL
    return series[column] is not None and (series.count(series[column]) > 2 or left_out)


def question_repeated_ids(table: Table, profiles: list[Profile], columns: Sequence[int]) -> None:
    """For columns that the user chose, if their names are those of a survey."""
    series = {series_of(table.name(k)) for k in columns[1:]}
    if len(series) == 1 and None not in series and _repeat(profiles[columns[0]]):
        table.source.doubts.append(_describe_repeats(table, columns))


def _repeat(ids: Profile) -> bool:
    """A sender may well have many rows, but not a respondent."""
    return len(ids.counts) < NEARLY_ALL * ids.counts.total() and ids.role is not Role.SOURCE


def _describe_repeats(table: Table, columns: Sequence[int]) -> str:
    return (
        f"ids repeat in {table.title(columns[0])}; if they restart in each group, give everyone an "
        "id of their own, and if each is one person, give "
        f"{table.option('--columns', *columns)} --format edgelist"
    )


def _find_ids(profiles: list[Profile], naming: list[int]) -> int | None:
    """The column of the ids that the `naming` columns refer to."""
    named = Profile([cell for k in naming for cell in profiles[k].values if cell not in STAND_INS])
    ranks = {}
    for k, ids in enumerate(profiles):
        has_other_use = ids.role not in (None, *NODE_ROLES) or names_infector(ids.name)
        if k in naming or has_other_use or not ids.is_named or ids.filled < NEARLY_ALL:
            continue
        share = len(named.counts.keys() & ids.counts.keys()) / max(len(named.counts), 1)
        if ids.partial and ids.kind is named.kind:  # a sample has few of the rows that are named
            share = max(share, format_similarity(ids, named) / 2)
        like_ids = names_id(ids.name) or k == 0 or ids.variety > NEARLY_ALL
        if like_ids and ids.kind in LABELS and share >= 0.25:
            ranks[k] = names_id(ids.name), share * ids.variety, -k
    return max(ranks, key=ranks.__getitem__, default=None)


def _are_nominations(ids: Profile, run: list[Profile]) -> bool:
    """Unlike measurements, they range over the ids, and no row has the same one twice."""
    gaps, by_name = {"", "0", *STAND_INS} - ids.counts.keys(), names_nominee(run[0].name)
    rows = [[c for c in row if c not in gaps] for row in zip(*(c.values for c in run), strict=True)]
    named = {cell for row in rows for cell in row}
    with_row = named & ids.counts.keys()
    if by_name and len(run) > 2:
        return True
    if len(run) == 2 and _share_of_gaps(run[1], ids) < 0.1:  # they may be the ends of an edge
        if _repeat(ids):
            return False
        if ids.kind is Kind.WHOLE:
            return by_name and len(with_row) >= 0.7 * len(ids.counts)
    upper_half = sorted(ids.counts, key=lambda label: (len(label), label))[len(ids.counts) // 2 :]
    spread = len(named.intersection(upper_half)) >= 0.15 * len(with_row)
    varied = len(named) > min(_LONGEST_SCALE, len(ids.counts) / 2)
    unrepeated = sum(len(set(row)) == len(row) for row in rows) >= NEARLY_ALL * len(rows)
    known = ids.partial or 2 * len(with_row) >= len(named)
    return known and unrepeated and (by_name or (varied and spread))


def _share_of_gaps(column: Profile, ids: Profile) -> float:
    """Of the rows that name nobody: with a blank, a word among numbers, or a common code."""
    rows = len(column.values)
    codes = {code for code, n in column.counts.most_common(1) if 5 * n > rows} - ids.counts.keys()
    if ids.kind is Kind.WHOLE:
        codes |= {word for word in column.counts if word.isalpha()}
    return sum(x in codes or x in STAND_INS or not x for x in column.values) / rows

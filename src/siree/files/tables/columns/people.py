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
    names_id,
    names_infector,
    names_nominee,
    series_of,
)
from siree.files.tables.columns.profile import (
    LABELS,
    Kind,
    Profile,
    format_similarity,
    repeated_pairs,
)

_NEARLY_ALL = 0.9
_LONGEST_SCALE = 11  # of answers, from 0 to 10


def find_line_list(table: Table, profiles: list[Profile]) -> tuple[int, int] | None:
    """The column of the cases and that of their infectors."""
    infectors = [k for k, column in enumerate(profiles) if names_infector(column.name)]
    if not any(column.role is Role.TARGET for column in profiles):
        infectors += [k for k, column in enumerate(profiles) if column.role is Role.SOURCE]
    for infector in infectors:
        case = _find_ids(profiles, [infector])
        if case is None:
            continue
        repeats = profiles[case].variety < _NEARLY_ALL
        if repeats and not names_infector(profiles[infector].name):
            continue
        if repeats and _restart(profiles, case, infector):
            table.source.doubts.append(
                f"ids repeat in {table.title(case)}, and each was taken for one case; "
                f"{table.option('--columns', infector, case)} confirms it"
            )
        return case, infector
    return None


def _restart(profiles: list[Profile], case: int, infector: int) -> bool:
    """Whether the ids are distinct within the groups of some column, such as runs of a model."""
    groups = (c for k, c in enumerate(profiles) if k not in (case, infector) and c.variety < 0.4)
    return any(not repeated_pairs(group, profiles[case]) for group in groups)


def find_survey(table: Table, profiles: list[Profile]) -> tuple[int, ...] | None:
    """In a table such as `id,age,friend1,friend2`, the column of ids and then the nominations."""
    series = defaultdict[str, list[int]](list)
    for k, column in enumerate(profiles):
        if (name := series_of(column.name)) and column.role in (None, *NODE_ROLES):
            series[name].append(k)
    found = []
    for run in series.values():
        ids = _find_ids(profiles, run) if len(run) > 1 else None
        if ids is not None and _are_nominations(profiles[ids], [profiles[k] for k in run]):
            found.append((ids, *run))
    if not found or len(table.sample) < 3:
        return None
    best, *others = sorted(
        found, key=lambda run: (not names_nominee(table.name(run[1])), -len(run))
    )
    ids, first, *_, last = (profiles[k] for k in best)
    if ids.variety < _NEARLY_ALL and ids.role is not Role.SOURCE:
        raise table.source.error(_repeated_ids(table, best))
    # Without gaps, numbers may be measurements, and `id,friend1,friend2` a row number and an edge.
    named = names_nominee(first.name) and (len(best) > 3 or not ids.counts_rows)
    if others or not (named or _share_left_open(last) or ids.kind is Kind.TEXT):
        other = (
            table.option("--columns", *others[0])
            if others
            else table.option("--columns", *best[1:3])
        )
        table.source.doubts.append(
            f"took {first.name!r} to {last.name!r} for the people whom {ids.name!r} names; "
            f"{table.option('--columns', *best)} confirms it, and {other} is another reading"
        )
    return best


def question_repeated_ids(table: Table, profiles: list[Profile], columns: Sequence[int]) -> None:
    """For columns that the user chose. A sender may well have many rows, but not a respondent."""
    if max(columns) < len(profiles):
        ids, first, *others = (profiles[k] for k in columns)
        in_series = {series_of(column.name) for column in others} == {series_of(first.name) or ""}
        if in_series and ids.variety < _NEARLY_ALL and ids.role is not Role.SOURCE:
            table.source.doubts.append(_repeated_ids(table, columns))


def _repeated_ids(table: Table, columns: Sequence[int]) -> str:
    return (
        f"ids repeat in {table.title(columns[0])}; if they restart in each group, give everyone an "
        "id of their own, and if each is one person, give "
        f"{table.option('--columns', *columns)} --format edgelist"
    )


def _find_ids(profiles: list[Profile], naming: list[int]) -> int | None:
    """The column of the ids that the `naming` columns refer to, if one stands out."""
    cells = [cell for k in naming for cell in profiles[k].values if cell not in STAND_INS]
    named = Profile(cells)
    ranks = {}
    for k, ids in enumerate(profiles):
        is_index = not ids.name or ids.role not in (None, *NODE_ROLES) or names_infector(ids.name)
        if k in naming or is_index or ids.kind not in LABELS or ids.filled < _NEARLY_ALL:
            continue
        share = len(named.counts.keys() & ids.counts.keys()) / max(len(named.counts), 1)
        if ids.partial and ids.kind is named.kind:  # a sample has few of the rows that are named
            share = max(share, format_similarity(ids, named) / 2)
        is_id = names_id(ids.name) or (k == 0 and ids.is_named)
        if share >= 0.25 and (is_id or (ids.variety > _NEARLY_ALL and ids.kind is Kind.TEXT)):
            ranks[k] = names_id(ids.name), share * ids.variety, -k
    return max(ranks, key=ranks.__getitem__, default=None)


def _are_nominations(ids: Profile, run: list[Profile]) -> bool:
    """Unlike answers on a scale, they range over the ids, and no row has the same one twice."""
    gaps = {"", "0", *STAND_INS} - ids.counts.keys()
    rows = [[c for c in row if c not in gaps] for row in zip(*(c.values for c in run), strict=True)]
    named = {cell for row in rows for cell in row}
    share = len(named & ids.counts.keys()) / max(len(named), 1)
    if names_nominee(run[0].name) and len(run) > 2:
        return True
    if len(run) == 2:  # which may be the two ends of an edge, after its number
        covers_ids = len(named) >= 0.7 * len(ids.counts) and names_nominee(run[0].name)
        if (
            ids.variety < _NEARLY_ALL
            and ids.role is not Role.SOURCE
            and _share_left_open(run[1]) < 0.1
        ):
            return False
        if ids.kind is Kind.WHOLE and _share_left_open(run[1]) < 0.1:
            return covers_ids and share > 0.5
    unrepeated = sum(len(set(row)) == len(row) for row in rows) >= _NEARLY_ALL * len(rows)
    varied = len(named) > min(_LONGEST_SCALE, len(ids.counts) / 2)
    return unrepeated and varied and (share >= 0.5 or ids.partial)


def _share_left_open(column: Profile) -> float:
    left_open = sum(value in ("", "0") or value in STAND_INS for value in column.values)
    return left_open / len(column.values)

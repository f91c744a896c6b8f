"""Finds the columns that hold the nodes: by the options, then by the names, then by one score."""

from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from siree.files.tables.cells.table import Table
from siree.files.tables.columns.names import (
    NODE_ROLES,
    Role,
    are_backwards,
    are_consecutive,
    are_twins,
    names_infector,
    stem,
)
from siree.files.tables.columns.people import (
    NEARLY_ALL,
    find_line_list,
    find_survey,
    question_repeated_ids,
)
from siree.files.tables.columns.profile import FEW_ROWS, Kind, Profile, in_order, value_overlap
from siree.files.tables.columns.score import Pair, is_supported, rank_pairs

_SCORED_COLUMNS = 40
_ALSO_TIMES = ("start", "end", "from", "to")


class Ends(NamedTuple):
    columns: tuple[int, ...]  # the source's, then one or more of targets
    owner: int | None = None  # the one of them that has a row for each node, as in a line list


def find_ends(table: Table, profiles: list[Profile]) -> Ends:
    options = table.source.options
    if options.columns:
        return _from_options(table, profiles)
    if options.split and options.split != "none":
        profiles = [_first_of_each_cell(column, options.split) for column in profiles]
    named = _source_and_target(table, profiles)
    if named and _hold_the_same_kind(*(profiles[k] for k in named)):
        return _with_owner(named, profiles)
    if not named and _starts_with_known_nodes(table, profiles):
        return Ends((0, 1))
    if not options.bipartite and (line_list := find_line_list(table, profiles)):
        case, infector = line_list
        return Ends((infector, case) if options.directed else tuple(sorted(line_list)), case)
    if named:
        return _with_owner(named, profiles)
    if options.format != "edgelist" and (survey := find_survey(table, profiles)):
        return Ends(survey, survey[0])
    first, second = _by_score(table, profiles[:_SCORED_COLUMNS])
    backwards = are_backwards(table.name(first), table.name(second))
    if options.directed and profiles[first].role is not Role.SOURCE:
        backwards |= profiles[second].role is Role.SOURCE
    return _with_owner((second, first) if backwards else (first, second), profiles)


def _from_options(table: Table, profiles: list[Profile]) -> Ends:
    columns = tuple(table.find(name, "--columns") for name in table.source.options.columns or ())
    if len(set(columns)) < len(columns):
        raise table.source.error("--columns names the same column twice")
    if len(columns) == 2:
        return _with_owner(columns, profiles)
    if table.source.options.format is None and max(columns) < len(profiles):
        question_repeated_ids(table, profiles, columns)
    return Ends(columns, columns[0])


def _with_owner(columns: tuple[int, ...], profiles: list[Profile]) -> Ends:
    """Under any names, a column of distinct ids beside one with gaps is a line list."""
    if max(columns) < len(profiles):
        for owner, other in (columns, columns[::-1]):
            ids, infectors = profiles[owner], profiles[other]
            has_gaps = 1 < infectors.values.count("") < len(ids.cells) or names_infector(
                infectors.name
            )
            if has_gaps and ids.is_named and ids.variety > NEARLY_ALL:
                return Ends(columns, owner)
    return Ends(columns)


def _hold_the_same_kind(source: Profile, target: Profile) -> bool:
    """Not so in a line list that has an infector and also, say, a column `child` of yes and no."""
    return source.kind is target.kind and (len(target.counts) > 2 or len(target.cells) < FEW_ROWS)


def _first_of_each_cell(column: Profile, separator: str) -> Profile:
    if column.kind is Kind.DATE:
        return column
    cells = [cell.partition(separator)[0].strip(" []'\"") for cell in column.cells]
    return replace(column, cells=cells)


def _source_and_target(table: Table, profiles: list[Profile]) -> Pair | None:
    exact = [column.name.lower() for column in profiles]
    roles = [column.role for column in profiles]
    if "source" in exact and "target" in exact:
        source, target = exact.index("source"), exact.index("target")
    elif roles.count(Role.SOURCE) == roles.count(Role.TARGET) == 1:
        source, target = roles.index(Role.SOURCE), roles.index(Role.TARGET)
    else:
        return None
    if _bound_a_time(profiles, source, target):
        return None
    # In `regulator,target,source`, the last says which database a row came from.
    if 0 < target < source and len(table.sample) >= FEW_ROWS:
        before, named = profiles[target - 1], profiles[source]
        apart = not value_overlap(named, profiles[target])
        like_nodes = before.kind is profiles[target].kind and before.variety < 1
        if apart and like_nodes and len(named.counts) < len(before.counts):
            _ask(table, [(source, target), (target - 1, target)], refuse=False)
    return source, target


def _bound_a_time(profiles: list[Profile], first: int, second: int) -> bool:
    """Whether columns called start and end, or from and to, say when and not who."""
    start, end = profiles[first], profiles[second]
    if stem(start.name) not in _ALSO_TIMES or len(profiles) < 4:
        return False
    if start.kind is end.kind is Kind.DATE:
        return True
    others = [c for k, c in enumerate(profiles[:_SCORED_COLUMNS]) if k not in (first, second)]
    others = [column for column in others if column.role in (None, Role.NODE)]
    named = sum(column.role is Role.NODE for column in others) >= 2 or any(
        are_twins(one.name, other.name) for one, other in combinations(others, 2)
    )
    timelike = start.is_clock or start.name.lower() == "start" or min(first, second) >= 2
    return in_order(start, end) and timelike and (named or start.is_clock)


def _starts_with_known_nodes(table: Table, profiles: list[Profile]) -> bool:
    """As a list of candidates does. Small ids may also be row numbers, or anything by name."""
    known, names = table.source.options.known_labels, (table.name(0), table.name(1))
    plain = are_twins(*names) and not are_backwards(*names) if table.header else True
    is_index = profiles[0].counts_rows and len(table.sample) > FEW_ROWS and table.width > 2
    return plain and not is_index and all(c in known for row in table.sample for c in row[:2])


def _by_score(table: Table, profiles: list[Profile]) -> Pair:
    """The best pair. Unless it is supported and has no close rival, the user is asked."""
    options, columns = table.source.options, _possible_columns(table, profiles)
    if len(columns) < 2:
        columns = [k for k, column in enumerate(profiles) if any(column.cells)]
    if len(columns) < 2:
        return 0, 1
    best, rivals, others = rank_pairs(profiles, columns, bipartite=bool(options.bipartite))
    comes_first = best == (columns[0], columns[1])
    refuse = profiles[best[0]].is_named and not comes_first
    declared = comes_first and (options.bipartite or options.format)
    if not (declared or is_supported(profiles, best)):
        _ask(table, [best, *rivals, *others], refuse=refuse)
    elif rivals:
        _ask(table, [best, *rivals], refuse=refuse)
    return best


def _possible_columns(table: Table, profiles: list[Profile]) -> list[int]:
    """Those that neither their names nor the options give another use."""
    options, names = table.source.options, [column.name for column in profiles]
    taken = {k for k, c in enumerate(profiles) if c.role not in (None, Role.GROUP, *NODE_ROLES)}
    twins_follow = any(map(are_twins, names[2:], names[3:]))
    if are_consecutive(*names[:2]) and not (twins_follow or profiles[0].is_clock):
        taken -= {0, 1}  # in `s,t,w` the t is no time, though in `t1,t2,i,j` it is
    if table.header and not names[0]:
        taken.add(0)  # pandas' index, or R's row names
    for first, second in combinations(range(len(profiles)), 2):
        if profiles[second].role is Role.TARGET and _bound_a_time(profiles, first, second):
            taken |= {first, second}
    if options.time_column is not None:
        taken.add(table.find(options.time_column, "--time-column"))
    return [k for k, column in enumerate(profiles) if k not in taken and any(column.cells)]


def _ask(table: Table, pairs: list[Pair], *, refuse: bool) -> None:
    """An error, or a warning that the first of the `pairs` was taken."""
    best, *others = (" and ".join(map(table.title, pair)) for pair in pairs[:3])
    choices = " or ".join(table.option("--columns", *pair) for pair in pairs[:3])
    if refuse:
        raise table.source.error(
            "it is not clear which columns hold the nodes; the likeliest are "
            f"{', or '.join([best, *others])}; say which, as with {choices}"
        )
    if others:
        doubt = f"but {', or '.join(others)} could hold them too; say which, as with {choices}"
    else:
        doubt = f"though they look like a node and its data; {choices} confirms them"
    table.source.doubts.append(f"took the nodes from columns {best}, {doubt}")

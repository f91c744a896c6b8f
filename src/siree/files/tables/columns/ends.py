"""Finds the columns that hold the nodes: by their names, or else by one score.

A choice by the score comes with a warning, unless the table has a plain form.
"""

from dataclasses import replace
from itertools import chain, combinations
from typing import NamedTuple

from siree.files.tables.cells.table import Table
from siree.files.tables.columns import names, people
from siree.files.tables.columns.names import NODE_ROLES, Role, are_twins
from siree.files.tables.columns.plain import is_plain
from siree.files.tables.columns.profile import FEW_ROWS, Kind, Profile, in_order, value_overlap
from siree.files.tables.columns.score import Pair, rank_pairs

_SCORED_COLUMNS = 40
_VAGUE = {"id", "name", "label", "start", "end"}  # names that need not head an end of an edge
_ALSO_TIMES = ("start", "end", "from", "to")


class Ends(NamedTuple):
    columns: tuple[int, ...]  # the source's, then one or more of targets
    owner: int | None = None  # the one of them that has a row for each node, as in a line list


def find_ends(table: Table, profiles: list[Profile], given: tuple[int, ...]) -> Ends:
    """`given` are those of --columns, if any."""
    options = table.source.options
    if len(given) > 2:
        if options.format is None and max(given) < len(profiles):
            people.question_repeated_ids(table, profiles, given)
        return Ends(given, given[0])
    if given:
        return _with_owner(given, profiles)
    if options.split and options.split != "none":
        profiles = [_first_of_each_cell(column, options.split) for column in profiles]
    named = _source_and_target(table, profiles)
    if named and _hold_the_same_kind(*(profiles[k] for k in named)):
        return _with_owner(named, profiles)
    if not named and _starts_with_known_nodes(table, profiles):
        return Ends((0, 1))
    if not options.bipartite and (line_list := people.find_line_list(table, profiles)):
        case, infector = line_list
        return Ends((infector, case) if options.directed else tuple(sorted(line_list)), case)
    if named:
        return _with_owner(named, profiles)
    if options.format != "edgelist" and (survey := people.find_survey(table, profiles)):
        return Ends(survey, survey[0])
    return _with_owner(_by_score(table, profiles[:_SCORED_COLUMNS]), profiles)


def _with_owner(columns: tuple[int, ...], profiles: list[Profile]) -> Ends:
    """Under any names, a column of distinct ids beside one with gaps is a line list."""
    if max(columns) < len(profiles):
        for owner, other in (columns, columns[::-1]):
            ids, infectors = profiles[owner], profiles[other]
            gaps = infectors.values.count("")
            has_gaps = 1 < gaps < len(ids.cells) or names.names_infector(infectors.name)
            if has_gaps and ids.is_named and ids.variety > people.NEARLY_ALL:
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
    is_vague = exact[source] in _VAGUE and table.width > 3
    if is_vague or _bound_a_time(table, profiles, source, target):
        return None
    # In `regulator,target,source`, the last says which database a row came from.
    apart = len(table.sample) >= FEW_ROWS and not value_overlap(profiles[source], profiles[target])
    if 0 < target < source and apart and profiles[target - 1].kind is profiles[target].kind:
        table.doubt_ends((source, target), (target - 1, target))
    return source, target


def _bound_a_time(table: Table, profiles: list[Profile], first: int, second: int) -> bool:
    """Whether columns called start and end, or from and to, say when and not who."""
    start, end = profiles[first], profiles[second]
    if names.stem(start.name) not in _ALSO_TIMES or len(profiles) < 4:
        return False
    others = [c for k, c in enumerate(profiles[:_SCORED_COLUMNS]) if k not in (first, second)]
    no_other_time = not any(c.role is Role.TIME or c.kind is Kind.DATE for c in others)
    is_start = start.name.lower() == "start"
    needed = is_start and first >= 2 and no_other_time and table.source.options.timed
    if start.kind is end.kind is Kind.DATE or (needed and start.is_numeric):
        return True
    others = [column for column in others if column.role in (None, Role.NODE)]
    twins = any(are_twins(one.name, other.name) for one, other in combinations(others, 2))
    named = twins or sum(column.role is Role.NODE for column in others) >= 2
    timelike = start.is_clock or (named and (is_start or min(first, second) >= 2))
    return timelike and in_order(start, end)


def _starts_with_known_nodes(table: Table, profiles: list[Profile]) -> bool:
    """As a list of candidates does. Small ids may also be row numbers, or anything by name."""
    known, first_two = table.source.options.known_labels, (table.name(0), table.name(1))
    plain = are_twins(*first_two) and not names.are_backwards(*first_two) if table.header else True
    numbers_rows = profiles[0].counts_rows and len(table.sample) > FEW_ROWS and table.width > 2
    return plain and not numbers_rows and all(c in known for row in table.sample for c in row[:2])


def _by_score(table: Table, profiles: list[Profile]) -> Pair:
    """The best of the pairs that are named as nodes, or else of all."""
    options, columns = table.source.options, possible_columns(table, profiles)
    filled = [k for k, column in enumerate(profiles) if column.counts and not table.is_index(k)]
    if len(columns := columns if len(columns) > 1 else filled) < 2:
        return 0, 1
    pairs = list(combinations(columns, 2))
    named, likely = _named_pairs(profiles, pairs)
    among = named + likely if named else pairs
    best, rivals, close = rank_pairs(profiles, columns, among, bool(options.bipartite))
    first, second = (profiles[k] for k in best)
    if not named:
        if not value_overlap(first, second):  # then any other plain reading is as good
            close += [pair for pair in rivals if is_plain(table, profiles, filled, pair)]
        rivals = [(a, b) for a, b in close if value_overlap(profiles[a], profiles[b])]
    is_known = best in named + likely or is_plain(table, profiles, filled, best)
    only_second_sends = first.role is not Role.SOURCE and second.role is Role.SOURCE
    if names.are_backwards(first.name, second.name) or (options.directed and only_second_sends):
        best = best[1], best[0]
    if rivals or not is_known:
        table.doubt_ends(best, rivals[0] if rivals else None)
    return best


def _named_pairs(profiles: list[Profile], pairs: list[Pair]) -> tuple[list[Pair], list[Pair]]:
    """Those that are named as nodes; and those whose names allow it, as cow1 and cow2 do."""
    named, twins, of_nodes = list[Pair](), list[Pair](), list[Pair]()
    for a, b in pairs:
        first, second = profiles[a], profiles[b]
        if {first.name.lower(), second.name.lower()} & _VAGUE or first.kind is Kind.DATE:
            continue
        if not are_twins(first.name, second.name):
            if first.role in NODE_ROLES and second.role in NODE_ROLES:
                of_nodes.append((a, b))
        elif not people.in_series(profiles, a):
            is_span = names.names_start(first.name) and in_order(first, second)
            says_nodes = names.name_two_nodes(first.name, second.name) and not is_span
            (named if says_nodes else twins).append((a, b))
    of_nodes = [pair for pair in of_nodes if set(pair).isdisjoint(chain(*named))]
    return named, (of_nodes if len(of_nodes) == 1 else []) + (twins if twins == pairs[:1] else [])


def possible_columns(table: Table, profiles: list[Profile]) -> list[int]:
    """Those that neither their names nor the options give another use."""
    header = [column.name for column in profiles]
    taken = {k for k, c in enumerate(profiles) if c.role not in (None, Role.GROUP, *NODE_ROLES)}
    twins_follow = any(map(are_twins, header[2:], header[3:]))
    if names.are_consecutive(*header[:2]) and not (twins_follow or profiles[0].is_clock):
        taken -= {0, 1}  # in `s,t,w` the t is no time, though in `t1,t2,i,j` it is
    for first, second in combinations(range(len(profiles)), 2):
        if profiles[second].role is Role.TARGET and _bound_a_time(table, profiles, first, second):
            taken |= {first, second}
    free = [k for k, column in enumerate(profiles) if any(column.cells) and not table.is_index(k)]
    return [k for k in free if k not in taken | table.given_times]

"""What a table's columns are for, as far as their names or a span of time settle it."""

from itertools import combinations, pairwise

from siree.files.tables.cells.table import Table
from siree.files.tables.columns.names import (
    NODE_ROLES,
    Role,
    are_twins,
    in_series,
    role_of,
    stem,
)
from siree.files.tables.columns.profile import (
    FEW_ROWS,
    LABELS,
    Columns,
    Kind,
    Profile,
    bond,
    in_order,
    kinship,
    likeness,
    loops,
    same_edges,
    trails,
)

_ALSO_TIMES = ("start", "end", "from", "to")


def roles_of(table: Table, profiles: list[Profile]) -> list[Role | None]:
    """By the names, but two columns that bound a span of time are times by any name."""
    roles = [role_of(name) for name in table.header or ()] + [None] * len(profiles)
    if _misnamed(table, profiles, roles):
        roles[:2] = None, None
    free = [k for k in range(len(profiles)) if roles[k] in (None, Role.NODE)]
    named = tuple(k for k in range(len(profiles)) if stem(table.name(k)) in _ALSO_TIMES)
    starts = {k for k, column in enumerate(profiles) if column.never_falls or column.is_clock}
    spans = [bounds for bounds in pairwise(free) if bounds[0] in starts]
    unnamed = [] if table.header or len(table.sample) < FEW_ROWS else spans
    for bounds in [named] * (len(named) == 2) + unnamed:
        start, end = (profiles[k] for k in bounds)
        like_times = start.is_clock or (table.name(bounds[0]) == "start" and Role.NODE in roles)
        others = combinations((profiles[k] for k in free if k not in bounds), 2)
        dates = start.kind is end.kind is Kind.DATE
        if (dates or in_order(start, end)) and any(
            _spanned(pair, (start, end), like_times or dates) for pair in others
        ):
            roles[bounds[0]] = roles[bounds[1]] = Role.TIME
    return roles


def _misnamed(table: Table, profiles: list[Profile], roles: list[Role | None]) -> bool:
    """In `s,t,w` the t is no time, though in `t1,t2,i,j` it is."""
    if {*roles[:2]} <= {None, Role.GROUP, *NODE_ROLES}:
        return False
    first, second = profiles[:2]
    akin = first.kind is Kind.TEXT and kinship(first, second) > 0.2 and not loops(first, second)
    if not (akin or in_series(table.name(0), table.name(1))):
        return False
    later = (table.header or [])[2:]
    named = any(map(are_twins, later, later[1:])) or {Role.SOURCE, Role.TARGET} <= {*roles[2:]}
    return not (named or first.is_clock)


def _spanned(ends: Columns, bounds: Columns, like_times: bool) -> bool:
    """Whether `ends` are nodes that are in contact between `bounds`."""
    if ends[0].kind not in LABELS or loops(*ends) or same_edges(ends, bounds):
        return False
    recur = trails(*bounds) and likeness(*ends) * bond(*ends) > 0.15
    return recur or (like_times and kinship(*ends) > 0.1)


def named_outright(table: Table, roles: list[Role | None]) -> tuple[int, int] | None:
    """A source and a target by name, unless the names could as well be those of times."""
    exact = [name.lower() for name in table.header or ()]
    if "source" in exact and "target" in exact:
        return exact.index("source"), exact.index("target")
    if roles.count(Role.SOURCE) == roles.count(Role.TARGET) == 1:
        source, target = roles.index(Role.SOURCE), roles.index(Role.TARGET)
        if stem(table.name(source)) not in _ALSO_TIMES or min(source, target) < 2:
            return source, target
    return None

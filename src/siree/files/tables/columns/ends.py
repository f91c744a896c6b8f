"""Takes the columns that clearly win as the ends of the edges, or says what is in doubt."""

from itertools import combinations

from siree.files.tables.cells.table import Table
from siree.files.tables.columns.names import (
    NODE_ROLES,
    Role,
    are_backwards,
    are_twins,
)
from siree.files.tables.columns.precedence import Contest
from siree.files.tables.columns.profile import (
    FEW_ROWS,
    LABELS,
    Profile,
    kinship,
    likeness,
    loops,
    same_edges,
)
from siree.files.tables.columns.roles import named_outright, roles_of
from siree.files.tables.columns.scales import Ends, Scales

_CLEAR_LEAD = 1.5  # points


def find_ends(table: Table, profiles: list[Profile]) -> Ends:
    """The source's column and the target's."""
    if wanted := table.source.options.columns:
        first, second = map(table.find, wanted)
        if first == second:
            raise table.source.error("--columns names the same column twice")
        return first, second
    roles = roles_of(table, profiles)
    if named := named_outright(table, roles):
        _question_source(table, profiles, named)
        return named
    if _starts_with_known_nodes(table, profiles):
        return 0, 1
    first, second = _choose(Scales(table, profiles, roles))
    backwards = are_backwards(table.name(first), table.name(second))
    if table.source.options.directed and roles[first] is not roles[second]:
        backwards |= roles[second] is Role.SOURCE  # as in a line list's `case,infector`
    return (second, first) if backwards else (first, second)


def _starts_with_known_nodes(table: Table, profiles: list[Profile]) -> bool:
    """As a list of candidates does. Small ids may also be row numbers, or anything by name."""
    known, names = table.source.options.known_labels, (table.name(0), table.name(1))
    plain = are_twins(*names) and not are_backwards(*names) if table.header else True
    cells = (cell for row in table.sample for cell in row[:2])
    is_index = profiles[0].counts_rows and len(table.sample) > FEW_ROWS and table.width > 2
    return plain and not is_index and all(cell in known for cell in cells)


def _choose(scales: Scales) -> Ends:
    table, profiles, rows = scales.table, scales.profiles, len(scales.table.sample)

    def agree(ours: Ends, theirs: Ends) -> bool:
        return ours == theirs or same_edges(
            *((profiles[a], profiles[b]) for a, b in (ours, theirs))
        )

    filled = [k for k, column in enumerate(profiles) if any(column.cells)]
    eligible = [k for k in filled if not scales.named_as_other(k)]
    usual = _first_two(eligible) or _first_two(filled) or (0, 1)
    points = {ends: scales.points(*ends) for ends in combinations(filled, 2)}
    ranked = sorted(points, key=points.__getitem__, reverse=True) or [usual]
    lead = _CLEAR_LEAD + 4 / max(rows, 1)  # a few rows can look like anything
    close = [ends for ends in ranked if points and points[ranked[0]] - points[ends] < lead]
    rivals = [ends for ends in close if not agree(ends, ranked[0])]
    best = next((ends for ends in points if agree(ends, ranked[0])), usual)  # ids before names
    if agree(usual, best):
        may_be_index = profiles[usual[0]].counts_rows and rows > FEW_ROWS
        if not (may_be_index and rivals):
            _question(scales, usual)
            return usual
        best = rivals[0]
    contest = Contest(scales, usual, best)
    if usual in close or contest.usual_stands():
        _doubt_rival(table, usual, best)
        return usual
    if rivals:
        raise table.source.error(
            f"the nodes could be in columns {_titles(table, best)}, or {_titles(table, rivals[0])};"
            f" say which with --columns, such as {_option(best)}"
        )
    _question(scales, best)
    if contest.has_few_rows():
        table.source.doubts.append(
            f"took the nodes from columns {_titles(table, best)}, on the evidence of few rows; "
            f"{_option(best)} confirms them"
        )
    elif contest.usual_has_odd_ids():
        _doubt_rival(table, best, usual)
    return best


def _question(scales: Scales, ends: Ends) -> None:
    """The best reading may still be a poor one, as when the table lists nodes and not edges."""
    table, (first, second) = scales.table, (scales.profiles[column] for column in ends)
    source, rows, same = table.source, len(first.cells), loops(first, second)
    if rows < 4 or source.options.bipartite or source.options.format:
        return
    if table.width > 2 and same.total() - len(same) > rows / 4:
        raise source.error(
            f"columns {_titles(table, ends)} often hold the same value, as those of a matrix "
            "would; give --format adjacency (and --bipartite if rows and columns are "
            f"different nodes), or confirm them with {_option(ends)}"
        )
    if kinship(first, second) and not (same.total() == rows and table.header):
        return
    odd = first.kind is not second.kind and {first.kind, second.kind} - {*LABELS}
    names = [table.name(column).lower() for column in ends]
    lists_nodes = names[0] in ("id", "node", "name") and first.all_distinct
    describes = names[1] in ("label", "name") or scales.roles[ends[1]] not in NODE_ROLES
    unrelated = ends != (0, 1) and not likeness(first, second) and scales.for_names(*ends) < 1
    if odd or unrelated or (lists_nodes and describes):
        source.doubts.append(
            f"columns {_titles(table, ends)} look more like a node and its data than like an "
            f"edge; {_option(ends)} confirms them"
        )


def _question_source(table: Table, profiles: list[Profile], ends: Ends) -> None:
    """In `regulator,target,source`, the last says which database a row came from."""
    source, target = ends
    if not 0 < target < source < len(profiles) or len(table.sample) < FEW_ROWS:
        return
    before, named = profiles[target - 1], profiles[source]
    apart = not kinship(named, profiles[target]) and len(named.counts) < len(before.counts)
    if apart and before.kind is profiles[target].kind and not before.all_distinct:
        _doubt_rival(table, ends, (target - 1, target))


def _doubt_rival(table: Table, taken: Ends, rival: Ends) -> None:
    table.source.doubts.append(
        f"took the nodes from columns {_titles(table, taken)}, but {_titles(table, rival)} "
        f"could hold them too; say which with --columns, such as {_option(rival)}"
    )


def _titles(table: Table, ends: Ends) -> str:
    return " and ".join(map(table.title, ends))


def _first_two(columns: list[int]) -> Ends | None:
    return (columns[0], columns[1]) if len(columns) >= 2 else None


def _option(ends: Ends) -> str:
    return f"--columns {ends[0] + 1},{ends[1] + 1}"

"""One score for a pair of columns as the two ends of the edges: a sum of points for plain signs."""

from siree.files.tables.columns.names import NODE_ROLES, Role, are_twins
from siree.files.tables.columns.profile import (
    LABELS,
    Kind,
    Profile,
    equal_rows,
    format_similarity,
    in_order,
    pair_recurrence,
    range_overlap,
    value_overlap,
)

Pair = tuple[int, int]

_CLEAR_LEAD = 1.5  # points
_FEW_VALUES = 5  # as a relation or a rating has
_ENOUGH_ROWS = 6  # for an order among them to mean anything


def rank_pairs(
    profiles: list[Profile], columns: list[int], pairs: list[Pair], bipartite: bool
) -> tuple[Pair, list[Pair], list[Pair]]:
    """The best of some `pairs` of the `columns`, the other readings, and those that come close."""
    scores = {
        (a, b): _for_names(profiles[a], profiles[b])
        + _for_values(profiles[a], profiles[b], bipartite)
        + _for_place(profiles[a], profiles[b], [profiles[k] for k in columns if a != k < b])
        for a, b in pairs
    }
    ranked = sorted(pairs, key=scores.__getitem__, reverse=True)
    alike = [pair for pair in pairs if _same_edges(profiles, pair, ranked[0])]  # ids before names
    others = [pair for pair in ranked if pair not in alike]
    close = [pair for pair in others if scores[pair] > scores[ranked[0]] - _CLEAR_LEAD]
    return alike[0], others, close


def _for_names(first: Profile, second: Profile) -> float:
    opposite = {first.role, second.role} == {Role.SOURCE, Role.TARGET}
    paired = opposite or are_twins(first.name, second.name)
    return 3.0 * paired + sum(c.role in NODE_ROLES for c in (first, second))


def _for_values(first: Profile, second: Profile, bipartite: bool) -> float:
    both, rows, loops = (first, second), len(first.cells), equal_rows(first, second)
    overlap = 0.0 if bipartite else value_overlap(first, second)
    similarity = format_similarity(first, second) if first.kind is second.kind else 0.0
    shares_nodes, ordered = overlap > 0 and not loops, rows >= _ENOUGH_ROWS
    recurrence = pair_recurrence(first, second) if similarity and loops < rows / 20 else 0.0
    signs = [  # the points for each, and from 0 to 1 how far it holds
        (1.0, first.kind is second.kind),
        (2.0, similarity),
        (0.5, overlap),
        (3.0, shares_nodes and first.kind is Kind.TEXT),  # numbers are also shared by chance
        (2.0, range_overlap(*both) if first.kind is second.kind is Kind.WHOLE else 0.0),
        (2.5, similarity * recurrence),
        (1.5, shares_nodes and ordered and (in_order(first, second) or in_order(second, first))),
        (-1.5, loops > 0),
        (-2.0, min(5 * loops / rows, 1)),
        (-1.0, any(column.kind not in LABELS for column in both)),
        (-1.0, any(column.filled < 0.5 for column in both)),
        (-1.5, ordered and first.is_sorted),  # as a time is
        (-1.5, ordered and first.never_falls and first.variety == 1),  # as a row number is
        (-1.5, first.is_clock or (len(first.counts) == 1 and not similarity)),
        (-1.5, second.is_clock),
        (-1.5, len(second.counts) <= min(rows / 4, _FEW_VALUES)),
    ]
    return sum(points * strength for points, strength in signs)


def _for_place(first: Profile, second: Profile, passed: list[Profile]) -> float:
    """The nodes usually come first, or after columns that are plainly something else."""
    if passed:
        points = -1.5 * sum(map(_could_be_nodes, passed[:3])) - 2.0 * first.counts_rows
    else:  # a few rows can look like anything
        points = 2.0 + (8 / len(first.cells) if first.kind is second.kind else 0.0)
    return points / 4 if first.is_named else points  # named columns come in any order


def _could_be_nodes(column: Profile) -> bool:
    few_words = column.kind is Kind.TEXT and len(column.counts) <= _FEW_VALUES
    counts_or_times = column.is_sorted or column.is_clock or column.variety == 1
    return column.kind in LABELS and len(column.counts) > 1 and not (few_words or counts_or_times)


def _same_edges(profiles: list[Profile], ours: Pair, theirs: Pair) -> bool:
    """Whether two readings differ only in what they call the nodes, such as ids and names."""
    if [len(profiles[k].counts) for k in ours] != [len(profiles[k].counts) for k in theirs]:
        return False
    one, other = (profiles[a].values + profiles[b].values for a, b in (ours, theirs))
    renamings = len(set(zip(one, other, strict=True)))
    return ours == theirs or renamings == len(set(one)) == len(set(other)) < len(one)

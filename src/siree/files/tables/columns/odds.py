"""How much likelier two columns of whole numbers are as the ends of edges than as unrelated data.

Small ids, times and weights all overlap, so shared values say little. Their distributions say more.
All figures are natural logarithms of probabilities, or of their ratios.
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from siree.files.tables.columns.names import NODE_ROLES, Role
from siree.files.tables.columns.profile import Profile

Numbers = Sequence[int]
Law = Callable[[Any], float]  # the probability of each value

_FIRST_COLUMNS = 6
_FEWEST_ROWS, _MOST_ROWS = 6, 500
_MOST = 16.0  # beyond such odds, the laws behind them are the greater doubt
_FOR_FIRST_TWO = 4.0  # the odds of those columns, unless one is plainly something else

_FITTED = -2.0  # for a parameter, beside the precision that the values demand of it
_CONVENTION = math.log(0.3)  # that a file keeps one, such as the lower id first
_TWO_MODES = math.log(0.1)  # that the ends come from two sets of nodes, as in a star
_ANY_LOOPS, _SHARE_OF_LOOPS = math.log(0.1), 0.03
_EVENNESS = (1, 4, 16, 64, 256, 1e3, 1e4, 1e6)
_SCALES = (5, 10, 100)  # of ratings


def odds_against(profiles: list[Profile], roles: list[Role | None]) -> dict[tuple[int, int], float]:
    """For each pair of columns that has a likelier rival, such as `i j w` for `t i j`."""
    columns = {
        k: column
        for k, column in enumerate(profiles[:_FIRST_COLUMNS])
        if len(column.integers) >= _FEWEST_ROWS and roles[k] in (None, *NODE_ROLES)
    }
    against: dict[tuple[int, int], float] = {}

    @cache
    def odds(first: int, second: int) -> float:
        if columns[second].is_sorted:  # a row number would pass for a path's next node
            return _TWO_MODES
        rows = slice(None, None, 1 + len(columns[first].integers) // _MOST_ROWS)
        return odds_of_ends(columns[first].integers[rows], columns[second].integers[rows])

    def charge(pair: tuple[int, int], amount: float) -> None:
        against[pair] = min(max(amount, against.get(pair, 0.0)), _MOST)

    for time, i, j in ((0, 1, 2), (1, 2, 3)):  # the second follows a row number
        rises = {time, i, j} <= columns.keys() and columns[time].never_falls
        if rises and not (columns[i].is_sorted or columns[j].is_sorted):
            for_time = odds(i, j) - odds(time, i)
            charge((i, j), -for_time)
            for other in range(i, len(profiles)):
                charge((time, other), for_time)
    for kept, passed in ((0, 1), (1, 0)) if {0, 1} <= columns.keys() else ():
        if not (columns[passed].is_sorted or columns[passed].is_clock):
            for other in columns.keys() - {0, 1}:
                charge((kept, other), odds(0, 1) + _FOR_FIRST_TWO - odds(kept, other))
    return against


def odds_of_ends(first: Numbers, second: Numbers) -> float:
    gaps = [b - a for a, b in zip(first, second, strict=True)]
    if 4 * gaps.count(0) > len(gaps):
        return _TWO_MODES - gaps.count(0)
    own, others = _likelihood(first), _likelihood(second)
    one_set = _as_one_set([*first, *second], gaps) - own - others
    return max(one_set, _as_near_ids(gaps) - others, _TWO_MODES) + _for_pairs(first, second)


def _as_one_set(ends: Numbers, gaps: Numbers) -> float:
    ordered = _CONVENTION + (len(gaps) - gaps.count(0)) * math.log(2) if _one_way(gaps) else 0
    return _likelihood(ends) + max(ordered, 0) + _for_loops(gaps, _coincidence(ends))


def _as_near_ids(gaps: Numbers) -> float:
    """The second end given the first, where neighbours are numbered in turn, as along a path."""
    signs = 0 if _one_way(gaps) else len(gaps) * math.log(2)
    by_chance = gaps.count(0) / len(gaps)
    return _FITTED + _likelihood(list(map(abs, gaps))) - signs + _for_loops(gaps, by_chance)


def _one_way(gaps: Numbers) -> bool:
    return min(gaps) >= 0 or max(gaps) <= 0


def _for_loops(gaps: Numbers, by_chance: float) -> float:
    loops, others = gaps.count(0), len(gaps) - gaps.count(0)
    none_by_chance = others * math.log1p(-by_chance)
    if not loops:
        return -none_by_chance
    as_loops = loops * math.log(_SHARE_OF_LOOPS / by_chance)
    return _ANY_LOOPS + as_loops + others * math.log1p(-_SHARE_OF_LOOPS) - none_by_chance


def _for_pairs(first: Numbers, second: Numbers) -> float:
    """A list of edges has each pair once, and one of contacts has some far more than by chance."""
    rows, pairs = len(first), Counter(zip(first, second, strict=True))
    if len(pairs) == rows:
        return math.comb(rows, 2) * _coincidence(first) * _coincidence(second)
    ours, theirs = Counter(first), Counter(second)
    if len(pairs) == max(len(ours), len(theirs)):  # one may only describe the other, as an age does
        return _CONVENTION

    def by_chance(pair: tuple[int, int]) -> float:
        return ours[pair[0]] * theirs[pair[1]] / rows**2

    unrelated = sum(count * math.log(by_chance(pair)) for pair, count in pairs.items())
    return _CONVENTION + _from_urn(pairs, by_chance) - unrelated


def _coincidence(values: Numbers) -> float:
    """The chance that two of them are equal."""
    return sum(math.comb(n, 2) for n in Counter(values).values()) / math.comb(len(values), 2)


def _likelihood(values: Numbers) -> float:
    """By the best of a few laws: even over a range or a scale, or falling like counts."""
    counts, least, most = Counter(values), min(values), max(values)
    width, fitted = most - least + 1, _FITTED - math.log(len(counts))
    widths = [(width + 1, 2 * fitted - math.log1p(abs(least) / width))]
    widths += [(most + 1, fitted)] * (least >= 0)
    widths += [(scale, _FITTED) for scale in _SCALES if 1 <= least <= most <= scale][:1]
    laws = [(_even(each), cost) for each, cost in widths]
    laws += [(lambda x: 1 / (x * (x + 1)), 0.0)] * (least >= 1)
    return max(_from_urn(counts, law) + cost for law, cost in laws)


def _even(width: int) -> Law:
    return lambda _: 1 / width


def _from_urn(counts: Counter[Any], law: Law) -> float:
    """Values recur more than the `law` has it, by as much as fits best: Pólya's urn."""
    alike = Counter((law(value), count) for value, count in counts.items())

    def at(evenness: float) -> float:
        draws = (k * _rising(evenness * chance, count) for (chance, count), k in alike.items())
        return sum(draws) - _rising(evenness, counts.total())

    return max(map(at, _EVENNESS))


def _rising(start: float, factors: int) -> float:
    return math.lgamma(start + factors) - math.lgamma(start)

"""What the sample shows of a column, and of how two columns relate."""

import math
import random
import re
from collections import Counter
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise
from operator import le

from siree.files.tables.cells.split import ATTRIBUTES
from siree.files.tables.cells.table import SAMPLE, Table
from siree.files.tables.cells.values import DATE, MISSING, TRUTH, number
from siree.files.text.contents import NUMBER

MOST_COLUMNS = 40  # that are weighed on their contents
FEW_ROWS = 10
LARGE = 100  # a count is seldom above it, and a time seldom below
_EPOCH_SECONDS = (3e8, 3e9)  # from 1979 to 2065
_COUNTRY = re.compile(r"[A-Z]{2}")
_WHOLE = re.compile(r"([-+]?\d+)\.0*")


class Kind(Enum):
    EMPTY = auto()
    WHOLE = auto()
    DECIMAL = auto()
    TRUTH = auto()
    DATE = auto()
    ATTRIBUTES = auto()
    TEXT = auto()


LABELS = (Kind.WHOLE, Kind.TEXT)  # the kinds that nodes usually have


@dataclass(frozen=True)
class Profile:
    cells: list[str]
    partial: bool = False  # whether the table has rows beyond these
    missing: frozenset[str] = MISSING

    @cached_property
    def values(self) -> list[str]:
        """The cells, with 7.0 as 7 and "" for what is missing."""
        spelled = {cell: "" if cell in self.missing else _plain(cell) for cell in set(self.cells)}
        return [spelled[cell] for cell in self.cells]

    @cached_property
    def shuffled(self) -> list[str]:
        return random.Random(0).sample(self.values, len(self.values))

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(filter(None, self.values))

    @cached_property
    def kind(self) -> Kind:
        """That of most of its values. A few fractions make whole numbers decimal."""
        kinds = Counter(map(_kind_of, self.counts))
        if kinds[Kind.DECIMAL]:
            kinds[Kind.DECIMAL] += kinds.pop(Kind.WHOLE, 0)
        return max(kinds, key=lambda kind: (kinds[kind], kind.name), default=Kind.EMPTY)

    @cached_property
    def forms(self) -> dict[tuple[int, int], float]:
        """The share of its values that have each form."""
        forms = Counter(map(form_of, self.counts))
        return {form: count / len(self.counts) for form, count in forms.items()}

    @property
    def is_numeric(self) -> bool:
        return self.kind in (Kind.WHOLE, Kind.DECIMAL, Kind.TRUTH)

    @cached_property
    def numbers(self) -> list[float]:
        if not self.is_numeric:
            return []
        parsed = {value: number(value) for value in self.counts}
        found = (parsed.get(value) for value in self.values)
        return [value for value in found if value is not None and math.isfinite(value)]

    @cached_property
    def integers(self) -> list[int]:
        """Empty unless every cell is a whole number that a float holds exactly."""
        exact = self.kind is Kind.WHOLE and max(map(abs, self.span)) < 2**53
        return (
            list(map(int, self.numbers)) if exact and len(self.numbers) == len(self.cells) else []
        )

    @cached_property
    def span(self) -> tuple[float, float]:
        return min(self.numbers, default=0.0), max(self.numbers, default=0.0)

    @cached_property
    def filled(self) -> float:
        return self.counts.total() / max(len(self.cells), 1)

    @property
    def all_distinct(self) -> bool:
        return len(self.counts) == len(self.cells)

    @cached_property
    def never_falls(self) -> bool:
        return len(self.counts) > 1 < len(self.numbers) and self.numbers == sorted(self.numbers)

    @cached_property
    def is_sorted(self) -> bool:
        """Either way, and not constant."""
        falls = len(self.counts) > 1 < len(self.numbers) and self.numbers[::-1] == sorted(
            self.numbers
        )
        return self.never_falls or falls

    @cached_property
    def counts_rows(self) -> bool:
        top = self.values[: SAMPLE // 2]
        return any(top == [str(row + base) for row in range(len(top))] for base in (0, 1))

    @cached_property
    def is_epoch(self) -> bool:
        """Unix time, in seconds, milliseconds, microseconds or nanoseconds."""
        (least, most), (early, late) = self.span, _EPOCH_SECONDS
        return any(early * unit < least and most < late * unit for unit in (1, 1e3, 1e6, 1e9))

    @cached_property
    def ticks(self) -> bool:
        """Whether it moves in even steps, like a sensor that reports every 20 seconds."""
        if self.kind is not Kind.WHOLE or len(self.counts) < 4:
            return False
        return math.gcd(*(int(b) - int(a) for a, b in pairwise(self.numbers))) >= 5

    @property
    def is_clock(self) -> bool:
        return self.is_epoch or (self.ticks and self.span[1] > LARGE)

    @property
    def is_binary(self) -> bool:
        return set(self.numbers) == {0, 1}


Columns = tuple[Profile, Profile]


def profiles_of(table: Table) -> list[Profile]:
    columns = [table.sampled(k) for k in range(max(min(table.width, MOST_COLUMNS), 2))]
    codes = {cell for column in columns[:2] for cell in column}
    has_namibia = len(codes) > 1 and all(map(_COUNTRY.fullmatch, codes))
    missing = MISSING - {"NA"} if has_namibia else MISSING
    return [Profile(column, not table.whole, missing) for column in columns]


def kinship(first: Profile, second: Profile) -> float:
    """From 0 to 1: how far two columns draw on the same values."""
    shared = len(first.counts.keys() & second.counts.keys())
    overlap = shared / (len(first.counts) + len(second.counts) - shared + 1)
    if not (first.partial and first.kind is second.kind is Kind.WHOLE):
        return overlap
    # Two samples of a million ids hardly meet, but they cover the same range.
    lows, highs = zip(first.span, second.span, strict=True)
    covered = max(min(highs) - max(lows), 0) / (max(highs) - min(lows) + 1)
    variety = min(len(first.counts), len(second.counts)) / len(first.cells)
    return max(overlap, covered * min(2 * variety, 0.8))


def likeness(first: Profile, second: Profile) -> float:
    """From 0 to 1: how far two columns' values are written alike, whether or not they share any."""
    forms = first.forms.keys() & second.forms.keys()
    return sum(min(first.forms[form], second.forms[form]) for form in forms)


def repeats(first: Profile, second: Profile) -> float:
    """The share of rows whose pair of values came before."""
    return 1 - _pairs(first.values, second.values) / max(len(first.values), 1)


def bond(first: Profile, second: Profile) -> float:
    """From 0 to 1: how far beyond chance the same pairs recur, as people in contact do.

    A column that only describes the other has no bond with it: an age, or the end of a span.
    """
    pairs, by_chance = (_pairs(first.values, other) for other in (second.values, second.shuffled))
    if pairs <= max(len(first.counts), len(second.counts)) or trails(first, second):
        return 0.0
    return max(1 - (pairs + 1) / by_chance, 0.0)


def renames(first: Profile, second: Profile) -> bool:
    """Whether the two give the same few things different names, such as a code and a number."""
    pairs = _pairs(first.values, second.values)
    return pairs == len(first.counts) == len(second.counts) < len(first.cells) / 2


def same_edges(ours: Columns, theirs: Columns) -> bool:
    """Whether two readings differ only in what they call the nodes, such as ids and names."""
    if [len(column.counts) for column in ours] != [len(column.counts) for column in theirs]:
        return False
    one, other = (first.values + second.values for first, second in (ours, theirs))
    renamings = len(set(zip(one, other, strict=True)))
    return renamings == len(set(one)) == len(set(other)) < len(one)


def _pairs(first: list[str], second: list[str]) -> int:
    return len(set(zip(first, second, strict=True)))


def loops(first: Profile, second: Profile) -> Counter[str]:
    """The values that a row has in both columns."""
    return Counter(a for a, b in zip(first.values, second.values, strict=True) if a and a == b)


def in_order(first: Profile, second: Profile) -> bool:
    """Whether both hold numbers, and the first's is never above the second's."""
    whole = len(first.numbers) == len(second.numbers) == len(first.cells)
    return whole and all(map(le, first.numbers, second.numbers))


def trails(first: Profile, second: Profile) -> bool:
    """Whether the second's numbers stay just above the first's, as an end does its start."""
    gaps = sum(second.numbers) - sum(first.numbers)
    return 6 * gaps < len(first.cells) * (second.span[1] - first.span[0]) and in_order(
        first, second
    )


def form_of(value: str) -> tuple[int, int]:
    """The length of a number. Of other text, its case and whether it ends in a digit."""
    if value[-1].isdigit() and value.upper() == value.lower():
        return len(value), 2
    return value[-1].isdigit(), value.islower() - value.isupper()


def _plain(cell: str) -> str:
    return whole[1] if "." in cell and (whole := _WHOLE.fullmatch(cell)) else cell


def _kind_of(value: str) -> Kind:
    if value.isdigit() and value.isascii():
        return Kind.WHOLE
    if NUMBER.fullmatch(value):
        return Kind.WHOLE if float(value.replace(",", ".")).is_integer() else Kind.DECIMAL
    if value.lower() in TRUTH:
        return Kind.TRUTH
    if DATE.fullmatch(value):
        return Kind.DATE
    return Kind.ATTRIBUTES if ATTRIBUTES.match(value) else Kind.TEXT

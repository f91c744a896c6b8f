"""What the sample of a table shows of a column, and of how two columns relate."""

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
from siree.files.tables.columns.names import Role, is_automatic, role_of
from siree.files.text.contents import NUMBER

FEW_ROWS = 10
LARGE = 100  # a count is seldom above it, and a time seldom below
_MOST_COLUMNS = 1000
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
    name: str = ""
    partial: bool = False  # whether the table has rows beyond these
    missing: frozenset[str] = MISSING

    @cached_property
    def role(self) -> Role | None:
        return role_of(self.name)

    @property
    def is_named(self) -> bool:
        """By a person, unlike R's V1 or pandas' 0."""
        return not is_automatic(self.name)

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
    def formats(self) -> dict[tuple[int, int], float]:
        """The share of its values that have each format."""
        formats = Counter(map(format_of, self.counts))
        return {each: count / len(self.counts) for each, count in formats.items()}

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
    def span(self) -> tuple[float, float]:
        return min(self.numbers, default=0.0), max(self.numbers, default=0.0)

    @cached_property
    def filled(self) -> float:
        """The share of the rows that have a value."""
        return self.counts.total() / max(len(self.cells), 1)

    @property
    def variety(self) -> float:
        """Distinct values for each row: 1 if every row has a value of its own."""
        return len(self.counts) / max(len(self.cells), 1)

    @cached_property
    def never_falls(self) -> bool:
        return len(self.counts) > 1 < len(self.numbers) and self.numbers == sorted(self.numbers)

    @cached_property
    def is_sorted(self) -> bool:
        """Either way, and not constant."""
        falls = len(set(self.numbers)) > 1 and self.numbers[::-1] == sorted(self.numbers)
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
    def is_clock(self) -> bool:
        """Unix time, or even steps like those of a sensor that reports every 20 seconds."""
        if self.is_epoch:
            return True
        if self.kind is not Kind.WHOLE or len(self.counts) < 4 or self.span[1] <= LARGE:
            return False
        return math.gcd(*(int(b) - int(a) for a, b in pairwise(self.numbers))) >= 5

    @property
    def is_constant(self) -> bool:
        return len(self.counts) == 1 < self.counts.total()

    @property
    def is_binary(self) -> bool:
        return set(self.numbers) == {0, 1}


def profiles_of(table: Table) -> list[Profile]:
    columns = [table.sampled(k) for k in range(max(min(table.width, _MOST_COLUMNS), 2))]
    codes = {cell for column in columns[:2] for cell in column}
    has_namibia = len(codes) > 1 and all(map(_COUNTRY.fullmatch, codes))
    missing = MISSING - {"NA"} if has_namibia else MISSING
    return [Profile(c, table.name(k), not table.whole, missing) for k, c in enumerate(columns)]


def value_overlap(first: Profile, second: Profile) -> float:
    """From 0 to 1: how far two columns draw on the same values."""
    shared = len(first.counts.keys() & second.counts.keys())
    overlap = shared / (len(first.counts) + len(second.counts) - shared + 1)
    if not (first.partial and first.kind is second.kind is Kind.WHOLE):
        return overlap
    # Two samples of a million ids hardly meet, but they cover the same range.
    return max(
        overlap, range_overlap(first, second) * min(2 * first.variety, 2 * second.variety, 0.8)
    )


def range_overlap(first: Profile, second: Profile) -> float:
    lows, highs = zip(first.span, second.span, strict=True)
    return max(min(highs) - max(lows), 0) / (max(highs) - min(lows) + 1)


def format_similarity(first: Profile, second: Profile) -> float:
    """From 0 to 1: how far two columns' values are written alike, whether or not they share any."""
    formats = first.formats.keys() & second.formats.keys()
    return sum(min(first.formats[each], second.formats[each]) for each in formats)


def repeated_pairs(first: Profile, second: Profile) -> float:
    """The share of rows whose pair of values came before."""
    return 1 - _pairs(first.values, second.values) / max(len(first.values), 1)


def pair_recurrence(first: Profile, second: Profile) -> float:
    """From 0 to 1: how far beyond chance the same pairs recur, as people in contact do.

    It is 0 for a column that only describes the other: an age, or the end of a span of time.
    """
    pairs, by_chance = (_pairs(first.values, other) for other in (second.values, second.shuffled))
    if pairs <= max(len(first.counts), len(second.counts)) or follows_closely(first, second):
        return 0.0
    return max(1 - (pairs + 1) / by_chance, 0.0)


def _pairs(first: list[str], second: list[str]) -> int:
    return len(set(zip(first, second, strict=True)))


def equal_rows(first: Profile, second: Profile) -> int:
    """How many rows have the same value in both columns."""
    return sum(a == b != "" for a, b in zip(first.values, second.values, strict=True))


def in_order(first: Profile, second: Profile) -> bool:
    """Whether both hold numbers, and the first's is never above the second's."""
    whole = len(first.numbers) == len(second.numbers) == len(first.cells)
    return whole and all(map(le, first.numbers, second.numbers))


def follows_closely(first: Profile, second: Profile) -> bool:
    """Whether the second's numbers stay just above the first's, as an end does its start."""
    gaps, span = sum(second.numbers) - sum(first.numbers), second.span[1] - first.span[0]
    return 6 * gaps < len(first.cells) * span and in_order(first, second)


def format_of(value: str) -> tuple[int, int]:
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

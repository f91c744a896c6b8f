"""Reads dates, times of day and durations as people write them, a whole column at once.

A cell's layout is the cell with every digit replaced by 0, such as "0/00/0000 0:00 PM". A column
has few layouts. Each is parsed once, which tells where the year, the hour and so on stand, and the
digits of all its cells are then read with array operations. Only the order of day, month and year
is left open, because it takes the whole column to settle.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siree.core.contacts import is_unit, seconds_in
from siree.core.pairs import Floats

Span = tuple[int, int]  # where some digits stand in a cell

DATE_ORDERS = ("dmy", "mdy", "ymd")
DAY = 86_400

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july", "august", "september"),
    *("october", "november", "december"),
)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_FILLERS = {"st", "nd", "rd", "th", "of", "at", "t"}
_ZONE = (
    r"( ?(?P<half>[ap])\.?m\b\.?)?( ?(?P<utc>z|utc|gmt)\b)?"
    r"( ?(?P<sign>[-+])(?P<zone_hour>00):?(?P<zone_minute>00)?(?!0)( \([a-z]+\))?)?"
)
_CLOCK = re.compile(
    r"(?<!0)(?P<hour>0{1,3})(:(?P<minute>00)(:(?P<second>00)([.,](?P<fraction>0+))?)?(?!0)"
    r"|(?= ?[ap]\.?m\b))" + _ZONE
)
_COMPACT_CLOCK = re.compile(  # as in 20210313T093000Z
    r"(?<=0{8}t)(?P<hour>00)(?P<minute>00)((?P<second>00)([.,](?P<fraction>0+))?)?(?!0)" + _ZONE
)
_RANGE = re.compile(r"0?0:00-00:00")  # or a time with an offset from UTC
_ZERO_FOR_DIGIT = np.frombuffer(bytes.maketrans(b"123456789", b"000000000"), np.uint8)
_CHUNK = 2**18  # cells at a time, so that the work stays in the cache


@dataclass(frozen=True)
class Moments:
    """Parsed cells. A cell that could not be read has NaN for its `seconds`."""

    seconds: Floats  # since the start of its day, or of the recording if it has no date
    date: NDArray[np.int16]  # three numbers for each cell, or zeros if it has no date
    open_order: NDArray[np.bool_]  # they are as written; otherwise they are year, month and day
    offset: Floats  # the seconds by which its zone is ahead of UTC, or NaN if it names none
    short_year: NDArray[np.bool_]  # it has two digits, and lies from 1969 to 2068, as in C

    @property
    def dated(self) -> NDArray[np.bool_]:
        return np.asarray(self.date[:, 1] > 0)

    def possible_orders(self) -> tuple[str, ...]:
        """Of 13/04/21 and 15/04/21, the year is the number that varies less."""
        first, _, last = self.date[self.open_order].T
        if not len(first):
            return ("ymd",)
        year_first = last.max() < 100 and np.ptp(first) < np.ptp(last)
        return DATE_ORDERS if year_first else ("dmy", "mdy")

    def in_order(self, order: str) -> Floats:
        """Seconds since 1970, with NaN for each date that does not exist."""
        places = [order.index(part) for part in "ymd"]
        seconds = self.seconds.copy()
        for start in range(0, len(seconds), _CHUNK):
            chunk = slice(start, start + _CHUNK)
            date = self.date[chunk].astype(np.int64)
            year, month, day = np.where(self.open_order[chunk, None], date[:, places], date).T
            year = year + self.short_year[chunk] * np.where(year < 69, 2000, 1900)
            seconds[chunk] += DAY * _days_since_1970(year, month, day)
        return seconds


def _days_since_1970(
    year: NDArray[np.int64], month: NDArray[np.int64], day: NDArray[np.int64]
) -> Floats:
    """NaN for a date that does not exist."""
    months = (12 * (year - 1970) + month - 1).astype("datetime64[M]")
    first, following = (m.astype("datetime64[D]").astype(np.int64) for m in (months, months + 1))
    exists = (year >= 1) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= following - first)
    return np.where(exists, first + day - 1, np.nan)


def compact_dates(numbers: Floats) -> Floats | None:
    """Seconds since 1970, if all are dates such as 20200301, 202003010930 or 20200301093015."""
    scale = next((scale for scale in (1, 10**4, 10**6) if 19e6 < numbers[0] / scale < 21e6), None)
    if scale is None or not ((numbers > 19e6 * scale) & (numbers < 21e6 * scale)).all():
        return None
    digits = (numbers * (10**6 // scale)).astype(np.int64)
    year, month, day, hour, minute, second = (
        digits // 10**10,
        *(digits // 10**place % 100 for place in (8, 6, 4, 2, 0)),
    )
    seconds = DAY * _days_since_1970(year, month, day) + 3600 * hour + 60 * minute + second
    exist = np.isfinite(seconds) & (hour < 24) & (minute < 60) & (second < 60) & (numbers % 1 == 0)
    return seconds if exist.all() else None


def parse_moments(cells: NDArray[np.bytes_], *, year_first: bool = False) -> Moments:
    """It stops at the first layout that it cannot read, and leaves the rest unread.

    `year_first` says that 21-Mar-13 is in 2021.
    """
    unknown, date = np.full(len(cells), np.nan), np.zeros((len(cells), 3), np.int16)
    no = np.zeros(len(cells), bool)
    moments = Moments(unknown, date, open_order=no, offset=unknown.copy(), short_year=no.copy())
    for text, rows, characters in _by_layout(cells):
        if (layout := _parse_layout(text, year_first)) is None:
            break
        seconds = _time_of_day(layout.clock, characters, within_day=bool(layout.date))
        if layout.duration:
            span, unit = layout.duration
            seconds += unit * _digits(characters, span)
        for place, part in enumerate(layout.date):
            numbers = part if isinstance(part, int) else _digits(characters, part)
            moments.date[rows, place] = numbers
        if layout.date:
            seconds[moments.date[rows, 1] == 0] = np.nan
        moments.seconds[rows] = seconds
        moments.open_order[rows] = layout.open_order
        moments.short_year[rows] = layout.short_year
        if layout.clock and (layout.clock["sign"] or layout.clock["utc"]):
            moments.offset[rows] = _offset(layout.clock, characters)
    return moments


def _by_layout(
    cells: NDArray[np.bytes_],
) -> Iterator[tuple[str, NDArray[np.int64], NDArray[np.uint8]]]:
    """Each layout in order of appearance, with the rows that have it and their characters."""
    for start in range(0, len(cells), _CHUNK):
        chunk = np.ascontiguousarray(cells[start : start + _CHUNK])
        characters = chunk.view(np.uint8).reshape(len(chunk), -1)
        layouts = _ZERO_FOR_DIGIT[characters].view(chunk.dtype).ravel()
        left = np.arange(len(chunk))
        while len(left):
            layout = layouts[left[0]]
            same = layouts[left] == layout
            yield layout.lower().decode("latin-1"), start + left[same], characters[left[same]]
            left = left[~same]


class _Layout(NamedTuple):
    clock: re.Match[str] | None
    date: tuple[Span | int, ...] = ()  # an int is a month that is given by name
    open_order: bool = False
    short_year: bool = False
    duration: tuple[Span, float] | None = None  # as in "3 days", with the seconds in its unit


def _parse_layout(text: str, year_first: bool) -> _Layout | None:
    if clock := _CLOCK.search(text) or _COMPACT_CLOCK.search(text):
        text = text[: clock.start()] + " " * len(clock[0]) + text[clock.end() :]
    if re.search(r"[^a-z0 ,./-]|^ *-", text):
        return None
    numbers = [found.span() for found in re.finditer("0+", text)]
    words = re.findall("[a-z]+", text)
    if not numbers:
        return _Layout(clock) if clock and not words else None
    if len(numbers) == len(words) == 1 and is_unit(words[0]) and "." not in text:
        return _Layout(clock, duration=(numbers[0], seconds_in(words[0])))
    words = [word for word in words if word not in _FILLERS and not _number_in(_WEEKDAYS, word)]
    lengths = [end - start for start, end in numbers]
    if len(words) == 1 and len(numbers) == 2 and (month := _number_in(_MONTHS, words[0])):
        could_lead = lengths == [2, 2] and numbers[0][0] < text.index(words[0]) < numbers[1][0]
        year, day = (0, 1) if lengths[0] == 4 or (year_first and could_lead) else (1, 0)
        if lengths[year] in (2, 4) and lengths[day] <= 2:
            return _Layout(
                clock, (numbers[year], month, numbers[day]), short_year=lengths[year] == 2
            )
    if words:
        return None
    if lengths == [8]:
        start = numbers[0][0]
        return _Layout(clock, ((start, start + 4), (start + 4, start + 6), (start + 6, start + 8)))
    if len(numbers) == 3 and lengths[0] == 4 and max(lengths[1:]) <= 2:
        return _Layout(clock, tuple(numbers))
    if len(numbers) == 3 and max(lengths[:2]) <= 2 and lengths[2] in (2, 4):
        return _Layout(clock, tuple(numbers), open_order=True, short_year=lengths[2] == 2)
    return None


def _number_in(names: tuple[str, ...], word: str) -> int:
    """The number, from 1, of the name that `word` spells or abbreviates; or else 0."""
    found = (k for k, name in enumerate(names, 1) if len(word) >= 3 and name.startswith(word))
    return next(found, 0)


def _time_of_day(
    clock: re.Match[str] | None, characters: NDArray[np.uint8], *, within_day: bool
) -> Floats:
    """In seconds, and in UTC if the cells name an offset from it."""
    if clock is None:
        return np.zeros(len(characters))
    hour, minute, second, fraction = (
        _digits(characters, clock.span(name)) for name in ("hour", "minute", "second", "fraction")
    )
    exists = (minute < 60) & (second <= 60)
    if clock["half"]:
        exists &= hour <= 12
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    seconds = 3600 * hour + 60 * minute + second + fraction / 10.0 ** len(clock["fraction"] or "")
    if within_day:
        exists &= seconds <= DAY
    offset = _offset(clock, characters)
    exists &= (offset >= -12 * 3600) & (offset <= 14 * 3600)
    if _RANGE.fullmatch(clock[0]) and "0t0" not in clock.string:  # 09:00-11:00 is two hours
        exists &= within_day and not (-offset > seconds).all()
    return np.where(exists, seconds - offset, np.nan)


def _offset(clock: re.Match[str], characters: NDArray[np.uint8]) -> Floats:
    """The seconds by which each cell is ahead of UTC."""
    hours, minutes = (_digits(characters, clock.span(f"zone_{x}")) for x in ("hour", "minute"))
    return (3600 * hours + 60 * minutes) * (-1 if clock["sign"] == "-" else 1)


def _digits(characters: NDArray[np.uint8], span: Span) -> Floats:
    """The number that each cell has in `span`, which gives 0 if it is empty."""
    number = np.zeros(len(characters))
    for place in range(*span):
        number = 10 * number + (characters[:, place] - ord("0"))
    return number


def as_dates(seconds: Floats) -> NDArray[np.datetime64]:
    """From seconds since 1970, in the coarsest unit that loses nothing."""
    unit = "us" if (seconds % 1).any() else "s" if (seconds % DAY).any() else "D"
    microseconds = np.round(seconds * 1e6).astype(np.int64)
    return microseconds.astype("datetime64[us]").astype(f"datetime64[{unit}]")

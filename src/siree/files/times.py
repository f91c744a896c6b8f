"""Finds the time of each listed contact, and turns it into a number."""

import contextlib
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from siree.core.attributes import as_array, column_named
from siree.core.contacts import seconds_in
from siree.core.errors import InputError
from siree.core.pairs import Floats, Indices
from siree.files.dates import DAY, as_dates, compact_dates, parse_moments
from siree.files.listing import Listing
from siree.files.options import Options
from siree.files.tables.cells.values import MISSING
from siree.files.weights import as_number, as_numbers

_TIME_NAMES = ("time", "timestamp", "datetime", "t", "ts", "date", "start", "onset", "day")
DAY_NAME = re.compile(r"(.*[ _])?(date|day|datum|fecha)", re.I)
CLOCK_NAME = re.compile(r"(.*[ _])?(time|hour|clock|uhrzeit|zeit|heure|hora)", re.I)
_LONGEST_DATE = 64  # characters


class Times(NamedTuple):
    values: Floats
    seconds_per_unit: float | None
    dated: bool
    columns: tuple[str, ...]  # that they came from
    clock: bool = False  # they were written as hours and minutes, without a date
    date_order: str | None = None  # as in `Contacts`, like the next
    had_offsets: bool = False

    @property
    def are_plain_numbers(self) -> bool:
        return self.seconds_per_unit is None

    @property
    def are_times_of_day(self) -> bool:
        return self.clock and self.values.max() <= DAY


def time_among(names: Iterable[str]) -> str | None:
    """The attribute with the usual name of a time."""
    names = list(names)
    return next(filter(None, (column_named(names, usual) for usual in _TIME_NAMES)), None)


def with_time_column(listing: Listing, options: Options, name: str) -> Listing:
    """The listing with its `time` settled. `name` is for errors."""
    names = list(listing.link_values)
    known = ", ".join(map(repr, names[:10]))
    if options.time_column is not None:
        time = column_named(names, options.time_column)
        if time is None and str(options.time_column).isdigit():
            time = listing.time  # a table's reader has counted its columns
        if time is None:
            raise InputError(
                f"{name}: the edges have no {options.time_column!r} for --time-column; they have "
                f"{known or 'nothing'}"
            )
    else:
        time = listing.time or time_among(names)
    if time is None and len(names) == 1 and re.fullmatch(r"(column )?\d+", str(names[0])):
        time = names[0]
    if time is None:
        choice = f"; --time-column can name one of {known}" if names else ""
        raise InputError(f"{name}: --timed needs a time for each contact, and found none{choice}")
    return replace(
        listing,
        time=time,
        time_cells=listing.time_cells if time == listing.time else None,
        weight=None if listing.weight == time else listing.weight,
    )


def link_times(listing: Listing, options: Options, name: str, links: Indices) -> Times:
    """The time of each of the listing's `links`. A day and a time of day may have a column each."""
    assert listing.time is not None
    if not len(links):
        raise InputError(f"{name}: it lists no contact between two different nodes")
    reader = _TimeReader(listing, options, name, links)
    times = reader.join_day_and_clock(reader.read(listing.time))
    if options.date_order is not None and not times.dated:
        raise InputError(f"{name}: --date-order is for dates, and {listing.time!r} holds none")
    if options.time_unit is None:
        return times
    unit = seconds_in(options.time_unit)
    if not times.are_plain_numbers and unit != 1:
        raise InputError(
            f"{name}: --time-unit {options.time_unit} is for plain numbers, but {listing.time!r} "
            f"holds {'dates' if times.dated else 'times with their own units'}; leave it out"
        )
    return times._replace(seconds_per_unit=unit)


@dataclass(frozen=True)
class _TimeReader:
    listing: Listing
    options: Options
    name: str
    links: Indices

    def read(self, column: str) -> Times:
        given = self._cells(column)
        cells = _typed(given)
        if cells.dtype.kind in "Mm":
            start = np.datetime64(0, "s") if cells.dtype.kind == "M" else np.timedelta64(0, "s")
            seconds = (cells - start) / np.timedelta64(1, "s")
            offsets = str(getattr(given[0], "tzinfo", None)) not in ("None", "UTC")
            times = Times(seconds, 1.0, cells.dtype.kind == "M", (column,), had_offsets=offsets)
        elif (numbers := _plain_numbers(cells)) is None:
            times = self._read_text(column, cells)
        elif (dates := self._as_compact_dates(numbers)) is not None:
            times = Times(dates, 1.0, True, (column,))
        else:
            times = Times(numbers, None, False, (column,))
        self._require_all(column, cells, np.isfinite(times.values))
        return times

    def join_day_and_clock(self, times: Times) -> Times:
        """Add the other half of the time, if a day and a time of day have a column each."""
        (column,) = times.columns
        if times.are_times_of_day and (other := self._day_column(column)):
            day, clock = self.read(other), times
        elif _are_days(times) and (other := self._clock_column(column)):
            day, clock = times, self.read(other)
        else:
            return times
        if not (_are_days(day) and clock.are_times_of_day):
            return times
        if re.fullmatch(r"[ap]\.?m\.?", self._first_cell(_beside(clock.columns[0], 1)), re.I):
            raise InputError(
                f"{self.name}: AM and PM have a column of their own; put quotes around each time"
            )
        midnight = DAY * day.values if day.are_plain_numbers else day.values
        joined = Times(midnight + clock.values, 1.0, day.dated, day.columns + clock.columns)
        return joined._replace(date_order=day.date_order, had_offsets=clock.had_offsets)

    def _day_column(self, clock: str) -> str | None:
        """Without a header, a space cuts "2020-03-01 09:30" into two columns."""
        before = _beside(clock, -1)
        if parse_moments(np.array([_ascii(self._first_cell(before))])).dated[0]:
            return before
        return self._only_other(DAY_NAME, clock)

    def _clock_column(self, day: str) -> str | None:
        column = self._only_other(CLOCK_NAME, day) or _beside(day, 1)
        return column if re.match(r"\d\d?:\d\d", self._first_cell(column)) else None

    def _only_other(self, pattern: re.Pattern[str], column: str) -> str | None:
        names = [x for x in self.listing.link_values if x != column and pattern.fullmatch(str(x))]
        return names[0] if len(names) == 1 else None

    def _first_cell(self, column: str | None) -> str:
        if column is None or column not in self.listing.link_values:
            return ""
        return _text(self.listing.link_values[column][self.links[0]])

    def _cells(self, column: str) -> NDArray[Any]:
        cells = self.listing.time_cells if column == self.listing.time else None
        array = as_array(self.listing.link_values[column] if cells is None else cells)
        return array[self.links]

    def _as_compact_dates(self, numbers: Floats) -> Floats | None:
        """A recording in seconds can reach eight digits too, so a unit other than days says no."""
        unit = self.options.time_unit
        if unit is not None and seconds_in(unit) != DAY and numbers[0] < 1e8:
            return None
        return compact_dates(numbers)

    def _read_text(self, column: str, cells: NDArray[Any]) -> Times:
        text = cells
        if cells.dtype.kind != "S":
            text = np.array([_ascii(cell) for cell in cells.tolist()])
        moments = parse_moments(text)
        dated = moments.dated
        self._require_all(column, cells, np.isfinite(moments.seconds) & (dated == dated[0]))
        offsets = bool((abs(moments.offset) > 0).any())
        times = Times(moments.seconds, 1.0, False, (column,), had_offsets=offsets)
        if not dated[0]:
            return times._replace(clock=b":" in text[0])
        asked = self.options.date_order
        readings = {
            order: moments.in_order(order)
            for order in ([asked] if asked else moments.possible_orders())
        }
        order = min(readings, key=lambda order: np.isnan(readings[order]).sum())
        self._require_all(column, cells, np.isfinite(readings[order]))
        for other, seconds in readings.items():
            differs = seconds != readings[order]
            if differs.any() and not np.isnan(seconds).any():
                row = int(differs.argmax())
                one, another = as_dates(np.array([readings[order][row], seconds[row]])).tolist()
                raise InputError(
                    f"{self.name}: the date {_text(cells[row])!r} could be {one} or {another}; "
                    f"say which with --date-order {order} or --date-order {other}"
                )
        written = order if moments.open_order.any() else None
        return times._replace(values=readings[order], dated=True, date_order=written)

    def _require_all(self, column: str, cells: NDArray[Any], readable: NDArray[np.bool_]) -> None:
        if readable.all():
            return
        row = int(readable.argmin())
        place, cell = self.listing.describe(int(self.links[row])), _text(cells[row])
        if cell in MISSING or cell == "NaT":
            raise InputError(f"{self.name}: {place} has no time in {column!r}")
        if not np.isnan(as_number(_text(cells[0]))):
            problem = "is not a plain number"
        elif row == 0:
            problem = "is neither a number nor a date such as 2020-03-01 09:30; see --time-column"
        else:
            problem = f"cannot be read in the same way as the first, {_text(cells[0])[:40]!r}"
        if self.options.date_order is not None:
            problem = f"cannot be read with --date-order {self.options.date_order}"
        raise InputError(f"{self.name}: {place} has the time {cell[:40]!r}, which {problem}")


def _are_days(times: Times) -> bool:
    """Dates without a time of day, or whole numbers in a column such as "day"."""
    if times.are_plain_numbers:
        return bool(DAY_NAME.fullmatch(str(times.columns[0]))) and not (times.values % 1).any()
    return not (times.values % DAY).any()


def _beside(column: str, step: int) -> str | None:
    """The neighbour of an unnamed column."""
    unnamed = re.fullmatch(r"column (\d+)", str(column))
    return f"column {int(unnamed[1]) + step}" if unnamed else None


def _typed(cells: NDArray[Any]) -> NDArray[Any]:
    """Python's and pandas' dates and durations as NumPy's, in UTC."""
    if cells.dtype.kind != "O" or isinstance(cells[0], str | int | float):
        return cells
    import pandas as pd

    kind = pd.api.types.infer_dtype(cells, skipna=True)
    with contextlib.suppress(ValueError, OverflowError):  # then they are read as text
        if kind in ("datetime", "datetime64", "date"):
            return np.asarray(pd.to_datetime(cells, utc=True).tz_localize(None))
        if kind in ("timedelta", "timedelta64"):
            return np.asarray(pd.to_timedelta(cells))
    return cells


def _plain_numbers(cells: NDArray[Any]) -> Floats | None:
    """None unless the first cell is a number. Any other cell that is not one gives NaN."""
    if np.isnan(as_number(_text(cells[0]))):
        return None
    if cells.dtype.kind != "S":
        return as_numbers(cells)
    if not (np.ascontiguousarray(cells).view(np.uint8) == ord("_")).any():  # Python reads 1_0
        with contextlib.suppress(ValueError):
            return cells.astype(float)
    return np.fromiter((as_number(_text(cell)) for cell in cells), float, len(cells))


def _text(cell: object) -> str:
    return cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell).strip()


def _ascii(cell: object) -> bytes:
    """Some programs put a narrow space before AM."""
    return " ".join(str(cell).split())[:_LONGEST_DATE].encode("ascii", "replace")

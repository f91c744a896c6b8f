"""Turns cells into times: plain numbers, dates, or times with their own units."""

import contextlib
import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from siree.core.contacts import seconds_in
from siree.core.pairs import Floats, Indices
from siree.files.dates import DAY, as_dates, compact_dates, parse_moments
from siree.files.listing import Listing
from siree.files.tables.cells.values import MISSING
from siree.files.text.contents import Source
from siree.files.weights import as_number, as_numbers

_LONGEST_DATE = 64  # characters
# Databases write the year 1 or 9999 for "unknown" or "not yet".
_USUAL_DATES = np.array(["1000", "3000"], "datetime64[s]").astype(float)
_RANGE = re.compile(r".*\d:\d\d ?- ?\d\d?:\d\d")


class Parsed(NamedTuple):
    values: Floats
    seconds_per_unit: float | None = None  # None for plain numbers
    dated: bool = False
    are_times_of_day: bool = False
    date_order: str | None = None  # as in `Contacts`, like the next
    had_offsets: bool = False

    @property
    def are_whole_days(self) -> bool:
        """Dates without a time of day, or whole numbers."""
        return not (self.values % (DAY if self.seconds_per_unit else 1)).any()


@dataclass(frozen=True)
class TimeCells:
    """One or more columns, which are read as one."""

    source: Source
    listing: Listing
    parts: list[tuple[str, Indices, NDArray[Any]]]  # a column's name, some links, and their cells

    def parse(self, *, are_lengths: bool) -> Parsed:
        given = [cells for *_, cells in self.parts if len(cells)]
        columns = list(map(_typed, given))
        if not columns:
            return Parsed(np.empty(0))
        zones = {str(getattr(cells[0], "tzinfo", None)) for cells in given}
        if len({cells.dtype.kind for cells in columns}) > 1 or len(zones) > 1:
            columns = [np.array(list(map(text_of, cells)), object) for cells in given]
        cells = columns[0] if len(columns) == 1 else np.concatenate(columns)
        if cells.dtype.kind in "Mm":
            start = np.datetime64(0, "s") if cells.dtype.kind == "M" else np.timedelta64(0, "s")
            seconds = (cells - start) / np.timedelta64(1, "s")
            offsets = zones.isdisjoint(("None", "UTC"))
            parsed = Parsed(seconds, 1.0, cells.dtype.kind == "M", had_offsets=offsets)
        elif (numbers := _plain_numbers(cells)) is None:
            parsed = self._parse_text(cells)
        elif not are_lengths and (dates := self._as_compact_dates(numbers)) is not None:
            parsed = Parsed(dates, 1.0, dated=True)
        else:
            parsed = Parsed(numbers)
        self._require_all(cells, np.isfinite(parsed.values))
        return parsed

    def _as_compact_dates(self, numbers: Floats) -> Floats | None:
        """A recording in seconds can reach eight digits too, so a unit other than days says no.

        Beside a column of durations, the unit may be theirs.
        """
        unit, columns = self.source.options.time_unit, self.listing.time_columns
        is_their_unit = unit is not None and not (columns and columns.duration)
        if is_their_unit and seconds_in(str(unit)) != DAY and numbers[0] < 1e8:
            return None
        return compact_dates(numbers)

    def _parse_text(self, cells: NDArray[Any]) -> Parsed:
        text, asked = cells, self.source.options.date_order
        if cells.dtype.kind != "S":
            text = np.array([_ascii(cell) for cell in cells.tolist()])
        moments = parse_moments(text, year_first=asked == "ymd")
        dated, zoned = moments.dated, ~np.isnan(moments.offset)
        self._require_all(cells, np.isfinite(moments.seconds) & (dated == dated[0]))
        if zoned.any() and not zoned.all():
            row = int(zoned.argmin())
            self.source.doubts.append(
                f"only some times have a zone, so the others were taken to be in UTC, such as "
                f"{text_of(cells[row])!r} in {self._place(row)[1]}; give a zone to all or to none"
            )
        offsets = bool(moments.offset[zoned].any())
        if not dated[0]:
            within_a_day = b":" in text[0] and bool((moments.seconds[~zoned] <= DAY).all())
            return Parsed(moments.seconds, 1.0, are_times_of_day=within_a_day, had_offsets=offsets)
        readings = {
            order: moments.in_order(order)
            for order in ([asked] if asked else moments.possible_orders())
        }
        order = min(readings, key=lambda order: np.isnan(readings[order]).sum())
        self._require_all(cells, np.isfinite(readings[order]))
        for other, seconds in readings.items():
            differs = seconds != readings[order]
            if differs.any() and not np.isnan(seconds).any():
                row = int(differs.argmax())
                one, another = as_dates(np.array([readings[order][row], seconds[row]])).tolist()
                raise self.source.error(
                    f"the date {text_of(cells[row])!r} could be {one} or {another}; "
                    f"say which with --date-order {order} or --date-order {other}"
                )
        outlying = (readings[order] < _USUAL_DATES[0]) | (readings[order] > _USUAL_DATES[1])
        if outlying.any():
            row = int(outlying.argmax())
            self.source.doubts.append(
                f"took {text_of(cells[row])!r} in {self._place(row)[1]} for a real date; "
                f"--missing {text_of(cells[row])!r} says that it stands for none"
            )
        written = order if moments.open_order.any() else asked
        return Parsed(readings[order], 1.0, dated=True, date_order=written, had_offsets=offsets)

    def _place(self, row: int) -> tuple[str, str]:
        """The column and the link of a cell, as a message names them."""
        for column, links, _ in self.parts:
            if row < len(links):
                return column, self.listing.describe(int(links[row]))
            row -= len(links)
        raise IndexError(row)

    def _require_all(self, cells: NDArray[Any], readable: NDArray[np.bool_]) -> None:
        if readable.all():
            return
        row = int(readable.argmin())
        (column, place), cell, first = self._place(row), text_of(cells[row]), text_of(cells[0])
        if cell in MISSING:
            raise self.source.error(
                f"{place} has no time in {column!r}; --missing {cell!r} skips such rows"
            )
        if _RANGE.fullmatch(cell):
            problem = "looks like a start and an end; give them a column each, and see --time-step"
        elif self.source.options.date_order is not None:
            problem = f"cannot be read with --date-order {self.source.options.date_order}"
        elif not np.isnan(as_number(first)):
            problem = "is not a plain number"
        elif row == 0:
            problem = "is neither a number nor a date such as 2020-03-01 09:30; see --time-column"
        else:
            problem = f"cannot be read in the same way as the first, {first[:40]!r}"
        raise self.source.error(f"{place} has the time {cell[:40]!r}, which {problem}")


def blanks(cells: NDArray[Any], words: Collection[str]) -> NDArray[np.bool_]:
    """Which cells are one of the `words`, or are missing values."""
    if cells.dtype.kind == "S":
        return np.isin(cells, [word.encode() for word in words])
    if cells.dtype.kind in "OU":
        return np.fromiter((text_of(cell) in words for cell in cells.tolist()), bool, len(cells))
    gaps = np.asarray(np.isnan(cells))
    return gaps if cells.dtype.kind in "Mm" else gaps | np.isin(cells, list(map(as_number, words)))


def is_date(cell: str) -> bool:
    return bool(parse_moments(np.array([_ascii(cell)])).dated[0])


def text_of(cell: object) -> str:
    """Blank for the missing values of Python, NumPy and pandas."""
    if isinstance(cell, bytes):
        return cell.decode(errors="replace")
    text = str(cell).strip()
    return "" if not isinstance(cell, str) and text in ("None", "nan", "NaT", "<NA>") else text


def _typed(cells: NDArray[Any]) -> NDArray[Any]:
    """Python's and pandas' dates and durations as NumPy's, in UTC."""
    if cells.dtype.kind != "O" or isinstance(cells[0], str | int | float):
        return cells
    import pandas as pd

    kind = pd.api.types.infer_dtype(cells, skipna=True)
    with contextlib.suppress(ValueError, OverflowError):  # then they are read as text
        if kind in ("timedelta", "timedelta64"):
            return np.asarray(pd.to_timedelta(cells))
        zones_agree = len({getattr(cell, "tzinfo", None) is None for cell in cells}) == 1
        if kind in ("datetime", "datetime64", "date") and zones_agree:
            return np.asarray(pd.to_datetime(cells, utc=True).tz_localize(None))
    return cells


def _plain_numbers(cells: NDArray[Any]) -> Floats | None:
    """None unless the first cell is a number. Any other cell that is not one gives NaN."""
    if np.isnan(as_number(text_of(cells[0]))):
        return None
    if cells.dtype.kind != "S":
        return as_numbers(cells)
    if not (np.ascontiguousarray(cells).view(np.uint8) == ord("_")).any():  # Python reads 1_0
        with contextlib.suppress(ValueError):
            return cells.astype(float)
    return np.fromiter((as_number(text_of(cell)) for cell in cells), float, len(cells))


def _ascii(cell: object) -> bytes:
    """Some programs put a narrow space before AM."""
    return " ".join(str(cell).split())[:_LONGEST_DATE].encode("ascii", "replace")

"""Finds when each listed contact starts and ends, and turns that into numbers."""

import re
import shlex
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from siree.core.attributes import as_array, column_named
from siree.core.contacts import Contacts, seconds_in
from siree.core.errors import counted
from siree.core.pairs import Floats, Indices
from siree.files.dates import DAY
from siree.files.listing import Listing, TimeColumns
from siree.files.tables.cells.values import MISSING, missing_words
from siree.files.tables.columns.names import names_end
from siree.files.text.contents import NUMBER, Source, some_of
from siree.files.time_cells import Parsed, TimeCells, blanks, is_date, text_of

_TIME_NAMES = ("time", "timestamp", "datetime", "t", "ts", "date", "start", "onset", "day")
DAY_NAME = re.compile(r"(.*[ _])?(date|day|datum|fecha)", re.I)
_CLOCK_NAME = re.compile(r"(.*[ _])?(time|hour|clock|uhrzeit|zeit|heure|hora)", re.I)
ASK_FOR_END = (
    "--time-step needs to know how long each row lasts: give --end-column or --duration-column"
)
_UNNAMED = re.compile(r"(column )?\d+")
_NEW_DAY = 3 * 3600  # seconds by which the clock of a sorted list falls back each morning


class Times(NamedTuple):
    """For each link of a listing, with NaN for those that are no contact."""

    starts: Floats
    ends: Floats | None  # if the contacts last
    clock: Contacts  # none yet, but their unit of time and how their dates were written
    columns: TimeColumns  # that they came from

    def of(self, links: Indices) -> "Times":
        ends = None if self.ends is None else self.ends[links]
        return self._replace(starts=self.starts[links], ends=ends)


def time_among(names: Iterable[str]) -> str | None:
    """The attribute with the usual name of a time."""
    names = list(names)
    return next(filter(None, (column_named(names, usual) for usual in _TIME_NAMES)), None)


def with_time_columns(source: Source, listing: Listing) -> Listing:
    """For a graph or a list, whose attributes go by their names. A table's reader has chosen."""
    options, names = source.options, list(listing.link_values)
    if options.place_column is not None:
        raise source.error("--place-column needs a table of stays, in a file or a data frame")

    def find(flag: str, wanted: object) -> tuple[str, ...]:
        if wanted is None:
            return ()
        parts = [wanted] if column_named(names, wanted) else str(wanted).split("+")
        found = tuple(filter(None, (column_named(names, part) for part in parts)))
        if not found and listing.time and str(wanted).isdigit():  # the only one beside the ends
            return (listing.time,)
        if len(found) < len(parts):
            raise source.error(
                f"the edges have no {wanted!r} for {flag}; they have {some_of(names)}"
            )
        return found

    start, end, duration = (find(*option) for option in options.time_options.items())
    free = [x for x in names if x not in (*start, *end, *duration, listing.weight)]
    unnamed = [x for x in free if _UNNAMED.fullmatch(str(x))]
    needs_end = options.time_step is not None and not (end or duration)
    unnamed = unnamed if len(unnamed) == (not start) + needs_end else []
    if not start:
        if not (time := listing.time or time_among(free) or next(iter(unnamed), None)):
            choice = f"; --time-column can name one of {some_of(names)}" if names else ""
            raise source.error(f"--timed needs a time for each contact, and found none{choice}")
        start = (time,)
    if needs_end and column_named(free, "duration"):
        duration = find("--duration-column", "duration")
    elif needs_end:
        end = tuple(x for x in free if names_end(str(x))) or tuple(unnamed[-1:])
        if len(end) != 1:
            raise source.error(ASK_FOR_END)
    columns = TimeColumns(start, end, duration)
    return replace(
        listing,
        time=start[0],
        time_columns=columns,
        weight=None if listing.weight in columns.names else listing.weight,
        unused=[x for x in free if _UNNAMED.fullmatch(str(x)) or _says_how_long(str(x))],
    )


def _says_how_long(name: str) -> bool:
    return names_end(name) or name.lower() == "duration"


def link_times(source: Source, listing: Listing) -> Times:
    """A self-loop's time is never looked at."""
    assert listing.time_columns is not None
    is_contact = (listing.links[:, 0] != listing.links[:, 1]) | (listing.places is not None)
    if not is_contact.any():
        raise source.error("it lists no contact between two different nodes")
    return _TimeReader(source, listing, np.flatnonzero(is_contact)).read(listing.time_columns)


@dataclass
class _TimeReader:
    source: Source
    listing: Listing
    links: Indices  # those that are contacts
    cells: dict[str, NDArray[Any]] = field(default_factory=dict)  # of the columns read so far

    def read(self, columns: TimeColumns) -> Times:
        if max(len(columns.start), len(columns.end)) > 2 or len(columns.duration) > 1:
            raise self.source.error("among times, + only joins a date to its time of day")
        self._skip_undated(columns.start)
        columns = self._with_other_half(columns)
        self._skip_undated(columns.start[1:])
        parts = [(columns.start, self.links)]
        with_end = self._having(columns.end or columns.duration)
        if columns.end:
            parts.append((columns.end, with_end))
        moments = self._moments(parts)
        unit = self._unit(moments, columns)
        starts, ends = self._by_link(self.links, moments.values[: len(self.links)]), None
        if columns.end:
            ends = self._by_link(with_end, moments.values[len(self.links) :])
        elif columns.duration:
            lengths = self._lengths(columns.duration[0], with_end, moments, unit)
            ends = starts + self._by_link(with_end, lengths)
        if ends is not None:
            self._complete(starts, ends)
        if moments.are_times_of_day:
            self._question_overnight(starts[self.links])
        clock = Contacts(
            time=np.empty(0),
            edge=np.empty(0, np.int64),
            seconds_per_unit=unit,
            dated=moments.dated,
            date_order=moments.date_order,
            had_offsets=moments.had_offsets,
        )
        return Times(starts, ends, clock, columns)

    def _skip_undated(self, columns: Sequence[str]) -> None:
        """As --missing asks. A number is a time all the same, though -1 may stand for no node."""
        missing = self.source.options.missing
        words = [x for x in missing_words(missing) if not NUMBER.fullmatch(x)]
        if missing is None or not (undated := self._lacking(columns, words)).any():
            return
        if undated.all():
            raise self.source.error(f"no row has a time in {columns[0]!r}")
        first = self.listing.describe(int(self.links[undated.argmax()]))
        self.source.notes.append(
            f"skipped {counted(int(undated.sum()), 'row')} with no time, from {first} on"
        )
        self.links = self.links[~undated]

    def _having(self, columns: Sequence[str]) -> Indices:
        """The contacts that have a value in all of these columns."""
        words = MISSING | missing_words(self.source.options.missing)
        return self.links[~self._lacking(columns, words)]

    def _lacking(self, columns: Sequence[str], words: Collection[str]) -> NDArray[np.bool_]:
        """Which contacts have one of the `words` in any of these columns."""
        lacking = np.zeros(len(self.links), bool)
        for column in columns:
            lacking |= blanks(self._cells(column)[self.links], words)
        return lacking

    def _with_other_half(self, columns: TimeColumns) -> TimeColumns:
        """A day and a time of day may have a column each, and an end may share the start's day."""
        start, end = columns.start, columns.end
        if len(start) == 1:
            start = self._day_and_clock(start[0], columns.names) or start
        if len(start) == 2 and len(end) == 1 and self._is_clock(end[0]):
            end = (self._day_column(end[0], (*start, *columns.names)) or start[0], *end)
        start, end = (tuple(sorted(part, key=self._is_clock)) for part in (start, end))
        if re.fullmatch(r"[ap]\.?m\.?", self._first_cell(_beside(start[-1], 1)), re.I):
            raise self.source.error(
                "AM and PM have a column of their own; put quotes around each time"
            )
        return columns._replace(start=start, end=end)

    def _day_and_clock(self, column: str, taken: Sequence[str]) -> tuple[str, str] | None:
        clock: str | None
        if self._is_clock(column):
            day, clock = self._day_column(column, taken), column
        else:
            day, clock = column, self._only_other(_CLOCK_NAME, taken) or _beside(column, 1)
        if day is None or clock is None or {day, clock} <= set(taken) or not self._is_clock(clock):
            return None
        probe = replace(self, source=replace(self.source, doubts=[]))  # they are parsed again later
        days, clocks = (probe._parse([(x, self._having([x]))]) for x in (day, clock))
        if not (days.are_whole_days and (days.seconds_per_unit or DAY_NAME.fullmatch(str(day)))):
            return None
        if clocks.are_times_of_day:
            return day, clock
        self.source.doubts.append(
            f"did not join {clock!r} to {day!r}, since it goes beyond 24:00; "
            f"--time-column {option_for([day, clock])} joins them"
        )
        return None

    def _day_column(self, clock: str, taken: Sequence[str]) -> str | None:
        """Without a header, a space cuts "2020-03-01 09:30" into two columns."""
        before = _beside(clock, -1)
        return before if is_date(self._first_cell(before)) else self._only_other(DAY_NAME, taken)

    def _only_other(self, pattern: re.Pattern[str], taken: Sequence[str]) -> str | None:
        names = [
            x for x in self.listing.link_values if x not in taken and pattern.fullmatch(str(x))
        ]
        return names[0] if len(names) == 1 else None

    def _is_clock(self, column: str) -> bool:
        return bool(re.match(r"\d\d?:\d\d", self._first_cell(column)))

    def _first_cell(self, column: str | None) -> str:
        """Of those that are not blank."""
        if column is None or column not in self.listing.link_values:
            return ""
        cells = self._cells(column)
        return next((x for k in self.links[:1000] if (x := text_of(cells[k])) not in MISSING), "")

    def _moments(self, parts: list[tuple[tuple[str, ...], Indices]]) -> Parsed:
        """The starts and then the ends, read as one, so that their dates are in the same order."""
        moments = self._parse([(columns[0], links) for columns, links in parts])
        if all(len(columns) == 1 for columns, _ in parts):
            return moments
        clocks = self._parse([(x[1], links) for x, links in parts if len(x) == 2])
        has_clock = np.concatenate([np.full(len(links), len(x) == 2) for x, links in parts])
        days = moments._replace(values=moments.values[has_clock])
        if not days.are_whole_days or clocks.dated or not clocks.seconds_per_unit:
            joined = some_of(dict.fromkeys(x for columns, _ in parts for x in columns), " and ")
            raise self.source.error(f"+ joins a day to a time such as 09:30, unlike {joined}")
        seconds = moments.values * (1 if moments.seconds_per_unit else DAY)
        seconds[has_clock] += clocks.values
        return moments._replace(
            values=seconds, seconds_per_unit=1.0, had_offsets=clocks.had_offsets
        )

    def _unit(self, moments: Parsed, columns: TimeColumns) -> float | None:
        """The seconds in a unit of the times."""
        given, time = self.source.options.time_unit, columns.start[0]
        if self.source.options.date_order is not None and not moments.dated:
            raise self.source.error(f"--date-order is for dates, and {time!r} holds none")
        if given is None or (moments.seconds_per_unit and columns.duration):
            return moments.seconds_per_unit
        if moments.seconds_per_unit and seconds_in(given) != 1:
            raise self.source.error(
                f"--time-unit {given} is for plain numbers, but {time!r} holds "
                f"{'dates' if moments.dated else 'times with their own units'}; leave it out"
            )
        return seconds_in(given)

    def _lengths(self, column: str, links: Indices, starts: Parsed, unit: float | None) -> Floats:
        """In the unit of the starts. --time-unit is that of whichever are plain numbers."""
        lengths = self._parse([(column, links)], are_lengths=True)
        if lengths.dated:
            raise self.source.error(f"{column!r} holds dates; see --end-column")
        if not (lengths.seconds_per_unit or starts.seconds_per_unit):
            return lengths.values
        given = self.source.options.time_unit
        own = lengths.seconds_per_unit or (given and seconds_in(given))
        if not (own and unit):
            numbers = "the times" if own else f"the numbers in {column!r}"
            raise self.source.error(f"say what {numbers} count, as with --time-unit min")
        return lengths.values * own / unit

    def _complete(self, starts: Floats, ends: Floats) -> None:
        """A missing end becomes the latest time."""
        if (backwards := ends < starts).any():
            place = self.listing.describe(int(backwards.argmax()))
            raise self.source.error(
                f"{place} ends before it starts; if the row is right, see "
                "--time-column, --end-column and --duration-column"
            )
        if (open_ended := np.isnan(ends) & ~np.isnan(starts)).any():
            said = self.source.doubts if np.isnan(ends).all() else self.source.notes
            ends[open_ended] = np.nanmax(np.fmax(starts, ends))
            rows = counted(int(open_ended.sum()), "row")
            said.append(f"took the latest time for the end of {rows} without one")

    def _question_overnight(self, starts: Floats) -> None:
        steps = np.diff(starts)
        if (steps < 0).any() and steps[steps < 0].max() < -_NEW_DAY:
            self.source.doubts.append(
                "the times have no date and were put on one day, but they seem to start again "
                "overnight; if they do, add a column called day or date"
            )

    def _parse(self, parts: list[tuple[str, Indices]], *, are_lengths: bool = False) -> Parsed:
        cells = [(column, links, self._cells(column)[links]) for column, links in parts]
        return TimeCells(self.source, self.listing, cells).parse(are_lengths=are_lengths)

    def _cells(self, column: str) -> NDArray[Any]:
        if column not in self.cells:
            listed = self.listing.time_cells
            self.cells[column] = as_array(
                (listed if column in listed else self.listing.link_values)[column]
            )
        return self.cells[column]

    def _by_link(self, links: Indices, values: Floats) -> Floats:
        if len(links) == len(self.listing.links):
            return values
        spread = np.full(len(self.listing.links), np.nan)
        spread[links] = values
        return spread


def option_for(columns: Sequence[str]) -> str:
    """How a user would name these columns as one."""
    return shlex.quote("+".join(str(name).removeprefix("column ") for name in columns))


def _beside(column: str, step: int) -> str | None:
    """The neighbour of an unnamed column."""
    unnamed = re.fullmatch(r"column (\d+)", str(column))
    return f"column {int(unnamed[1]) + step}" if unnamed else None

"""Reads a model's start as the contacts' own times were read, and keeps its times within limits.

This is for new questions only. A stored result opens without it.
"""

from contextlib import suppress
from datetime import UTC, datetime, timedelta
from numbers import Integral

import numpy as np

from siree.core.contacts import Contacts
from siree.core.errors import InputError, warn
from siree.core.model import Model
from siree.core.times import GivenMoment, length_of, parse_moment, show_length, time_of
from siree.files.dates import Moments, compact_dates, parse_moments

# Times have 16 digits. Within this ratio, 7 of them are left to keep the events in order.
_LONGEST_RATIO = 1e9
_FURTHEST_YEARS = 1_000
_YEAR = 365.25 * 86_400


def require_moment(start: str) -> None:
    """Refuse text that no list of contacts could give a meaning."""
    if np.isnan(_parsed(start).seconds[0]):
        parse_moment("the start", start)


def start_on_clock(start: GivenMoment, contacts: Contacts) -> GivenMoment:
    """A start in any spelling that a file may have, in a form that needs no file to be read."""
    if isinstance(start, str | Integral):
        with suppress(OverflowError):  # a year beyond Python's is refused below
            read = _in_files_spelling(str(start).strip(), contacts)
            start = start if read is None else read
    moment = parse_moment("the start", start)
    if isinstance(moment, datetime) and moment.tzinfo is None and contacts.had_offsets:
        warn(
            f"the start, {moment}, has no zone and is taken as UTC, but the contacts' times have "
            f"offsets; give its own, as in {moment}+01:00, or Z for UTC"
        )
    return start


def require_within_limits(model: Model, contacts: Contacts) -> None:
    """Refuse a time so long that adding it would round away the short ones."""
    if model.infectious_period is None or not len(contacts):
        return  # these are refused with a better reason later
    first, last = contacts.time[[0, -1]].tolist()
    period = length_of("repeat every", model.repeat_every or 0, contacts)
    short = {
        "the infectious period": length_of(
            "the infectious period", model.infectious_period, contacts
        )
    }
    if period:
        short["the recording"] = last - first or period
    long = {
        "the latent period": length_of("the latent period", model.latent_period or 0, contacts),
        "repeat every": period,
    }
    if model.start is not None:
        start = time_of("the start", model.start, contacts)
        away = long["the time between the start and the recording"] = max(
            first - start, start - last
        )
        if contacts.dated and away > _FURTHEST_YEARS * _YEAR:
            near = f"within {_FURTHEST_YEARS:,} years of the contacts"
            raise InputError(f"the start, {model.start}, must be {near}")
    shortest = min(short, key=short.__getitem__)
    for name, length in long.items():
        if length > _LONGEST_RATIO * short[shortest]:
            raise InputError(
                f"{name} is {show_length(length, contacts)}, and may be at most "
                f"{_LONGEST_RATIO:,.0f} times as long as {shortest}, which is "
                f"{show_length(short[shortest], contacts)}"
            )


def _in_files_spelling(text: str, contacts: Contacts) -> datetime | timedelta | None:
    """None if the text needs no help, or cannot be read in this way either."""
    with suppress(InputError):
        if isinstance(parse_moment("the start", text), datetime) or not contacts.dated:
            return None
    moments = _parsed(text, contacts.date_order)
    if contacts.dated and text.isdecimal():
        seconds = compact_dates(np.array([float(text)]))
    elif not moments.dated[0]:
        seconds = None if contacts.dated else moments.seconds
    elif not contacts.dated or (moments.open_order[0] and contacts.date_order is None):
        seconds = None
    else:
        seconds = moments.in_order(contacts.date_order or "ymd")
    if seconds is None or np.isnan(seconds[0]):
        return None
    elapsed = timedelta(seconds=seconds[0])
    if not contacts.dated:
        return elapsed
    return datetime(1970, 1, 1, tzinfo=None if np.isnan(moments.offset[0]) else UTC) + elapsed


def _parsed(text: str, order: str | None = None) -> Moments:
    cells = np.array([" ".join(text.split()).encode("ascii", "replace")])
    return parse_moments(cells, year_first=order == "ymd")

"""Durations and moments as a user gives them, turned into the time unit of a contact list."""

import math
import re
from datetime import UTC, date, datetime, timedelta
from numbers import Real
from typing import NamedTuple, TypeAlias

import numpy as np

from siree.core.contacts import Contacts, seconds_in
from siree.core.errors import InputError

GivenDuration: TypeAlias = float | str | timedelta | np.timedelta64
GivenMoment: TypeAlias = GivenDuration | date | np.datetime64

_SHOWN_UNITS = {"days": "d", "hours": "h", "minutes": "min", "seconds": "s"}
_WITH_UNIT = re.compile(r"\s*(.*?)\s*([a-z]*)\s*")


class Duration(NamedTuple):
    amount: float
    in_seconds: bool  # or else it is a bare number, in the network's own unit


def parse_duration(name: str, given: object, *, zero_allowed: bool = False) -> Duration:
    duration = _as_duration(given)
    if duration is None:
        raise InputError(
            f"{name} must be a number, or a duration such as 90s, 20min, 36h or 3d, not {given!r}"
        )
    if duration.amount < 0 or (duration.amount == 0 and not zero_allowed):
        allowed = "0 or more" if zero_allowed else "above 0"
        raise InputError(f"{name} must be {allowed}, not {given}")
    return duration


def parse_moment(name: str, given: object) -> Duration | datetime:
    """A date, or else the time since 0 on the clock of the contacts."""
    moment = _as_duration(given) or _as_date(given)
    if moment is None:
        raise InputError(
            f"{name} must be a time of the contacts, as a number or as a date such as "
            f"2024-03-01 08:00, not {given!r}"
        )
    return moment


def length_of(name: str, given: object, contacts: Contacts) -> float:
    """A duration in the unit of the contacts' times."""
    duration = parse_duration(name, given, zero_allowed=True)
    if contacts.dated and not duration.in_seconds and duration.amount:
        raise InputError(f"the times are dates, so {name} needs a unit, as in {given}d or {given}h")
    return _in_own_unit(name, given, duration, contacts)


def time_of(name: str, given: object, contacts: Contacts) -> float:
    """A moment on the clock of the contacts. A date with no time zone is in UTC."""
    moment = parse_moment(name, given)
    if isinstance(moment, datetime) != contacts.dated:
        kind = "date" if contacts.dated else "number"
        example = show_time(contacts.time[0], contacts)
        raise InputError(
            f"the times are {kind}s, so {name} must be a {kind} such as {example}, not {given}"
        )
    if isinstance(moment, datetime):
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    return _in_own_unit(name, given, moment, contacts)


def show_time(time: float, contacts: Contacts) -> str:
    if contacts.dated:
        return str(np.datetime64(round(time), "s")).replace("T", " ")  # of any year
    return f"{time:.15g}"


def show_length(length: float, contacts: Contacts) -> str:
    name, unit = unit_for(length, contacts)
    return f"{length / unit:.6g}{_SHOWN_UNITS.get(name, '')}"


def unit_for(length: float, contacts: Contacts) -> tuple[str, float]:
    """The largest unit that fits in a length of time: its name, and its own length.

    It is the contacts' own, named "time", if theirs is unknown.
    """
    if contacts.seconds_per_unit is None:
        return "time", 1.0
    seconds = length * contacts.seconds_per_unit
    name = next((name for name in _SHOWN_UNITS if seconds >= seconds_in(name)), "seconds")
    return name, seconds_in(name) / contacts.seconds_per_unit


def _in_own_unit(name: str, given: object, duration: Duration, contacts: Contacts) -> float:
    if not duration.in_seconds:
        return duration.amount
    if contacts.seconds_per_unit is None:
        raise InputError(
            f"{name} is {given}, but the unit of the contacts' times is unknown: give "
            "--time-unit (`time_unit=`), or a bare number in the same unit as the times"
        )
    return duration.amount / contacts.seconds_per_unit


def _as_duration(given: object) -> Duration | None:
    try:
        if isinstance(given, np.timedelta64):
            duration = Duration(float(given / np.timedelta64(1, "s")), True)
        elif isinstance(given, timedelta):
            duration = Duration(given.total_seconds(), True)
        elif isinstance(given, str) and (match := _WITH_UNIT.fullmatch(given.lower())):
            number, unit = match.groups()
            duration = Duration(float(number) * (seconds_in(unit) if unit else 1), bool(unit))
        elif isinstance(given, Real) and not isinstance(given, bool):
            duration = Duration(float(given), False)
        else:
            return None
    except (OverflowError, TypeError, ValueError):
        return None
    return duration if math.isfinite(duration.amount) else None


def _as_date(given: object) -> datetime | None:
    if not isinstance(given, str | date | np.datetime64):
        return None
    try:
        return datetime.fromisoformat(str(given).strip())
    except ValueError:
        return None

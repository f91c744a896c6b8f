"""The contacts of a timed network: when each of its edges was in use."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from siree.core.errors import InputError

_UNITS = {
    0.001: ("ms", "msec", "millisecond", "milliseconds"),
    1.0: ("s", "sec", "secs", "second", "seconds"),
    60.0: ("min", "mins", "minute", "minutes"),
    3600.0: ("h", "hr", "hrs", "hour", "hours"),
    86_400.0: ("d", "day", "days"),
    604_800.0: ("w", "wk", "wks", "week", "weeks"),
}
_SECONDS = {spelling: seconds for seconds, spellings in _UNITS.items() for spelling in spellings}


def seconds_in(unit: str) -> float:
    """The length of a unit of time, such as "min" or "days"."""
    if not is_unit(unit):
        usual = ", ".join(spellings[0] for spellings in _UNITS.values())
        raise InputError(f"the unit of time must be one of {usual}, not {unit!r}")
    return _SECONDS[unit.strip().lower()]


def unit_of(seconds: float) -> str:
    """The reverse of `seconds_in`."""
    return _UNITS[seconds][0]


def is_unit(word: object) -> bool:
    return isinstance(word, str) and word.strip().lower() in _SECONDS


@dataclass(frozen=True, eq=False)
class Contacts:
    """One entry for each contact, in time order."""

    time: NDArray[np.float64]
    edge: NDArray[np.int64]  # its row in the network's `pairs`
    weights: NDArray[np.float64] | None = None  # its own count or probability, by the weighting
    seconds_per_unit: float | None = None  # None if the unit of time is unknown
    dated: bool = False  # the times were dates, and are now seconds since 1970
    row: NDArray[np.int64] | None = None  # where it was listed, to find its other attributes
    date_order: str | None = None  # such as "dmy", if the dates were written as 03/04/2024
    had_offsets: bool = False  # from UTC, which have been taken off the times

    def __len__(self) -> int:
        return len(self.time)

    def on_edges(self, kept: NDArray[np.bool_]) -> "Contacts":
        """For the network that has only the `kept` rows of `pairs`."""
        stays = kept[self.edge]
        return replace(
            self,
            time=self.time[stays],
            edge=(np.cumsum(kept) - 1)[self.edge[stays]],
            weights=None if self.weights is None else self.weights[stays],
            row=None if self.row is None else self.row[stays],
        )

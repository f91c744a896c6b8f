"""Contacts that last: stays become the contacts of those who overlap, and a contact its steps."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from siree.core.errors import counted
from siree.core.pairs import Floats, Indices
from siree.core.times import length_of, show_length, unit_for
from siree.files import limits
from siree.files.listing import Listing
from siree.files.text.contents import Source
from siree.files.times import Times


def overlaps(source: Source, listing: Listing, times: Times) -> tuple[Listing, Times]:
    """From a listing of stays, a link for each two in one place, for as long as they overlap."""
    assert listing.places is not None and times.ends is not None
    stays = np.flatnonzero(times.starts < times.ends)
    stays = stays[np.lexsort((times.starts[stays], listing.places[stays]))]
    place, start, end = listing.places[stays], times.starts[stays], times.ends[stays]
    # Complex numbers sort by their real part, and then by their imaginary part.
    first_after = np.searchsorted(place + 1j * start, place + 1j * end)
    partners = first_after - np.arange(1, len(stays) + 1)  # the later stays that start during it
    if (total := int(partners.sum())) > limits.MAX_CONTACTS:
        raise source.error(
            f"{total:,} pairs of stays overlap, above the limit of "
            f"{limits.MAX_CONTACTS:,} contacts at any time step; use smaller places, or fewer days"
        )
    earlier = np.arange(len(stays)).repeat(partners)
    later = earlier + 1 + _count_within(partners)
    person = listing.links[stays, 0]
    apart = person[earlier] != person[later]
    earlier, later = earlier[apart], later[apart]
    if not len(earlier):
        raise source.error("no two people are ever in one place at the same time")
    if (brief := times.starts == times.ends).any():
        source.doubts.append(
            f"made no contact from {counted(int(brief.sum()), 'stay')} of no length, such as "
            f"{listing.describe(int(brief.argmax()))}; give each a later end if it should count"
        )
    links = np.column_stack([person[earlier], person[later]])
    return (
        replace(listing, links=links, link_values={}, lines=None, places=None),
        times._replace(starts=start[later], ends=np.minimum(end[earlier], end[later])),
    )


class Steps(NamedTuple):
    length: float  # in the unit of the times
    counts: Indices  # how many contacts each link makes

    def after(self, starts: Floats) -> tuple[Floats, Indices]:
        """The time of each contact, and the link that makes it."""
        time = self.length * _count_within(self.counts) + starts.repeat(self.counts)
        return time, np.arange(len(starts)).repeat(self.counts)


def count_steps(source: Source, times: Times) -> Steps:
    """Too many contacts are refused before any is made."""
    step = length_of("--time-step", source.options.time_step, times.clock)
    steps = _steps(times, step)
    if (total := steps.sum()) <= limits.MAX_CONTACTS:
        return Steps(step, steps.astype(np.int64))
    remedy = "no step would fit, so use fewer rows"
    if len(steps) <= limits.MAX_CONTACTS:
        while _steps(times, step).sum() > limits.MAX_CONTACTS:
            _, unit = unit_for(2 * step, times.clock)
            step = unit * np.ceil(2 * step / unit) if 2 * step >= unit else 2 * step
        remedy = f"--time-step {show_length(step, times.clock)} would fit"
    raise source.error(
        f"its rows would make {total:,.0f} contacts, above the limit of "
        f"{limits.MAX_CONTACTS:,}; {remedy}"
    )


def _steps(times: Times, step: float) -> Floats:
    """From the start, up to but not including the end, and at least one."""
    assert times.ends is not None
    rounding = 4 * np.spacing(np.maximum(np.abs(times.starts), np.abs(times.ends)))
    with np.errstate(over="ignore"):
        return np.maximum(np.ceil((times.ends - times.starts - rounding) / step), 1)


def _count_within(sizes: Indices) -> Indices:
    """0, 1, 2 and so on, anew for each of the groups that have these `sizes`."""
    return np.arange(sizes.sum()) - (np.cumsum(sizes) - sizes).repeat(sizes)

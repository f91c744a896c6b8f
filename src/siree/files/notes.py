"""Tells the user what was read, what was dropped or left unused, and what may be a mistake."""

from typing import NamedTuple

import numpy as np

from siree.core.contacts import unit_of
from siree.core.errors import counted
from siree.core.network import Network, counted_edges
from siree.core.pairs import Floats
from siree.files.dates import as_dates
from siree.files.links import MatchedLinks, undirected_rows
from siree.files.listing import Listing
from siree.files.options import Options
from siree.files.text.contents import Source, some_of
from siree.files.times import Times, option_for, time_among


class Dropped(NamedTuple):
    loops: int
    duplicates: int  # repeats that were neither added up nor kept as contacts

    def __str__(self) -> str:
        counts = {"self-loop": self.loops, "duplicate edge": self.duplicates}
        return ", ".join(counted(count, noun) for noun, count in counts.items() if count)


def headline(network: Network, listing: Listing, on_weights: str) -> str:
    edges = counted_edges(network)
    facts = [f"read {listing.kind}: {counted(network.number_of_nodes(), 'node')} and {edges}"]
    if (contacts := network.contacts) is not None:
        bounds = contacts.time[[0, -1]]
        first, last = as_dates(bounds).tolist() if contacts.dated else map("{:.15g}".format, bounds)
        if contacts.seconds_per_unit and not contacts.dated:
            last += f" {unit_of(contacts.seconds_per_unit)}"
        columns = " and ".join(map(repr, network.attributes.times))
        facts.append(
            f"{counted(len(contacts), 'contact')} timed by {columns} from {first} to {last}"
        )
    if network.weighting == "cascade":
        facts.append("probabilities of 1 / in-degree")
    return ", ".join(filter(None, [*facts, on_weights]))


def on_repeats(dropped: Dropped, options: Options, links: MatchedLinks) -> list[str]:
    notes = [f"dropped {dropped}"] if any(dropped) else []
    if links.repeats and options.weights == "contacts" and not options.timed:
        notes.append(f"added up the contacts of {counted(links.repeats, 'repeated link')}")
    return notes


def on_direction(listing: Listing, options: Options, links: MatchedLinks) -> list[str]:
    if options.directed:
        two_way = len(undirected_rows(listing))
        return [f"read {counted(two_way, 'undirected edge')} as two arcs each"] if two_way else []
    if listing.one_way is not None and np.any(listing.one_way):
        return ["direction was ignored: --directed uses it"]
    if listing.one_way is None and 0 < links.mutual < len(links.edges):
        return ["some edges are listed in both directions: --directed tells them apart"]
    return []


def on_unused_data(
    network: Network, listing: Listing, options: Options, links: MatchedLinks
) -> list[str]:
    if network.weights is not None:
        return []
    if listing.weight is not None:
        return [f"weights ({listing.weight!r}) were ignored: see --weights probability|contacts"]
    notes = []
    if links.repeats > links.mutual and not (options.weights or options.timed):
        in_order = ", and --timed follows them in time order" if listing.time else ""
        notes.append(f"--weights contacts counts the repeats{in_order}")
    unused = [name for name in listing.possible_weights() if name not in network.attributes.times]
    if unused := [name for name in unused if options.may_be_weight(name)]:
        names = some_of(unused)
        notes.append(f"other data ({names}) was ignored: --weights with --weight-column can use it")
    return notes


def question_sums(source: Source, listing: Listing, links: MatchedLinks, counts: Floats) -> None:
    """For contacts that were added up. `counts` is by key."""
    if links.repeats == links.mutual and links.are_mirrored(counts):
        source.doubts.append(
            "every edge is listed in both directions with the same count, and the two were added "
            "up; --directed counts each direction once"
        )
    if links.repeats and (time := listing.time or time_among(listing.link_values)):
        source.doubts.append(
            f"added up the contacts and ignored their times ({time!r}), so every contact of the "
            "whole recording recurs in every step; --timed follows them in time order"
        )


def question_time_columns(source: Source, listing: Listing, times: Times) -> None:
    """On the columns that were left unused, and on times that are all the same."""
    options, confirm = source.options, listing.ends_option
    if options.time_column is None:
        time = f"--time-column {option_for(times.columns.start)}"
        confirm = f"{confirm} {time}".strip()
        one_moment = times.ends is None and np.nanmin(times.starts) == np.nanmax(times.starts)
        if one_moment and np.isfinite(times.starts).sum() > 1:
            source.doubts.append(f"every contact is at the same time; {time} confirms it")
    used = (*times.columns.names, listing.weight if options.weights else None)
    unused = [name for name in listing.unused if name not in used]
    if unused and confirm:
        lasts = "" if options.time_step else ", and --time-step reads an end or a duration"
        source.doubts.append(f"left {some_of(unused)} unused; {confirm} confirms it{lasts}")


def question_mirrored_times(source: Source, links: MatchedLinks, times: Times) -> None:
    """`times` is by key."""
    if links.are_mirrored(times.starts):
        source.doubts.append(
            "every contact is listed in both directions with the same time, and so counts twice; "
            "--directed counts each direction once"
        )

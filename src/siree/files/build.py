"""The one step from what a reader listed to a simple network, and the notes on what it did."""

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from siree.core.attributes import Attributes
from siree.core.contacts import Contacts
from siree.core.errors import InputError
from siree.core.network import (
    Floats,
    Indices,
    Network,
    counted,
    distinct,
    pair_keys,
    pairs_of,
    spelling,
)
from siree.files.dates import as_dates
from siree.files.listing import Listing
from siree.files.options import Options
from siree.files.times import Times, link_times, time_among, with_time_column
from siree.files.weights import link_weights, settle

_LISTED_WEIGHTS = ("probability", "contacts")  # a cascade works out its own


class Built(NamedTuple):
    network: Network
    loops: int  # that were dropped
    duplicates: int  # that were dropped, and not added up or kept as contacts


def build(listing: Listing, options: Options, name: str) -> Built:
    """Direction, weights and times are used only if `options` say so. `name` is for errors."""
    if not len(listing.labels):
        raise InputError(f"{name}: the network has no nodes")
    listing, node_rows = _merge_spellings(listing)
    if options.timed:
        listing = with_time_column(listing, options, name)
    nodes, directed = len(listing.labels), options.directed
    links, rows = arcs(listing) if directed else (listing.links, None)
    proper = links[:, 0] != links[:, 1]
    ends = links if proper.all() else links[proper]
    keys = pair_keys(ends, nodes, directed)
    edges, mutual = _distinct_edges(keys, ends)
    duplicates = len(keys) - len(edges)

    weights = own_weights = contacts = None
    used, doubts, time_columns = list[str](), list(listing.doubts), tuple[str, ...]()
    if options.timed or options.weights in _LISTED_WEIGHTS:
        origins = np.flatnonzero(proper) if rows is None else rows[proper]  # the link of each key
    if options.weights == "cascade":
        used.append("probabilities of 1 / in-degree")
    if options.weights in _LISTED_WEIGHTS:
        by_link, used, more = link_weights(listing, options, name)
        weights, own_weights = (
            settle(listing, options, name, keys, origins, by_link),
            by_link[origins],
        )
        doubts += more
    if options.timed:
        times = link_times(listing, options, name, origins)
        contacts = _in_time_order(times, np.searchsorted(edges, keys), own_weights, origins)
        used.insert(0, _describe(times))
        time_columns = times.columns
        if mutual == len(edges) > 1 and _is_mirrored(ends, keys, times.values):
            doubts.append(_doubt_doubling("contact", "time", "counted as two"))
    elif options.weights == "contacts" and own_weights is not None:
        if duplicates == mutual == len(edges) > 1 and _is_mirrored(ends, keys, own_weights):
            doubts.append(_doubt_doubling("edge", "count", "added up"))
        if duplicates and (time := listing.time or time_among(listing.link_values)):
            doubts.append(
                f"added up the contacts and ignored their times ({time!r}), so every contact of "
                "the whole recording recurs in every step; --timed follows them in time order"
            )

    loops = int((listing.links[:, 0] == listing.links[:, 1]).sum())
    dropped = 0 if options.timed or options.weights == "contacts" else duplicates
    edge_count = counted(len(edges), "directed edge" if directed else "edge")
    notes = [
        ", ".join([f"read {listing.kind}: {counted(nodes, 'node')} and {edge_count}", *used]),
        *listing.notes,
    ]
    if loops or dropped:
        notes.append(f"dropped {describe_dropped(loops, dropped)}")
    if duplicates and options.weights == "contacts" and not options.timed:
        notes.append(f"added up the contacts of {counted(duplicates, 'repeated link')}")
    notes += _direction_notes(listing, options, partly_mutual=0 < mutual < len(edges))
    notes += _unused_weight_notes(listing, options, time_columns, repeats=duplicates > mutual)

    attributes = Attributes(
        node_values=listing.node_values,
        nodes=node_rows,
        weight=listing.weight,
        times=time_columns,
        end_columns=listing.end_columns,
    )
    if listing.link_values:
        attributes = replace(
            attributes, link_values=listing.link_values, links=links, link_rows=rows
        )
    network = Network(
        listing.labels,
        pairs_of(edges, nodes),
        notes=tuple(notes),
        directed=directed,
        weighting=options.weights,
        weights=weights,
        doubts=tuple(doubts),
        attributes=attributes,
        contacts=contacts,
    )
    return Built(network, loops, dropped)


def _distinct_edges(keys: Indices, ends: Indices) -> tuple[Indices, int]:
    """The distinct keys, and how many of them are listed in both directions."""
    # The last bit tells an undirected edge's two directions apart, so one sort finds both.
    ways = distinct(2 * keys + (ends[:, 0] > ends[:, 1]))
    edges = (ways >> 1)[np.diff(ways >> 1, prepend=-1) > 0]
    return edges, len(ways) - len(edges)


def _in_time_order(times: Times, edge: Indices, weights: Floats | None, row: Indices) -> Contacts:
    is_sorted = (times.values[1:] >= times.values[:-1]).all()
    order = slice(None) if is_sorted else np.argsort(times.values, kind="stable")
    return Contacts(
        times.values[order],
        edge[order],
        None if weights is None else weights[order],
        times.seconds_per_unit,
        times.dated,
        row[order],
    )


def _describe(times: Times) -> str:
    bounds = np.array([times.values.min(), times.values.max()])
    first, last = as_dates(bounds).tolist() if times.dated else (f"{x:.15g}" for x in bounds)
    columns = " and ".join(map(repr, times.columns))
    return f"{counted(len(times.values), 'contact')} timed by {columns} from {first} to {last}"


def _merge_spellings(listing: Listing) -> tuple[Listing, Indices | None]:
    """Of labels that differ only in Unicode composition the first stays. Also gives their rows."""
    labels = listing.labels
    if isinstance(labels, range) or "".join(x for x in labels if isinstance(x, str)).isascii():
        return listing, None
    first: dict[Hashable, int] = {}
    same = np.array([first.setdefault(spelling(label), row) for row, label in enumerate(labels)])
    if len(first) == len(labels):
        return listing, None
    rows, position = np.unique(same, return_inverse=True)
    example = labels[int((same != np.arange(len(same))).argmax())]
    note = (
        f"merged {counted(len(labels) - len(rows), 'label')}, such as {example!r}, "
        "with another Unicode spelling of the same text"
    )
    merged = replace(
        listing,
        labels=[labels[row] for row in rows.tolist()],
        links=position[listing.links],
        notes=[*listing.notes, note],
    )
    return merged, rows


def _two_way(listing: Listing) -> Indices:
    """The links that are declared to be undirected."""
    one_way = True if listing.one_way is None else listing.one_way
    return np.flatnonzero(~np.broadcast_to(one_way, len(listing.links)))


def arcs(listing: Listing) -> tuple[Indices, Indices | None]:
    """The links, then the reverse of each undirected one; and the link that each arc came from."""
    if not len(two_way := _two_way(listing)):
        return listing.links, None
    both = np.concatenate([listing.links, listing.links[two_way, ::-1]])
    return both, np.concatenate([np.arange(len(listing.links)), two_way])


def _is_mirrored(ends: Indices, keys: Indices, values: Floats) -> bool:
    """Whether each link is also listed in reverse, with the same value."""
    forward = ends[:, 0] < ends[:, 1]
    if 2 * forward.sum() != len(forward):
        return False
    # Complex numbers sort by their real part and then their imaginary part.
    one_way, other_way = (np.sort(keys[way] + 1j * values[way]) for way in (forward, ~forward))
    return np.array_equal(one_way, other_way)


def _doubt_doubling(link: str, value: str, outcome: str) -> str:
    return (
        f"every {link} is listed in both directions with the same {value}, and the two were "
        f"{outcome}; --directed counts each direction once"
    )


def describe_dropped(loops: int, duplicates: int) -> str:
    counts = {"self-loop": loops, "duplicate edge": duplicates}
    return ", ".join(counted(count, noun) for noun, count in counts.items() if count)


def _direction_notes(listing: Listing, options: Options, *, partly_mutual: bool) -> list[str]:
    if options.directed:
        two_way = len(_two_way(listing))
        return [f"read {counted(two_way, 'undirected edge')} as two arcs each"] if two_way else []
    if listing.one_way is not None and np.any(listing.one_way):
        return ["direction was ignored: --directed uses it"]
    if listing.one_way is None and partly_mutual:
        return ["some edges are listed in both directions: --directed tells them apart"]
    return []


def _unused_weight_notes(
    listing: Listing, options: Options, times: tuple[str, ...], *, repeats: bool
) -> list[str]:
    if options.weights in _LISTED_WEIGHTS:
        return []
    if listing.weight is not None:
        return [f"weights ({listing.weight!r}) were ignored: see --weights probability|contacts"]
    notes = []
    if repeats and not (options.weights or options.timed):
        in_order = ", and --timed follows them in time order" if listing.time else ""
        notes.append(f"--weights contacts counts the repeats{in_order}")
    unused = [name for name in listing.possible_weights() if name not in times]
    if unused := [name for name in unused if options.may_be_weight(name)]:
        names = ", ".join(map(repr, unused[:5]))
        notes.append(f"other data ({names}) was ignored: --weights with --weight-column can use it")
    return notes

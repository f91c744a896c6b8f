"""The one step from what a reader listed to a simple network, and the notes on what it did."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from siree.core.attributes import Attributes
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
from siree.files.listing import Listing
from siree.files.options import Options
from siree.files.weights import link_weights, settle


def build(listing: Listing, options: Options, name: str) -> Network:
    """Direction and weights are used only if `options` ask for them. `name` is for errors."""
    if not len(listing.labels):
        raise InputError(f"{name}: the network has no nodes")
    listing, node_rows = _merge_spellings(listing)
    nodes, directed = len(listing.labels), options.directed
    links, rows = arcs(listing) if directed else (listing.links, None)
    proper = links[:, 0] != links[:, 1]
    ends = links if proper.all() else links[proper]

    # The last bit tells an undirected edge's two directions apart, so one sort finds all repeats.
    keys = pair_keys(ends, nodes, directed)
    ways = distinct(2 * keys + (ends[:, 0] > ends[:, 1]))
    edges = (ways >> 1)[np.diff(ways >> 1, prepend=-1) > 0]
    mutual, repeats = len(ways) - len(edges), len(keys) - len(ways)

    weights, doubts = None, list(listing.doubts)
    used = ["probabilities of 1 / in-degree"] * (options.weights == "cascade")
    if options.weights in ("probability", "contacts"):
        by_link, used, more = link_weights(listing, options, name)
        origins = np.flatnonzero(proper) if rows is None else rows[proper]
        weights = settle(listing, options, name, keys, origins, by_link)
        doubts += more
        if options.weights == "contacts" and mutual == len(edges) > 1 and not repeats:
            doubts += _doubt_doubling(listing, ends, by_link[origins])

    size = f"{counted(nodes, 'node')} and {counted(len(edges), 'directed ' * directed + 'edge')}"
    notes = [
        ", ".join([f"read {listing.kind}: {size}", *used]),
        *listing.notes,
        *_dropped(listing, options, len(keys) - len(edges)),
        *_direction(listing, options, partly_mutual=0 < mutual < len(edges)),
        *_unused_weights(listing, options, repeats),
    ]
    attributes = Attributes(
        node_values=listing.node_values,
        nodes=node_rows,
        weight=listing.weight,
        end_columns=listing.end_columns,
    )
    if listing.link_values:
        attributes = replace(
            attributes, link_values=listing.link_values, links=links, link_rows=rows
        )
    pairs = pairs_of(edges, nodes)
    return Network(
        listing.labels,
        pairs,
        tuple(notes),
        directed,
        options.weights,
        weights,
        tuple(doubts),
        attributes,
    )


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


def _doubt_doubling(listing: Listing, ends: Indices, counts: Floats) -> list[str]:
    """For a listing with each edge once in each direction."""
    by_edge = counts[np.argsort(pair_keys(ends, len(listing.labels)))]
    doubt = (
        "every edge is listed in both directions with the same count, and the two were added up; "
        "--directed counts each direction once"
    )
    return [doubt] * bool((by_edge[::2] == by_edge[1::2]).all())


def _dropped(listing: Listing, options: Options, duplicates: int) -> list[str]:
    loops = int((listing.links[:, 0] == listing.links[:, 1]).sum())
    added_up = duplicates if options.weights == "contacts" else 0
    counts = {"self-loop": loops, "duplicate edge": duplicates - added_up}
    dropped = ", ".join(counted(count, noun) for noun, count in counts.items() if count)
    summed = f"added up the contacts of {counted(added_up, 'repeated link')}"
    return [f"dropped {dropped}"] * bool(dropped) + [summed] * bool(added_up)


def _direction(listing: Listing, options: Options, *, partly_mutual: bool) -> list[str]:
    if options.directed:
        two_way = len(_two_way(listing))
        return [f"read {counted(two_way, 'undirected edge')} as two arcs each"] * bool(two_way)
    if listing.one_way is not None and np.any(listing.one_way):
        return ["direction was ignored: --directed uses it"]
    hint = "some edges are listed in both directions: --directed tells them apart"
    return [hint] * (listing.one_way is None and partly_mutual)


def _unused_weights(listing: Listing, options: Options, repeats: int) -> list[str]:
    if options.weights in ("probability", "contacts"):
        return []
    if listing.weight is not None:
        return [f"weights ({listing.weight!r}) were ignored: see --weights probability|contacts"]
    names = ", ".join(map(repr, listing.possible_weights()[:5]))
    others = f"other data ({names}) was ignored: --weights with --weight-column can use it"
    hint = "--weights contacts counts the repeats"
    return [hint] * (repeats > 0 and not options.weights) + [others] * bool(names)

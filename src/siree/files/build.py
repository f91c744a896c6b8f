"""The one step from what a reader listed to a simple network."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from siree.core.attributes import Attributes
from siree.core.contacts import Contacts
from siree.core.errors import counted
from siree.core.network import Network, spelling
from siree.core.pairs import Floats, Indices, pairs_of
from siree.files import lasting, notes
from siree.files.links import MatchedLinks
from siree.files.listing import Listing
from siree.files.text.contents import Source
from siree.files.times import Times, link_times, with_time_columns
from siree.files.weights import edge_weights, link_weights


def build(source: Source, listing: Listing) -> tuple[Network, notes.Dropped]:
    """Direction, weights and times are used only if the source's options say so."""
    options = source.options
    if not len(listing.labels):
        raise source.error("the network has no nodes")
    listing, node_rows = _merge_spellings(source, listing)
    listing, times = _with_times(source, listing) if options.timed else (listing, None)
    undated = None if times is None else np.isnan(times.starts)
    links = MatchedLinks.of(listing, directed=options.directed, skipped=undated)
    network = Network(
        listing.labels,
        pairs_of(links.edges, len(listing.labels)),
        directed=options.directed,
        weighting=options.weights,
        attributes=_attributes(listing, links, node_rows),
    )

    by_key, on_weights, steps = None, "", None
    if times is not None:
        times = times.of(links.key_rows)
        steps = None if times.ends is None else lasting.count_steps(source, times)
    if options.weights in ("probability", "contacts"):
        by_link, on_weights = link_weights(source, listing)
        by_key = by_link[links.key_rows]
        weights = edge_weights(source, listing, links, by_key, 1 if steps is None else steps.counts)
        network = replace(network, weights=weights)
        if options.weights == "contacts" and not options.timed:
            notes.question_sums(source, listing, links, by_key)
    if times is not None:
        notes.question_mirrored_times(source, links, times)
        attributes = replace(network.attributes, times=times.columns.names)
        contacts = _contacts(listing, links, times, steps, by_key)
        network = replace(network, contacts=contacts, attributes=attributes)

    keeps_repeats = options.timed or options.weights == "contacts"
    loops = int((listing.links[:, 0] == listing.links[:, 1]).sum())
    dropped = notes.Dropped(loops, 0 if keeps_repeats else links.repeats)
    said = (
        notes.headline(network, listing, on_weights),
        *source.notes,
        *notes.on_repeats(dropped, options, links),
        *notes.on_direction(listing, options, links),
        *notes.on_unused_data(network, listing, options, links),
    )
    return replace(network, notes=said, doubts=tuple(source.doubts)), dropped


def _attributes(listing: Listing, links: MatchedLinks, node_rows: Indices | None) -> Attributes:
    attributes = Attributes(
        node_values=listing.node_values,
        nodes=node_rows,
        weight=listing.weight,
        end_columns=listing.end_columns,
    )
    if not listing.link_values:  # so the links need not stay in memory
        return attributes
    return replace(
        attributes, link_values=listing.link_values, links=links.links, link_rows=links.rows
    )


def _with_times(source: Source, listing: Listing) -> tuple[Listing, Times]:
    if listing.time_columns is None:
        listing = with_time_columns(source, listing)
    times = link_times(source, listing)
    notes.question_time_columns(source, listing, times)
    return (listing, times) if listing.places is None else lasting.overlaps(source, listing, times)


def _contacts(
    listing: Listing,
    links: MatchedLinks,
    times: Times,
    steps: lasting.Steps | None,
    weights: Floats | None,
) -> Contacts:
    """`times`, `steps` and `weights` are by key."""
    time, keys = (times.starts, None) if steps is None else steps.after(times.starts)
    is_sorted = (time[1:] >= time[:-1]).all()
    order = slice(None) if is_sorted else np.argsort(time, kind="stable")
    time, by_time = time[order], order if keys is None else keys[order]
    return replace(
        times.clock,
        time=time,
        edge=links.edge_rows()[by_time],
        weights=None if weights is None else weights[by_time],
        row=links.key_rows[by_time] if listing.link_values else None,
    )


def _merge_spellings(source: Source, listing: Listing) -> tuple[Listing, Indices | None]:
    """Merge labels that differ only in Unicode composition. Also gives the rows that remain."""
    labels = listing.labels
    if isinstance(labels, range) or "".join(x for x in labels if isinstance(x, str)).isascii():
        return listing, None
    first: dict[Hashable, int] = {}
    same = np.array([first.setdefault(spelling(label), row) for row, label in enumerate(labels)])
    if len(first) == len(labels):
        return listing, None
    rows, position = np.unique(same, return_inverse=True)
    example = labels[int((same != np.arange(len(same))).argmax())]
    source.notes.append(
        f"merged {counted(len(labels) - len(rows), 'label')}, such as {example!r}, "
        "with another Unicode spelling of the same text"
    )
    labels = [labels[row] for row in rows.tolist()]
    return replace(listing, labels=labels, links=position[listing.links]), rows

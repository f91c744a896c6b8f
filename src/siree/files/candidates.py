"""Reads the list of edges that may be added to a network."""

import contextlib
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from siree.core.errors import InputError
from siree.core.network import Floats, Indices, Network, position_of, weighting_of_new
from siree.files.build import arcs
from siree.files.listing import Listing
from siree.files.options import Options
from siree.files.read import list_links
from siree.files.weights import link_weights


class Candidates(NamedTuple):
    pairs: Indices  # as listed, so with any loops, repeats and edges that exist
    weights: Floats | None  # counts if the network's weights are contacts, and else probabilities
    notes: list[str]
    doubts: list[str]


def read_candidates(given: Any, network: Network) -> Candidates:
    """From a path, a table or a graph. Their weights count only if the network has some too."""
    weighting = weighting_of_new(network)
    by_text = {str(label): node for node, label in enumerate(network.labels)}
    options = Options(
        directed=network.directed,
        weights=weighting,
        known_labels=by_text,
        keep_zeros=True,
    )
    name, listing = _listed(given, options, network)
    nodes = _locate(name, listing, network, by_text)
    read, notes, doubts = f"read {listing.kind}", list(listing.notes), list(listing.doubts)
    weights = None
    if listing.weight is not None and weighting:
        weights, used, more = link_weights(listing, options, name)
        read, doubts = ", ".join([read, *used]), doubts + more
    elif listing.weight is not None:
        notes.append(f"weights ({listing.weight!r}) were ignored: they count only with --weights")
    links, rows = arcs(listing) if network.directed else (listing.links, None)
    if weights is not None and rows is not None:
        weights = weights[rows]
    return Candidates(nodes[links], weights, [read, *notes], doubts)


def _listed(given: Any, options: Options, network: Network) -> tuple[str, Listing]:
    """The weights are those named as the network's are, if there are any such."""
    if network.weights is not None and (shared := network.attributes.weight) is not None:
        with contextlib.suppress(InputError):  # any other fault is met again below
            name, listing = list_links(given, replace(options, weight_column=shared))
            if listing.weight is not None:
                return name, listing
    return list_links(given, options)


def _locate(name: str, listing: Listing, network: Network, by_text: dict[str, int]) -> Indices:
    """The network's node for each label. A file's "10" also finds a graph's 10."""
    found = [position_of(network, label) for label in listing.labels]
    both = zip(listing.labels, found, strict=True)
    nodes = np.array(
        [by_text.get(str(x), -1) if node is None else node for x, node in both], np.int64
    )
    if (unknown := nodes[listing.links] < 0).any():
        link, end = divmod(int(unknown.argmax()), 2)
        place = "" if listing.lines is None else f", {listing.place} {listing.lines[link]}"
        label = listing.labels[listing.links[link, end]]
        raise InputError(f"{name}{place}: candidate end {label!r} is not a node of the network")
    return nodes

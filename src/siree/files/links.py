"""Matches the links of a listing, which may loop and repeat, to the edges of a simple network."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from siree.core.pairs import Floats, Indices, distinct, pair_keys
from siree.files.listing import Listing

_HASH_FROM = 1_500_000  # keys; a search for fewer is done before pandas has loaded


@dataclass(frozen=True, eq=False)
class MatchedLinks:
    links: Indices  # as listed; with direction, the undirected ones come again in reverse
    rows: Indices | None  # the listed row of each link; None if the same
    proper: NDArray[np.bool_]  # which links are neither self-loops nor skipped
    keys: Indices  # of the proper links
    edges: Indices  # the distinct keys
    mutual: int  # how many undirected edges are listed in both directions

    @classmethod
    def of(
        cls, listing: Listing, *, directed: bool, skipped: NDArray[np.bool_] | None = None
    ) -> "MatchedLinks":
        links, rows = arcs(listing) if directed else (listing.links, None)
        proper = links[:, 0] != links[:, 1]
        if skipped is not None:
            proper &= ~(skipped if rows is None else skipped[rows])
        ends = links if proper.all() else links[proper]
        keys = pair_keys(ends, len(listing.labels), directed)
        # The last bit tells an undirected edge's two directions apart, so one sort finds both.
        ways = distinct(2 * keys + (ends[:, 0] > ends[:, 1]))
        edges = (ways >> 1)[np.diff(ways >> 1, prepend=-1) > 0]
        return cls(links, rows, proper, keys, edges, len(ways) - len(edges))

    @cached_property
    def key_rows(self) -> Indices:
        """The listed row of each key."""
        return np.flatnonzero(self.proper) if self.rows is None else self.rows[self.proper]

    def edge_rows(self) -> Indices:
        """The place of each key among the `edges`."""
        if len(self.keys) < _HASH_FROM:
            return np.searchsorted(self.edges, self.keys)
        import pandas as pd

        return np.asarray(pd.Index(self.edges).get_indexer(self.keys), np.int64)

    @property
    def repeats(self) -> int:
        """How many proper links are not the first of their edge."""
        return len(self.keys) - len(self.edges)

    def are_mirrored(self, values: Floats) -> bool:
        """Whether each link is also listed in reverse, with the same one of `values`, by key."""
        if not self.mutual == len(self.edges) > 1:
            return False
        forward = (self.links[:, 0] < self.links[:, 1])[self.proper]
        if 2 * forward.sum() != len(forward):
            return False
        # Complex numbers sort by their real part, and then by their imaginary part.
        there, back = (np.sort(self.keys[way] + 1j * values[way]) for way in (forward, ~forward))
        return np.array_equal(there, back)


def undirected_rows(listing: Listing) -> Indices:
    """The links that are declared to be undirected."""
    one_way = True if listing.one_way is None else listing.one_way
    return np.flatnonzero(~np.broadcast_to(one_way, len(listing.links)))


def arcs(listing: Listing) -> tuple[Indices, Indices | None]:
    """The links, then the reverse of each undirected one; and the link that each arc came from."""
    if not len(two_way := undirected_rows(listing)):
        return listing.links, None
    both = np.concatenate([listing.links, listing.links[two_way, ::-1]])
    return both, np.concatenate([np.arange(len(listing.links)), two_way])

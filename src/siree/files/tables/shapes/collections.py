"""What KONECT and SNAP declare in the comments above an edge list."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from siree.core.errors import counted
from siree.core.pairs import pair_keys
from siree.files.listing import Listing
from siree.files.options import Options
from siree.files.tables.cells.values import number
from siree.files.text.contents import LEFT, RIGHT, Source, numbered

_KONECT = re.compile(
    r"% *+(sym|asym|bip) ++(\w+) *\n(?:% *+(\d{1,20})(?: ++(\d{1,20}) ++(\d{1,20}))? *\n)?"
)
_SNAP_SIZE = re.compile(r"^#\s*Nodes:\s*(\d{1,20})\s+Edges:\s*(\d{1,20})", re.M)
_DIRECTION = re.compile(r"^[#%][ \t]*(un)?directed\b", re.M | re.I)


class Declared(NamedTuple):
    konect: str | None = None  # its word for the third column, such as "positive" or "dynamic"
    bipartite: bool = False
    one_way: bool | None = None
    rows: int = 0
    sides: tuple[int, int] | None = None

    def settle(self, options: Options, width: int) -> Options:
        """The options, with what the user left open and the file declares."""
        if not self.konect:
            return options
        weight = 3 if width > 2 and self.konect != "dynamic" else "none"
        return replace(
            options,
            columns=options.columns or (1, 2),
            bipartite=self.bipartite if options.bipartite is None else options.bipartite,
            weight_column=weight if options.weight_column is None else options.weight_column,
            # Where weights are ratings or signs, 0 is one of them.
            keep_zeros=options.keep_zeros or "pos" not in self.konect,
        )


def declared_in(source: Source, preamble: str) -> Declared:
    preamble = re.sub(r'[\t,;|"]', " ", preamble)  # a spreadsheet may have saved the file again
    if konect := _KONECT.match(preamble):
        shape, third, rows, left, right = konect.groups()
        sides = (int(left), int(right)) if left else None
        if sides:
            source.limit_nodes(sum(sides) if shape == "bip" else max(sides))
        one_way = None if shape == "bip" else shape == "asym"
        return Declared(third, shape == "bip", one_way, int(rows or 0), sides)
    size, direction = _SNAP_SIZE.search(preamble), _DIRECTION.search(preamble)
    source.limit_nodes(int(size[1]) if size else 0)
    return Declared(
        one_way=not direction[1] if direction else None, rows=int(size[2]) if size else 0
    )


def as_declared(source: Source, declared: Declared, listing: Listing, rows: int) -> Listing:
    if rows < declared.rows and source.options.format is None:
        raise source.error(
            f"truncated: it declares {declared.rows:,} edges but holds {rows:,}; "
            "--format edgelist reads it as it is"
        )
    if declared.one_way is not None:
        listing = replace(listing, one_way=declared.one_way)
    if declared.sides:
        listing = _with_isolated_nodes(listing, declared.sides, bool(source.options.bipartite))
    if declared.konect == "dynamic" and listing.link_values:
        listing = _final_state(source, listing)
    return listing


def _with_isolated_nodes(listing: Listing, sides: tuple[int, int], bipartite: bool) -> Listing:
    """KONECT numbers its nodes from 1, so those in no edge are isolated."""
    left, right = sides
    if len(listing.labels) >= (left + right if bipartite else max(sides)):
        return listing
    names = numbered(left, LEFT) + numbered(right, RIGHT) if bipartite else numbered(max(sides))
    labels = list(dict.fromkeys([*listing.labels, *names]))
    return replace(listing, labels=labels) if len(labels) == len(names) else listing


def _final_state(source: Source, listing: Listing) -> Listing:
    """Each row adds an edge (+1) or removes it (-1), at the time that follows if there is one."""
    change, *times = (
        np.array([number(cell) for cell in column], float)
        if isinstance(column, list)
        else np.asarray(column)
        for column in list(listing.link_values.values())[:2]
    )
    keys = pair_keys(listing.links, len(listing.labels), bool(listing.one_way))
    order = np.lexsort((*times, keys))
    last = np.sort(order[np.diff(keys[order], append=-1) != 0])
    kept = last[~(change[last] < 0)]
    if removed := len(last) - len(kept):
        source.notes.append(f"left out {counted(removed, 'edge')} that the file later removes")
    lines = None if listing.lines is None else listing.lines[kept]
    return replace(listing, links=listing.links[kept], lines=lines, link_values={}, weight=None)

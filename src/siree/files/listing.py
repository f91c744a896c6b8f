"""What a reader found in a file or an object, before it is made a simple network."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siree.core.attributes import Columns, column_named
from siree.core.pairs import Indices
from siree.files.options import Options

_WEIGHT_NAMES = {
    "probability": ("weight", "probability", "prob", "p", "value"),
    "contacts": ("weight", "contacts", "count", "value"),
}


class TimeColumns(NamedTuple):
    """Which of a listing's `link_values` say when. A start or an end may be a day and a time."""

    start: tuple[str, ...]
    end: tuple[str, ...] = ()
    duration: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*self.start, *self.end, *self.duration)))


@dataclass(frozen=True, eq=False, kw_only=True)
class Listing:
    kind: str  # for the note, such as "GraphML" or "an edge list from columns 2 and 3 (ann -- bo)"
    labels: Sequence[Hashable]
    links: Indices  # a row (source, target) for each link as listed, with loops and repeats
    one_way: bool | NDArray[np.bool_] | None = None  # as declared, for all or by link; None if not
    link_values: Columns = field(default_factory=dict)  # weights and other attributes, by name
    node_values: Columns = field(default_factory=dict)
    weight: str | None = None  # which of `link_values` is the weight, heeding --weight-column
    time: str | None = None  # which of them says when, and so is no weight to suggest
    time_columns: TimeColumns | None = None  # under --timed, if the reader chose them
    time_cells: Columns = field(default_factory=dict)  # those unparsed, if read with the ends
    unused: Sequence[str] = ()  # those that --timed names in a warning, unless they say when
    ends_option: str = ""  # the --columns that would confirm a table's ends, if it was not given
    places: Indices | None = None  # if the links are stays, from a person to themselves
    about_nodes: Sequence[str] = ()  # which of them only repeat `node_values`
    default_weight: float | None = None  # what the format takes a missing weight to be
    lines: Indices | None = None  # of each link, for errors
    place: str = "line"  # what `lines` counts
    end_columns: tuple[int, int] | None = None  # of a table, counted from 0

    def possible_weights(self) -> list[str]:
        return [name for name in self.link_values if name not in (self.time, *self.about_nodes)]

    def describe(self, link: int) -> str:
        """A link as a message names it."""
        source, target = (repr(self.labels[end])[:60] for end in self.links[link])
        edge = f"{source} to {target}" if self.places is None else source
        if self.lines is None:
            return f"the edge from {edge}"
        return f"{self.place} {self.lines[link]} ({edge})"


def weight_among(attributes: Iterable[str], options: Options) -> str | None:
    """The attribute that --weight-column names, or else the one with a weight's usual name."""
    names = list(attributes)
    if (asked := options.weight_column) is not None:
        third = "weight" if str(asked) == "3" and "weight" in names else None  # after the two ends
        return column_named(names, asked) or third
    names = [name for name in names if options.may_be_weight(name)]
    usual = _WEIGHT_NAMES.get(options.weights or "", ("weight", "value"))
    return next(filter(None, (column_named(names, name) for name in usual)), None)

"""What a reader found in a file or an object, before it is made a simple network."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.network import Indices

Columns = Mapping[str, Sequence[Any] | NDArray[Any]]  # None or NaN where a value is missing


@dataclass(frozen=True, eq=False, kw_only=True)
class Listing:
    kind: str  # for the note, such as "GraphML" or "an edge list from columns 2 and 3 (ann -- bo)"
    labels: Sequence[Hashable]
    links: Indices  # a row (source, target) for each link as listed, with loops and repeats
    one_way: bool | NDArray[np.bool_] | None = None  # as declared, for all or by link; None: unsaid
    link_values: Columns = field(default_factory=dict)  # weights and other attributes, by name
    node_values: Columns = field(default_factory=dict)
    weight: str | None = None  # which of `link_values` is the weight
    lines: Indices | None = None  # of each link, for errors
    notes: Sequence[str] = ()  # what was assumed or dropped
    doubts: Sequence[str] = ()  # each names the option that settles it

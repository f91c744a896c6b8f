"""What a plan does to a network, in terms that need no knowledge of how it was planned."""

from dataclasses import dataclass, field

import numpy as np

from siree.core.pairs import Indices


def _no_edges() -> Indices:
    return np.empty((0, 2), np.int64)


def _no_nodes() -> Indices:
    return np.empty(0, np.int64)


@dataclass(frozen=True, eq=False, kw_only=True)
class Change:
    new_edges: Indices = field(default_factory=_no_edges)
    removed_edges: Indices = field(default_factory=_no_edges)
    removed_nodes: Indices = field(default_factory=_no_nodes)
    new_seeds: Indices = field(default_factory=_no_nodes)

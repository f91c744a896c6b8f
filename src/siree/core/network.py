"""A simple network: the user's labels, and edges between their positions."""

import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from siree.core.attributes import Attributes
from siree.core.contacts import Contacts
from siree.core.errors import InputError

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Pair = tuple[int, int]


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """An immutable network. Get one from `read_network`.

    `labels` names the nodes, in node order. The first of `notes` says what was read, and the rest
    what was dropped or assumed.
    """

    labels: Sequence[Hashable]
    pairs: Indices  # one row per edge, sorted: (source, target) if directed, else with i < j
    notes: tuple[str, ...] = ()
    directed: bool = False
    weighting: str | None = None  # one of `defaults.WEIGHTINGS`
    weights: Floats | None = None  # by edge: probabilities or contacts, and None for a cascade
    doubts: tuple[str, ...] = ()  # about how it was read; each names the option that settles it
    attributes: Attributes = field(default_factory=Attributes)
    original: Any = None  # the user's own object, if the network was read from one
    contacts: Contacts | None = None  # if it was read with `timed`

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"attributes": Attributes()} | state)  # version 0.1.0 pickled none

    def __repr__(self) -> str:
        edges = f"{self.number_of_edges()} {'directed edges' if self.directed else 'edges'}"
        timed = "" if self.contacts is None else f", with {len(self.contacts)} timed contacts"
        weighted = f", weighted by {self.weighting}" if self.weighting else ""
        return f"<Network of {self.number_of_nodes()} nodes and {edges}{timed}{weighted}>"

    def number_of_nodes(self) -> int:
        return len(self.labels)

    def number_of_edges(self) -> int:
        return len(self.pairs)

    def to_networkx(self) -> Any:
        """A Graph or DiGraph with the attributes that were read.

        Weights in use are `weight`. An unused attribute of that name becomes `original_weight`.
        """
        from siree.core.export import to_networkx

        return to_networkx(self)

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return {label: position for position, label in enumerate(self.labels)}

    @cached_property
    def _spellings(self) -> dict[Hashable, int]:
        return {spelling(str(label)): position for position, label in enumerate(self.labels)}


def spelling(label: Hashable) -> Hashable:
    """The same for labels that differ only in how Unicode composes their letters."""
    return unicodedata.normalize("NFC", label) if isinstance(label, str) else label


def simple_network(
    labels: Sequence[Hashable], links: ArrayLike, *, directed: bool = False
) -> Network:
    """The bare structure of `links`, without their loops and repeats."""
    if not labels:
        raise InputError("the network has no nodes")
    ends = as_pairs(links)
    keys = distinct(pair_keys(ends, len(labels), directed)[ends[:, 0] != ends[:, 1]])
    return Network(labels, pairs_of(keys, len(labels)), directed=directed)


def distinct(keys: Indices) -> Indices:
    """`np.unique`, by sorting: its hashing is many times slower on millions of keys."""
    keys = np.sort(keys)
    return keys[np.diff(keys, prepend=-1) > 0]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def as_pairs(links: ArrayLike) -> Indices:
    return np.asarray(links, dtype=np.int64).reshape(-1, 2)


def pair_keys(pairs: Indices, nodes: int, directed: bool = False) -> Indices:
    """One number per edge, increasing in node order."""
    if directed:
        return pairs[:, 0] * nodes + pairs[:, 1]
    return np.minimum(*pairs.T) * nodes + np.maximum(*pairs.T)


def pairs_of(keys: Indices, nodes: int) -> Indices:
    """The reverse of `pair_keys`."""
    first = keys // nodes  # several times as fast as `np.divmod`
    return np.column_stack([first, keys - first * nodes])


def edge_keys(network: Network, pairs: Indices) -> Indices:
    return pair_keys(pairs, network.number_of_nodes(), network.directed)


def arcs_of(network: Network, pairs: Indices) -> Indices:
    """The arcs (source, target) of `pairs`. An undirected pair gives two, one after the other."""
    return pairs if network.directed else np.hstack([pairs, pairs[:, ::-1]]).reshape(-1, 2)


def labelled(network: Network, pairs: Indices) -> list[tuple[Hashable, Hashable]]:
    return [(network.labels[i], network.labels[j]) for i, j in pairs.tolist()]


def position_of(network: Network, label: Hashable) -> int | None:
    """Files give text labels, so 10 and "10" find each other. Any Unicode spelling will do."""
    position = network._positions.get(label, network._positions.get(str(label)))
    return network._spellings.get(spelling(label)) if position is None else position


def locate(network: Network, labels: Iterable[Hashable], role: str) -> Indices:
    found = []
    for label in labels:
        if not isinstance(label, Hashable) or (position := position_of(network, label)) is None:
            raise InputError(f"{role} {label!r} is not a node of the network")
        found.append(position)
    return np.array(found, dtype=np.int64)


def degrees(network: Network) -> Indices:
    return np.bincount(network.pairs.ravel(), minlength=network.number_of_nodes())


def statistics(network: Network) -> dict[str, float]:
    """The columns of the paper's Table 1, and then what direction and weights add to them.

    On a directed network an edge is an arc, and a degree counts the arcs both in and out.
    """
    degree = degrees(network)
    found = {
        "nodes": network.number_of_nodes(),
        "edges": network.number_of_edges(),
        "max_degree": int(degree.max()),
        "mean_degree": float(degree.mean()),
        "second_moment": float((degree**2).mean()),
    }
    if network.directed:
        pairs, out = network.pairs, np.bincount(network.pairs[:, 0], minlength=len(degree))
        returned = np.isin(edge_keys(network, pairs[:, ::-1]), edge_keys(network, pairs))
        found["max_in_degree"] = int((degree - out).max())
        found["max_out_degree"] = int(out.max())
        found["reciprocity"] = float(returned.sum() / max(len(pairs), 1))
    if network.weighting and network.number_of_edges():
        weights = cascade_weights(network) if network.weights is None else network.weights
        found["min_weight"] = float(weights.min())
        found["mean_weight"] = float(weights.mean())
        found["max_weight"] = float(weights.max())
    return found


def cascade_weights(network: Network) -> Floats:
    """1 / the in-degree of the target, for each of `arcs_of(network, network.pairs)`."""
    targets = arcs_of(network, network.pairs)[:, 1]
    return 1 / np.bincount(targets)[targets]


def weighting_of_new(network: Network) -> str | None:
    """What a candidate's own weight means. In a cascade it is a probability."""
    return "probability" if network.weighting == "cascade" else network.weighting


def latent_count(network: Network, candidates: Indices | None = None) -> int:
    """How many edges can be added: all that are absent, or the latent `candidates`."""
    if candidates is not None:
        return len(candidates)
    nodes = network.number_of_nodes()
    return nodes * (nodes - 1) // (1 if network.directed else 2) - network.number_of_edges()


def require_budget(network: Network, candidates: Indices | None, budget: int) -> None:
    if budget > (available := latent_count(network, candidates)):
        kind = "latent edge" if candidates is None else "latent candidate edge"
        raise InputError(f"the budget of {budget:,} is more than the {counted(available, kind)}")


def latent_among(network: Network, pairs: Indices) -> Indices:
    """The distinct `pairs` that could be added, in node order."""
    nodes = network.number_of_nodes()
    proper = pairs[pairs[:, 0] != pairs[:, 1]]
    keys = distinct(edge_keys(network, proper))
    keys = keys[~np.isin(keys, edge_keys(network, network.pairs), assume_unique=True)]
    return pairs_of(keys, nodes)


def latent_pairs(network: Network) -> Indices:
    """Every latent edge. This takes N² memory."""
    return latent_among(network, np.argwhere(np.ones((network.number_of_nodes(),) * 2, bool)))


def with_edges(network: Network, pairs: Indices) -> Network:
    """The bare structure with `pairs` added. The network's `Dynamics` still applies to it."""
    links = np.concatenate([network.pairs, pairs])
    return simple_network(network.labels, links, directed=network.directed)


def components(pairs: Indices, nodes: int) -> Indices:
    """The first node of each node's component. SciPy takes longer to load than most take to find.

    In rounds, each tree of nodes hangs from the first tree that it touches, and is then flattened.
    """
    root = np.arange(nodes)
    i, j = pairs.T
    while len(i):
        np.minimum.at(root, np.maximum(i, j), np.minimum(i, j))
        while not np.array_equal(above := root[root], root):
            root = above
        i, j = root[i], root[j]
        apart = i != j
        i, j = i[apart], j[apart]
    return root


def among(network: Network, kept: NDArray[np.bool_]) -> Network:
    """The `kept` nodes and the edges between them."""
    inside = with_only_edges(network, kept[network.pairs].all(axis=1))
    return replace(
        inside,
        labels=[network.labels[node] for node in np.flatnonzero(kept).tolist()],
        pairs=(np.cumsum(kept) - 1)[inside.pairs],
        attributes=network.attributes.among(kept),
    )


def with_only_edges(network: Network, kept: NDArray[np.bool_]) -> Network:
    """All the nodes, and the `kept` rows of `pairs` with their weights and contacts."""
    return replace(
        network,
        pairs=network.pairs[kept],
        weights=None if network.weights is None else network.weights[kept],
        contacts=None if network.contacts is None else network.contacts.on_edges(kept),
    )


def largest_component_of(network: Network) -> Network:
    component = components(network.pairs, network.number_of_nodes())
    kept = component == np.bincount(component).argmax()
    if kept.all():
        return network
    note = f"kept the largest component: {kept.sum():,} of {len(kept):,} nodes"
    return replace(among(network, kept), notes=(*network.notes, note))

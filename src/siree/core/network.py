"""A simple network: the user's labels, and edges between their positions."""

import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from siree.core.attributes import Attributes
from siree.core.contacts import Contacts
from siree.core.errors import InputError, counted
from siree.core.export import ColumnarGraph, edge_attributes, rename_if_taken, with_weights
from siree.core.pairs import Floats, Indices, as_pairs, distinct, pair_keys, pairs_of
from siree.core.storable import Plain, Storable


@dataclass(frozen=True, eq=False, repr=False)
class Network(Storable):
    """An immutable network without self-loops or repeated edges. Get one from `read_network`.

    Attributes
    ----------
    labels : sequence
        The label of each node. A node's position is its place in this list.
    pairs : numpy.ndarray
        A row of two positions for each edge, sorted. It is (source, target) if the network is
        directed, and otherwise has the smaller position first.
    notes : tuple of str
        The first says what was read, and the rest what was dropped or assumed.
    directed : bool
        Whether an edge transmits only from its source to its target.
    weighting : {"probability", "contacts", "cascade"} or None
        What the weights mean, if any are in use.
    weights : numpy.ndarray or None
        The probability or the number of contacts of each edge. A cascade has none.
    doubts : tuple of str
        What may have been misread. Each names the option that settles it.
    contacts : object or None
        If the network was read with `timed=True`, its contacts in time order: `contacts.time` has
        their times, and `contacts.edge` their rows in `pairs`.

    Examples
    --------
    >>> import siree
    >>> network = siree.read_network([("ann", "bo", 3), ("cy", "bo", 1)], weights="contacts")
    >>> network.labels
    ['ann', 'bo', 'cy']
    >>> network.pairs.tolist(), network.weights.tolist()
    ([[0, 1], [1, 2]], [3.0, 1.0])
    """

    labels: Sequence[Hashable]
    pairs: Indices
    notes: tuple[str, ...] = ()
    directed: bool = False
    weighting: str | None = None
    weights: Floats | None = None
    doubts: tuple[str, ...] = ()
    attributes: Attributes = field(default_factory=Attributes)
    original: Any = None  # the user's own object, if the network was read from one
    contacts: Contacts | None = None

    def _to_plain(self) -> Plain:
        attributes = self.attributes
        if self.original is None and self.contacts is None:
            attributes = attributes.without_repeats(self.pairs, directed=self.directed)
        data = {field.name: getattr(self, field.name) for field in fields(self)}
        data |= {"notes": tuple(map(str, self.notes)), "attributes": attributes.to_plain()}
        return data | {"contacts": None if self.contacts is None else dict(vars(self.contacts))}

    @classmethod
    def _from_plain(cls, data: Plain) -> Self:
        parts: Plain = {"attributes": Attributes(**data.get("attributes", {}))}
        if contacts := data.get("contacts"):
            parts["contacts"] = Contacts(**contacts)
        return cls(**data | parts)

    def __repr__(self) -> str:
        edges = counted_edges(self)
        if self.contacts is not None:
            edges += f", with {counted(len(self.contacts), 'timed contact')}"
        weighted = f", weighted by {self.weighting}" if self.weighting else ""
        return f"<Network of {counted(self.number_of_nodes(), 'node')} and {edges}{weighted}>"

    def number_of_nodes(self) -> int:
        """Count the nodes.

        Returns
        -------
        int

        Examples
        --------
        >>> import siree
        >>> siree.read_network([("ann", "bo"), ("bo", "cy")]).number_of_nodes()
        3
        """
        return len(self.labels)

    def number_of_edges(self) -> int:
        """Count the edges. In a timed network, all the contacts of a pair make one edge.

        Returns
        -------
        int

        Examples
        --------
        >>> import siree
        >>> siree.read_network([("ann", "bo"), ("bo", "cy")]).number_of_edges()
        2
        """
        return len(self.pairs)

    def to_networkx(self) -> Any:
        """Convert to NetworkX, with the attributes that were read.

        Weights in use are `weight`. An unused attribute of that name becomes `original_weight`.
        An edge that was listed several times keeps only the attributes on which its rows agree.

        Returns
        -------
        networkx.Graph or networkx.DiGraph

        Examples
        --------
        >>> import siree
        >>> network = siree.read_network([("ann", "bo", 0.5)], weights="probability")
        >>> network.to_networkx().edges["ann", "bo"]
        {'weight': 0.5}
        """
        graph, _ = columnar(self)
        if self.weighting is None:  # or NetworkX would use weights that were not asked for
            rename_if_taken(graph.edges, "weight")
        return graph.to_networkx()

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return {label: position for position, label in enumerate(self.labels)}

    @cached_property
    def _spellings(self) -> dict[Hashable, int]:
        return {spelling(str(label)): position for position, label in enumerate(self.labels)}


def simple_network(
    labels: Sequence[Hashable], links: ArrayLike, *, directed: bool = False
) -> Network:
    """The bare structure of `links`, without their loops and repeats."""
    if not labels:
        raise InputError("the network has no nodes")
    ends = as_pairs(links)
    keys = distinct(pair_keys(ends, len(labels), directed)[ends[:, 0] != ends[:, 1]])
    return Network(labels, pairs_of(keys, len(labels)), directed=directed)


def spelling(label: Hashable) -> Hashable:
    """The same for labels that differ only in how Unicode composes their letters."""
    return unicodedata.normalize("NFC", label) if isinstance(label, str) else label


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


def labelled(network: Network, pairs: Indices) -> list[tuple[Hashable, Hashable]]:
    return [(network.labels[i], network.labels[j]) for i, j in pairs.tolist()]


def counted_edges(network: Network) -> str:
    """For messages: "1 edge", or "1,200 directed edges"."""
    return counted(network.number_of_edges(), "directed edge" if network.directed else "edge")


def edge_keys(network: Network, pairs: Indices) -> Indices:
    return pair_keys(pairs, network.number_of_nodes(), network.directed)


def arcs_of(network: Network, pairs: Indices) -> Indices:
    """The arcs (source, target) of `pairs`. An undirected pair gives two, one after the other."""
    return pairs if network.directed else np.hstack([pairs, pairs[:, ::-1]]).reshape(-1, 2)


def degrees(network: Network) -> Indices:
    return np.bincount(network.pairs.ravel(), minlength=network.number_of_nodes())


def cascade_weights(network: Network) -> Floats:
    """1 / the in-degree of the target, for each of `arcs_of(network, network.pairs)`."""
    targets = arcs_of(network, network.pairs)[:, 1]
    return 1 / np.bincount(targets)[targets]


def with_explicit_weights(network: Network) -> Network:
    """A cascade as the probabilities that it stands for, which differ by direction."""
    if network.weighting != "cascade":
        return network
    arcs, attributes = arcs_of(network, network.pairs), replace(network.attributes, weight=None)
    if not network.directed:
        rows = attributes.link_rows
        rows = np.arange(len(attributes.links)) if rows is None else rows
        both_ways = arcs_of(network, attributes.links)
        attributes = replace(attributes, links=both_ways, link_rows=rows.repeat(2))
    order = np.lexsort(arcs.T[::-1])
    return replace(
        network,
        pairs=arcs[order],
        directed=True,
        weighting="probability",
        weights=cascade_weights(network)[order],
        attributes=attributes,
    )


def columnar(network: Network) -> tuple[ColumnarGraph, list[str]]:
    """The network with a column for each attribute, and notes on any that were changed."""
    network = with_explicit_weights(network)
    pairs, weights = network.pairs, network.weights
    own, directed = network.attributes, network.directed
    edges, notes = edge_attributes(own, pairs, weighted=weights is not None, directed=directed)
    if weights is not None:
        edges, renamed = with_weights(edges, weights.tolist(), own.weight)
        notes += renamed
    return ColumnarGraph(network.labels, pairs, directed, own.of_nodes(), edges), notes

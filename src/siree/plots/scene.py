"""What a drawing shows: which nodes and edges, and where. Its panels share one scene."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import coo_array, csgraph

from siree.core.change import Change
from siree.core.defaults import MAX_NODES_DRAWN
from siree.core.dynamics import Dynamics
from siree.core.errors import counted, require_count
from siree.core.network import Network, arcs_of
from siree.core.node_table import NodeTable
from siree.core.pairs import Floats, Indices
from siree.plots.coordinates import Coordinates, users_coordinates
from siree.plots.excerpt import excerpt, layout

_EDGES_PER_NODE, _FEW_EDGES, _MOST_EDGES = 3, 100, 3_000


@dataclass(frozen=True, eq=False)
class Scene:
    """Apart from `nodes`, every field numbers the nodes by their rows in `nodes`."""

    nodes: Indices
    labels: list[Any]
    groups: list[str] | None
    coordinates: Coordinates
    edges: Indices
    strength: Floats  # each edge's transmissibility, as a share of the highest
    directed: bool
    seeds: Indices
    immune: Indices
    change: Change
    caption: str  # says what was left out

    @classmethod
    def of(
        cls,
        network: Network,
        dynamics: Dynamics,
        reached: Floats,
        max_nodes: int,
        change: Change,
        *,
        positions: Any,  # by label. None looks among the attributes, and False computes a layout.
        table: NodeTable | None,  # which adds to the network's own attributes
        groups: list[str] | None,  # by node, to show beside its name
    ) -> "Scene":
        require_count("max_nodes", max_nodes, 1, MAX_NODES_DRAWN)
        items, seeds = _items_of(change), np.flatnonzero(dynamics.seed == 1)
        nodes = excerpt(network, seeds, items, reached, max_nodes)
        row_of = np.full(network.number_of_nodes(), -1)
        row_of[nodes] = np.arange(len(nodes))

        def visible(items: Indices) -> Indices:
            rows = row_of[items]
            return rows[(rows >= 0).all(axis=tuple(range(1, rows.ndim)))]

        shown = Change(**{name: visible(own) for name, own in vars(change).items()})
        edges = visible(network.pairs)
        strength = _strength(network, dynamics, nodes[edges])
        drawn = _strongest(edges, strength, len(nodes))
        counts = [
            (len(nodes), network.number_of_nodes(), "node", ""),
            (len(drawn), len(edges), "edge", "" if np.all(strength == 1) else "the strongest "),
            (len(_items_of(shown)), len(items), "change", ""),
        ]
        caption = ", ".join(
            f"{which}{part:,} of {counted(whole, noun)}"
            for part, whole, noun, which in counts
            if part < whole
        )
        edges, strength = edges[drawn], strength[drawn]
        own = users_coordinates(network, table, nodes, positions)
        return cls(
            nodes=nodes,
            labels=[network.labels[node] for node in nodes.tolist()],
            groups=groups and [groups[node] for node in nodes.tolist()],
            coordinates=own or _computed(nodes, edges, strength, shown),
            edges=edges,
            strength=strength,
            directed=network.directed,
            seeds=visible(seeds),
            immune=np.flatnonzero(dynamics.immune[nodes]),
            change=shown,
            caption=caption,
        )

    @property
    def changed_nodes(self) -> Indices:
        """Those of the plan's items, in the plan's order."""
        return _items_of(self.change).ravel()


def _items_of(change: Change) -> Indices:
    """A plan holds only one kind of item."""
    return max(vars(change).values(), key=len)


def _strength(network: Network, dynamics: Dynamics, pairs: Indices) -> Floats:
    by_arc = dynamics.transmissibility(arcs_of(network, pairs))
    strength = by_arc.reshape(-1, 1 if network.directed else 2).max(axis=1)
    return strength / strength.max() if strength.any() else np.ones(len(pairs))


def _strongest(edges: Indices, strength: Floats, nodes: int) -> Indices:
    """The rows of the edges to draw: a maximum spanning forest, and the strongest of the rest.

    The forest keeps the components whole. Edges that tie with the last one are kept too, so that
    an unweighted network is thinned only if it is very large.
    """
    order = np.argsort(-strength, kind="stable")
    wanted = max(_EDGES_PER_NODE * nodes, _FEW_EDGES)
    if len(order) <= wanted:
        return order
    ends = edges[order].T.astype(np.int32)  # SciPy before 1.17.1 refuses 64 bits here
    by_rank = coo_array((np.arange(len(order)) + 1, ends), shape=(nodes, nodes))
    in_forest = np.zeros(len(order), bool)
    in_forest[csgraph.minimum_spanning_tree(by_rank).data.astype(np.int64) - 1] = True
    strong = strength[order] >= strength[order[wanted - 1]]
    kept = np.concatenate([order[in_forest], order[strong & ~in_forest]])
    return kept[: max(wanted, _MOST_EDGES)]


def _computed(nodes: Indices, edges: Indices, strength: Floats, change: Change) -> Coordinates:
    # Weak edges count as long, so that the groups in a dense contact network come apart.
    lengths = np.concatenate([2 - strength**0.25, np.full(len(change.new_edges), 2.0)])
    return Coordinates(layout(len(nodes), np.concatenate([edges, change.new_edges]), lengths), None)

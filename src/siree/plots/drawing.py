"""Draws a network with its seeds and a plan, or the part of a large one that lies around them."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch

from siree.core.change import Change
from siree.core.defaults import MAX_NODES_DRAWN
from siree.core.dynamics import Dynamics
from siree.core.errors import require_count
from siree.core.network import Floats, Indices, Network, as_pairs, counted
from siree.plots.excerpt import excerpt, layout
from siree.plots.labels import name_nodes
from siree.plots.results import BLUE, GREY, axes

_MOST_NAMED = 40
_MOST_ARROWS = 300
_MOST_EDGES = 3_000
_MARKS: dict[str, dict[str, Any]] = {
    "node": {"marker": "o", "edgecolors": "#505050", "linewidths": 0.4},
    "immune": {"marker": "s", "edgecolors": "#505050", "linewidths": 0.8},
    "seed": {"marker": "*", "edgecolors": "black", "linewidths": 0.8, "s": 190},
    "removed node": {"marker": "X", "edgecolors": "white", "linewidths": 0.6, "s": 120},
}


def draw_network(
    ax: Axes | None,
    network: Network,
    dynamics: Dynamics,
    reached: Floats,
    max_nodes: int,
    change: Change | None = None,
) -> Axes:
    """Nodes are coloured by `reached`."""
    require_count("max_nodes", max_nodes, 1, MAX_NODES_DRAWN)
    planned, change = change is not None, change or Change()
    items = max(vars(change).values(), key=len)
    seeds = np.flatnonzero(dynamics.seed == 1)
    shown = excerpt(network, seeds, items, reached, max_nodes)
    place_of = np.full(network.number_of_nodes(), -1)
    place_of[shown] = np.arange(len(shown))

    def visible(rows: Indices) -> Indices:
        return rows[(place_of[rows] >= 0).all(axis=tuple(range(1, rows.ndim)))]

    edges, chosen = visible(network.pairs), place_of[visible(items)]
    strength = dynamics.transmissibility(edges)
    strength = strength / strength.max() if strength.any() else strength + 1
    edges, new = place_of[edges], chosen if len(change.new_edges) else as_pairs([])
    # Weak edges count as long, so that the groups in a dense contact network come apart.
    lengths = np.concatenate([2 - strength.clip(0, 1) ** 0.25, np.full(len(new), 2.0)])
    places = layout(len(shown), np.concatenate([edges, new]), lengths)

    ax = axes(ax, (7.0, 6.4))
    ax.update_datalim([(-0.1, -0.1), (0.1, 0.1), *places])
    _draw_edges(ax, places[edges], strength, network.directed)
    legend = (
        [] if chosen.ndim == 1 else _draw_plan(ax, places[chosen], len(new) > 0, network.directed)
    )
    kinds = np.where(dynamics.immune, "immune", np.where(dynamics.seed == 1, "seed", "node"))
    kinds = kinds[shown].astype(object)
    if len(change.removed_nodes):
        kinds[chosen] = "removed node"
    if len(change.new_seeds):
        kinds[chosen] = "seed"
    colours = ScalarMappable(Normalize(0, 1), "YlOrRd")
    legend += _draw_nodes(ax, places, kinds, colours.to_rgba(reached[shown]))

    ax.margins(0.08)
    ax.autoscale_view()
    ax.set_axis_off()
    scale = ax.figure.colorbar(colours, cax=ax.inset_axes((1.01, 0.3, 0.025, 0.4)))
    scale.set_label("chance of being reached" + " without the plan" * planned)
    if legend:
        ax.legend(
            handles=legend, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False
        )
    parts = [(len(shown), len(place_of), "node"), (len(chosen), len(items), "change")]
    ax.set_title(
        ", ".join(f"{n:,} of {counted(all_, noun)}" for n, all_, noun in parts if n < all_)
    )

    named = [*place_of[visible(seeds)][: _MOST_NAMED // 2].tolist(), *chosen.ravel().tolist()]
    if len(shown) <= _MOST_NAMED or not len(chosen):
        rest = np.argsort(-reached[shown], kind="stable").tolist()
        named += rest if len(shown) <= _MOST_NAMED else rest[:10]
    named = list(dict.fromkeys(named))[:_MOST_NAMED]
    name_nodes(ax, places, {node: network.labels[int(shown[node])] for node in named})
    return ax


def _draw_edges(ax: Axes, ends: Floats, strength: Floats, directed: bool) -> None:
    """The likelier an edge is to transmit, the darker; and the more there are, the fainter."""
    strongest = np.argsort(-strength, kind="stable")[:_MOST_EDGES]
    ends, strength = ends[strongest], strength[strongest]
    alpha = np.clip(10 / np.sqrt(strength.sum() + 1), 0.15, 0.7) * (0.15 + 0.85 * strength)
    if directed and len(ends) <= _MOST_ARROWS:
        for segment, own in zip(ends, alpha, strict=True):
            _arrow(ax, segment, color=GREY, alpha=own, linewidth=0.7, mutation_scale=7)
    elif len(ends):
        ax.add_collection(LineCollection(list(ends), colors=GREY, alpha=alpha, lw=0.7, zorder=1))


def _draw_plan(ax: Axes, ends: Floats, adding: bool, directed: bool) -> list[Any]:
    look: dict[str, Any] = {"color": BLUE, "linewidth": 1.8, "linestyle": "-" if adding else ":"}
    for segment in ends:
        if directed:
            _arrow(ax, segment, mutation_scale=11, zorder=2, **look)
        else:
            ax.plot(*segment.T, zorder=2, **look)
    label = "new edge" if adding else "removed edge"
    return [Line2D([], [], label=label, **look)] * bool(len(ends))


def _arrow(ax: Axes, segment: Floats, **look: Any) -> None:
    start, end = map(tuple, segment)
    ax.add_patch(FancyArrowPatch(start, end, arrowstyle="-|>", shrinkA=4, shrinkB=4, **look))


def _draw_nodes(ax: Axes, places: Floats, kinds: Any, colours: Any) -> list[Any]:
    size = np.clip(5000 / len(places), 8, 70)
    marked = []
    for kind, mark in _MARKS.items():
        if (own := kinds == kind).any():
            colour = {"removed node": BLUE, "immune": "white"}.get(kind, colours[own])
            look: dict[str, Any] = {"s": size, "zorder": 3 + (kind != "node")} | mark
            marked.append(ax.scatter(places[own, 0], places[own, 1], c=colour, label=kind, **look))
    return [points for points in marked if points.get_label() != "node"]

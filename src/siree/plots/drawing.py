"""Draws a network with its seeds and a plan, or the part of a large one that lies around them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch

from siree.core.change import Change
from siree.core.errors import InputError
from siree.core.pairs import Floats
from siree.plots.labels import name_nodes
from siree.plots.results import BLUE, GREY, axes
from siree.plots.scene import Scene

_PANEL = (7.0, 6.4)  # inches
_MOST_NAMED, _NAMED_WITHOUT_PLAN = 40, 10
_MOST_ARROWS = 300
_MARKS: dict[str, dict[str, Any]] = {
    "node": {"marker": "o", "edgecolors": "#505050", "linewidths": 0.4},
    "immune": {"marker": "s", "edgecolors": "#505050", "linewidths": 0.8, "c": "white"},
    "seed": {"marker": "*", "edgecolors": "black", "linewidths": 0.8, "s": 190, "c": "#800026"},
    "new seed": {"marker": "P", "edgecolors": "white", "linewidths": 0.6, "s": 150, "c": BLUE},
    "removed node": {"marker": "X", "edgecolors": "white", "linewidths": 0.6, "s": 120, "c": BLUE},
}


def draw_network(ax: Axes | None, scene: Scene, reached: Floats, label: str) -> Axes:
    """Nodes are coloured by `reached`, and the `label` says what that is."""
    chances = reached[scene.nodes]
    ax, colours = axes(ax, _PANEL), _colour_scale(_coloured(scene, scene.change, chances))
    entries = _draw_panel(ax, scene, scene.change, colours.to_rgba(chances))
    ax.set_title(scene.caption)
    _draw_keys(ax, colours, label, entries)
    _name_nodes(ax, scene, chances)
    return ax


def draw_before_and_after(
    ax: Axes | Sequence[Axes] | None, scene: Scene, reached: Floats
) -> tuple[Axes, Axes]:
    """Two panels with one layout and one colour scale. `reached` has a row for each."""
    before, after = reached[:, scene.nodes]
    coloured = [_coloured(scene, Change(), before), _coloured(scene, scene.change, after)]
    (left, right), colours = _two_panels(ax), _colour_scale(np.concatenate(coloured))
    _draw_panel(left, scene, Change(), colours.to_rgba(before))
    entries = _draw_panel(right, scene, scene.change, colours.to_rgba(after))
    left.set_title(f"Without the plan ({scene.caption})" if scene.caption else "Without the plan")
    right.set_title("With the plan")
    _draw_keys(right, colours, "chance of being reached", entries)
    for panel in (left, right):
        _name_nodes(panel, scene, before)
    return left, right


def _two_panels(given: Axes | Sequence[Axes] | None) -> tuple[Axes, Axes]:
    """Single axes give up their place to two."""
    if given is not None and not isinstance(given, Axes):
        if len(given) != 2:
            raise InputError(f"before and after need one or two axes, not {len(given)}")
        return given[0], given[1]
    ax = axes(given, (2 * _PANEL[0], _PANEL[1]))
    if (place := ax.get_subplotspec()) is None:
        raise InputError("only a subplot can be split into before and after: give two axes")
    halves = place.subgridspec(1, 2)
    ax.set_subplotspec(halves[0])
    return ax, ax.figure.add_subplot(halves[1])


def _coloured(scene: Scene, change: Change, chances: Floats) -> Floats:
    """The chances of the nodes with no mark of their own. Sure seeds would flatten the scale."""
    return chances[_kinds(scene, change) == "node"]


def _colour_scale(chances: Floats) -> ScalarMappable:
    low, high = (chances.min(), chances.max()) if len(chances) else (0, 1)
    return ScalarMappable(Normalize(low, high) if low < high else Normalize(0, 1), "YlOrRd")


def _kinds(scene: Scene, change: Change) -> Any:
    kinds = np.full(len(scene.nodes), "node", object)
    kinds[scene.seeds], kinds[scene.immune] = "seed", "immune"
    kinds[change.new_seeds], kinds[change.removed_nodes] = "new seed", "removed node"
    return kinds


def _draw_panel(ax: Axes, scene: Scene, change: Change, colours: Any) -> list[Any]:
    """Returns the entries for a legend."""
    places, aspect = scene.coordinates
    _draw_edges(ax, places[scene.edges], scene.strength, scene.directed)
    entries = [
        *_draw_changed_edges(ax, places[change.new_edges], scene.directed, "new edge", "-"),
        *_draw_changed_edges(ax, places[change.removed_edges], scene.directed, "removed edge", ":"),
        *_draw_nodes(ax, places, _kinds(scene, change), colours),
    ]
    if aspect is None:
        ax.update_datalim([(-0.1, -0.1), (0.1, 0.1)])
    else:
        ax.set_aspect(aspect, adjustable="datalim")
    ax.margins(0.08)
    ax.autoscale_view()
    ax.set_axis_off()
    return entries


def _draw_edges(ax: Axes, ends: Floats, strength: Floats, directed: bool) -> None:
    """The likelier an edge is to transmit, the darker; and the more there are, the fainter."""
    alpha = np.clip(10 / np.sqrt(strength.sum() + 1), 0.15, 0.7) * (0.15 + 0.85 * strength**0.5)
    if directed and len(ends) <= _MOST_ARROWS:
        for segment, own in zip(ends, alpha, strict=True):
            _arrow(ax, segment, color=GREY, alpha=own, linewidth=0.7, mutation_scale=7)
    elif len(ends):
        ax.add_collection(LineCollection(list(ends), colors=GREY, alpha=alpha, lw=0.7, zorder=1))


def _draw_changed_edges(
    ax: Axes, ends: Floats, directed: bool, label: str, dashes: str
) -> list[Any]:
    look: dict[str, Any] = {"color": BLUE, "linewidth": 1.8, "linestyle": dashes}
    for segment in ends:
        if directed:
            _arrow(ax, segment, mutation_scale=11, zorder=2, **look)
        else:
            ax.plot(*segment.T, zorder=2, **look)
    return [Line2D([], [], label=label, **look)] if len(ends) else []


def _arrow(ax: Axes, segment: Floats, **look: Any) -> None:
    start, end = map(tuple, segment)
    ax.add_patch(FancyArrowPatch(start, end, arrowstyle="-|>", shrinkA=4, shrinkB=4, **look))


def _draw_nodes(ax: Axes, places: Floats, kinds: Any, colours: Any) -> list[Any]:
    size = np.clip(5000 / len(places), 8, 70)
    drawn = []
    for kind, mark in _MARKS.items():
        if (own := kinds == kind).any():
            look = {"s": size, "c": colours[own], "zorder": 3 if kind == "node" else 4} | mark
            drawn.append(ax.scatter(places[own, 0], places[own, 1], label=kind, **look))
    return [points for points in drawn if points.get_label() != "node"]


def _draw_keys(ax: Axes, colours: ScalarMappable, label: str, entries: list[Any]) -> None:
    ax.figure.colorbar(colours, cax=ax.inset_axes((1.01, 0.3, 0.025, 0.4)), label=label)
    if entries:
        ax.legend(
            handles=entries, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False
        )


def _name_nodes(ax: Axes, scene: Scene, chances: Floats) -> None:
    """The seeds and the plan; then all if they are few, or with no plan those most at risk."""
    named = [*scene.seeds[: _MOST_NAMED // 2].tolist(), *scene.changed_nodes.tolist()]
    by_risk = np.argsort(-chances, kind="stable").tolist()
    if len(scene.nodes) <= _MOST_NAMED:
        named += by_risk
    elif not len(scene.changed_nodes):
        named += by_risk[:_NAMED_WITHOUT_PLAN]
    named = list(dict.fromkeys(named))[:_MOST_NAMED]
    name_nodes(
        ax, scene.coordinates.points, {node: scene.labels[node] for node in named}, scene.groups
    )

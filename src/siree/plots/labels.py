"""Names nodes in a drawing, where there is room."""

from collections.abc import Hashable, Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from siree.core.pairs import Floats
from siree.files.writing.escape import plot_text
from siree.plots.fonts import families_for

_SIZE, _GAP, _LONGEST = 8, 5.5, 24  # points, points and letters
_SIDES = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))
_ACROSS, _UP = {1: "left", 0: "center", -1: "right"}, {1: "bottom", 0: "center", -1: "top"}


def name_nodes(
    ax: Axes, places: Floats, labels: Mapping[int, Hashable], groups: list[str] | None = None
) -> None:
    """Each name goes on the first free side of its node. One with none is left out."""
    texts = {node: _shortened(label) for node, label in labels.items()}
    if groups is not None:
        texts = {node: f"{text} ({_shortened(groups[node])})" for node, text in texts.items()}
    families = families_for(texts.values())
    ax.apply_aspect()
    points = ax.transData.transform(places) * 72 / ax.figure.dpi
    taken = [Bbox([points[node] - _GAP / 2, points[node] + _GAP / 2]) for node in texts]
    for node, text in texts.items():
        width = sum(1.0 if ord(letter) > 0x2E7F else 0.6 for letter in text)
        half = np.array([width, 1.1]) * _SIZE / 2
        for side in _SIDES:
            offset = _GAP * np.array(side) / np.hypot(*side)
            middle = points[node] + offset + half * side
            if not (box := Bbox([middle - half, middle + half])).count_overlaps(taken):
                taken.append(box)
                ax.annotate(
                    plot_text(text),
                    tuple(places[node]),
                    tuple(offset),
                    textcoords="offset points",
                    ha=_ACROSS[side[0]],
                    va=_UP[side[1]],
                    fontsize=_SIZE,
                    fontfamily=families,
                    path_effects=[withStroke(linewidth=2, foreground="white")],
                    zorder=6,
                )
                break


def _shortened(label: Hashable) -> str:
    text = "".join(letter if letter.isprintable() else " " for letter in str(label))
    return text if len(text) <= _LONGEST else text[: _LONGEST - 3] + "..."

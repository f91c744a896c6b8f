"""Colours, panels and saving, shared by every figure."""

import contextlib
import math
import string
import warnings
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from siree.files.escape import plot_text

# The first five are the paper's colours and dashes.
LINES: dict[str, dict[str, Any]] = {
    "original": {"label": "original", "color": "black", "linestyle": (0, (5, 1.5, 1, 1.5, 1, 1.5))},
    "lei": {"label": "LEI", "color": "#e7439a", "linestyle": "-"},
    "dp": {"label": "DP", "color": "#f07c12", "linestyle": "--"},
    "ecp": {"label": "ECP", "color": "#1f9445", "linestyle": ":"},
    "rd": {"label": "RD", "color": "#dcb800", "linestyle": "-."},
    "gradient": {"label": "gradient", "color": "#2a7fd4", "linestyle": (0, (7, 1.5))},
    "exchange": {"label": "exchange", "color": "#3d2a8c", "linestyle": (0, (3, 1, 1, 1))},
}
BETA = r"$\beta$"
PAGE_WIDTH = 7.0

_NO_DATES = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}


@contextlib.contextmanager
def figure(paths: Iterable[str | Path], width: float, height: float) -> Iterator[Figure]:
    """A figure in the house style, saved to `paths` with the same bytes every time."""
    with matplotlib.style.context(Path(__file__).with_name("style.mplstyle")):
        drawing = Figure(figsize=(width, height))
        yield drawing
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
            for path in map(Path, paths):
                drawing.savefig(path, metadata=_NO_DATES.get(path.suffix.lower()))


@contextlib.contextmanager
def panels(
    paths: Iterable[str | Path], titles: Sequence[str], columns: int | None = None
) -> Iterator[list[Axes]]:
    """Lettered panels across the page, under one legend."""
    columns = columns or (2 if len(titles) in (1, 2, 4) else 3)
    rows = math.ceil(len(titles) / columns)
    with figure(paths, PAGE_WIDTH, 0.3 + rows * 5.4 / columns) as drawing:
        axes = [drawing.add_subplot(rows, columns, k + 1) for k in range(len(titles))]
        for k, (panel, title) in enumerate(zip(axes, titles, strict=True)):
            letter = string.ascii_lowercase[k] if len(titles) <= 26 else k + 1
            panel.set_title(f"({letter}) {plot_text(title)}")
        yield axes
        entries = {
            label: handle
            for panel in axes
            for handle, label in zip(*panel.get_legend_handles_labels(), strict=True)
        }
        across = len(entries) if len(entries) <= 6 else 4
        drawing.legend(entries.values(), entries, loc="outside upper center", ncols=across)

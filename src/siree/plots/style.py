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

from siree.files.writing.escape import plot_text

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
VERDICTS = {
    "holds": "#a6d3ee",
    "holds in part": "#fbe9a0",
    "fails": "#f0a07f",
    "not tested": "#e6e6e6",
}
BETA = r"$\beta$"
GAIN = r"$\hat{\rho}$"
PAGE_WIDTH = 7.0

Paths = Iterable[str | Path]

_NO_DATES = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}


@contextlib.contextmanager
def figure(paths: Paths, width: float, height: float) -> Iterator[Figure]:
    """A figure in the house style, saved to `paths` with the same bytes every time."""
    with matplotlib.style.context(Path(__file__).with_name("style.mplstyle")):
        drawing = Figure(figsize=(width, height))
        yield drawing
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
            for path in map(Path, paths):
                drawing.savefig(path, metadata=_NO_DATES.get(path.suffix.lower()))
                drawing.set_layout_engine("none")  # one layout serves every format


@contextlib.contextmanager
def panels(paths: Paths, titles: Sequence[str], columns: int | None = None) -> Iterator[list[Axes]]:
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


def network_panels(table: Any, paths: Paths, x: str, y: str) -> Iterator[tuple[Axes, Any]]:
    """A labelled panel for each network, with its rows of the table. Saves after the last."""
    networks = dict(list(table.groupby("network", sort=False)))
    with panels(paths, list(networks)) as axes:
        for panel, rows in zip(axes, networks.values(), strict=True):
            panel.set(xlabel=x, ylabel=y)
            yield panel, rows


def strategy_lines(panel: Axes, rows: Any, x: str, y: str, **style: Any) -> None:
    for strategy, own in rows.groupby("strategy", sort=False):
        lone: dict[str, Any] = {"marker": "o"} if len(own) == 1 else {}
        panel.plot(own[x], own[y], **LINES[strategy] | lone | style)

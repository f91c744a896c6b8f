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
from matplotlib.ticker import LogLocator

from siree.files.writing.escape import plot_text
from siree.planning.strategies.registry import ADDING, REMOVING, SEEDING
from siree.plots.legends import labelled, legend

# The first four are the paper's colours and dashes. A strategy that is not here gets a spare look.
_LOOKS: dict[str, tuple[str, Any]] = {
    "lei": ("#e7439a", "-"),
    "dp": ("#f07c12", "--"),
    "ecp": ("#1f9445", ":"),
    "rd": ("#dcb800", "-."),
    "gradient": ("#2a7fd4", (0, (7, 1.5))),
    "exchange": ("#3d2a8c", (0, (3, 1, 1, 1))),
    "sampled": ("#00a0a0", "-"),
    "degree": ("#f07c12", "--"),
    "ring": ("#e7439a", (0, (7, 1.5))),
    "strength": ("#2a7fd4", (0, (1, 2.5))),
    "k-core": ("#3d2a8c", (0, (3, 1, 1, 1))),
    "betweenness": ("#1f9445", ":"),
    "random": ("#dcb800", "-."),
}
_SPARE_COLOURS = ("#b22222", "#17607d", "#7f7f7f", "#9467bd", "#6b8e23")
_SPARE_DASHES = ((0, (5, 1)), (0, (1, 1, 4, 1, 1, 3)), (0, (2, 2)))
ORIGINAL: dict[str, Any] = {"label": "original", "color": "k", "ls": (0, (5, 1.5, 1, 1.5, 1, 1.5))}
BETA = r"$\beta$"
GAIN = r"$\hat{\rho}$"
PAGE_WIDTH = 7.0

Paths = Iterable[str | Path]

_KEY_WIDTH, _LEGEND_WIDTH = 6, 70  # in characters: a line's sample with its gaps, and the page
_NO_DATES = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}


def line(strategy: str, among: Iterable[str] = ()) -> dict[str, Any]:
    """The label, colour and dashes of a strategy, as arguments for `Axes.plot`.

    One with no look of its own gets a spare, which differs from those of the others `among` it.
    """
    if strategy in _LOOKS:
        colour, dashes = _LOOKS[strategy]
    else:
        others = [name for name in dict.fromkeys([*among, strategy]) if name not in _LOOKS]
        k = others.index(strategy)
        colour = _SPARE_COLOURS[k % len(_SPARE_COLOURS)]
        dashes = _SPARE_DASHES[k % len(_SPARE_DASHES)]
    return {"label": plot_text(label_of(strategy)), "color": colour, "linestyle": dashes}


def label_of(strategy: str) -> str:
    registry = ADDING | REMOVING | SEEDING
    return registry[strategy].label if strategy in registry else strategy


def each_strategy(rows: Any) -> Iterator[tuple[Any, dict[str, Any]]]:
    """The rows of each strategy in a table, with the arguments that draw its line."""
    for strategy, own in rows.groupby("strategy", sort=False):
        yield own, line(strategy, among=rows.strategy.unique())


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
                # One layout serves every format. Even the engine "none" would draw each twice.
                matplotlib.rcParams["figure.constrained_layout.use"] = False
                drawing.set_layout_engine(None)


@contextlib.contextmanager
def panels(
    paths: Paths, titles: Sequence[str], columns: int | None = None, row_height: float | None = None
) -> Iterator[list[Axes]]:
    """Lettered panels across the page, under one legend."""
    columns = columns or (2 if len(titles) in (1, 2, 4) else 3)
    rows = math.ceil(len(titles) / columns)
    height = 0.9 + rows * row_height if row_height else 0.3 + rows * 5.4 / columns
    with figure(paths, PAGE_WIDTH, height) as drawing:
        axes = [drawing.add_subplot(rows, columns, k + 1) for k in range(len(titles))]
        for k, (panel, title) in enumerate(zip(axes, titles, strict=True)):
            letter = string.ascii_lowercase[k] if len(titles) <= 26 else k + 1
            panel.set_title(f"({letter}) {plot_text(title)}")
        yield axes
        entries = labelled(*axes)
        lines = math.ceil(sum(len(label) + _KEY_WIDTH for label in entries) / _LEGEND_WIDTH)
        across = math.ceil(len(entries) / max(lines, 1))
        legend(drawing, entries, loc="outside upper center", ncols=across)


def network_panels(table: Any, paths: Paths, x: str, y: str) -> Iterator[tuple[Axes, Any]]:
    """A labelled panel for each network, with its rows of the table. Saves after the last."""
    networks = dict(list(table.groupby("network", sort=False)))
    with panels(paths, list(networks)) as axes:
        for panel, rows in zip(axes, networks.values(), strict=True):
            panel.set(xlabel=x, ylabel=y)
            yield panel, rows


def strategy_lines(panel: Axes, rows: Any, x: str, y: str, **style: Any) -> None:
    for own, look in each_strategy(rows):
        lone: dict[str, Any] = {"marker": "o"} if len(own) == 1 else {}
        panel.plot(own[x], own[y], **look | lone | style)


def markers(panel: Axes, rows: Any, x: str, y: str, label: str | None = None) -> None:
    """Dots with their 95% intervals."""
    panel.plot([], [], "ko", ms=2.5, label=label)
    for own, look in each_strategy(rows):
        colour = look["color"]
        panel.errorbar(own[x], own[y], own.interval_95, fmt="o", color=colour, ms=2.5, lw=0.8)


def logarithmic_x(panel: Axes, ticks: Sequence[float] = (1, 2, 5)) -> None:
    panel.set_xscale("log")
    panel.xaxis.set_major_locator(LogLocator(subs=ticks))
    panel.xaxis.set_major_formatter("{x:g}")
    panel.xaxis.minorticks_off()

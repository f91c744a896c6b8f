"""The figure of a study: a line for each strategy, in a band that is its 95% interval."""

import textwrap
from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from siree.files.writing.escape import plot_text
from siree.plots.style import Paths, each_strategy, panels

MOST_PANELS = 60

_MOST_COLUMNS = 4
_MOST_TICKS = 6
_LETTERS_ACROSS = 110  # the page


def banded_lines(
    summary: pd.DataFrame, paths: Paths, *, xlabel: str, ylabel: str, per_network: int
) -> None:
    """From the columns `panel`, `strategy`, `x`, `mean` and `interval_95`.

    A network's panels share a row if they fit in one.
    """
    groups = dict(list(summary.groupby("panel", sort=False))[:MOST_PANELS])
    columns = len(groups) if len(groups) < 4 else 2 if len(groups) == 4 else 3
    if 1 < per_network <= _MOST_COLUMNS:
        columns = per_network
    titles = [textwrap.fill(title, _LETTERS_ACROSS // columns - 8) for title in groups]
    with panels(paths, titles, columns, row_height=2.9 if columns == 1 else 1.9) as axes:
        for panel, rows in zip(axes, groups.values(), strict=True):
            _draw(panel, rows)
        axes[0].figure.supxlabel(plot_text(xlabel), size="medium")
        axes[0].figure.supylabel(ylabel, size="medium")


def _draw(panel: Axes, rows: pd.DataFrame) -> None:
    values = list(dict.fromkeys(rows.x))
    if len(values) == 1 or any(isinstance(value, str) for value in values):
        _draw_apart(panel, rows, values)
        return
    for own, look in each_strategy(rows.astype({"x": float}).sort_values("x", kind="stable")):
        low, high = own["mean"] - own.interval_95, own["mean"] + own.interval_95
        panel.fill_between(own.x, low, high, color=look["color"], alpha=0.2, linewidth=0)
        panel.plot(own.x, own["mean"], marker="o", markersize=2.5, **look)
    whole = all(isinstance(value, int) for value in values)
    panel.xaxis.set_major_locator(MaxNLocator(_MOST_TICKS, steps=[1, 2, 5, 10], integer=whole))


def _draw_apart(panel: Axes, rows: pd.DataFrame, values: Sequence[object]) -> None:
    """Values that lie on no scale get dots with bars, side by side."""
    step = 0.6 / rows.strategy.nunique()
    for k, (own, look) in enumerate(each_strategy(rows)):
        places = own.x.map(values.index) + (k + 0.5) * step - 0.3
        look.update(marker="o", linestyle="")
        panel.errorbar(places, own["mean"], own.interval_95, **look)
    panel.set_xticks(range(len(values)), [plot_text(str(value)) for value in values])
    panel.set_xlim(-0.5, len(values) - 0.5)

"""A line for each strategy in a panel for each network, from any two columns of a tidy table."""

from collections.abc import Sequence

import pandas as pd

from siree.plots.style import (
    BETA,
    GAIN,
    Paths,
    logarithmic_x,
    markers,
    panels,
    strategy_lines,
)

_AXES = {"beta": BETA, "gain": GAIN}
_HEADINGS = {"many": "many seeds", "few": "few seeds", "single": "one seed"}


def by_strategy(
    table: pd.DataFrame,
    paths: Paths,
    *,
    x: str,
    y: str,
    xlabel: str | None = None,
    ylabel: str | None = None,
    across: Sequence[str] = (),
    log_x: bool = False,
) -> None:
    """With `across`, a network has a row of panels: one for each value in those columns."""
    xlabel, ylabel = xlabel or _AXES.get(x, x), ylabel or _AXES.get(y, y)
    groups = dict(list(table.groupby(["network", *across], sort=False)))
    names = [network for network, *_ in groups]
    columns = len(groups) // len(set(names)) if across else None
    with panels(paths, names, columns, row_height=1.25 if across else None) as axes:
        for panel, rows in zip(axes, groups.values(), strict=True):
            strategy_lines(panel, rows, x, y)
            if "interval_95" in rows:
                markers(panel, rows, x, y)
            if log_x:
                logarithmic_x(panel)
            if not across:
                panel.set(xlabel=xlabel, ylabel=ylabel)
        if across:
            for panel, (_, *values) in zip(axes[:columns], groups, strict=False):
                heading = ", ".join(_HEADINGS.get(value, str(value)) for value in values)
                above = "axes fraction", "offset points"
                panel.annotate(heading, (0.5, 1), (0, 20), *above, ha="center", weight="bold")
            axes[0].figure.supxlabel(xlabel, size="medium")
            axes[0].figure.supylabel(ylabel, size="medium")

"""A study's rows, put in order and averaged over the draws, for its figure and its table."""

import functools
import math
from collections.abc import Sequence

import pandas as pd
from scipy import stats

from siree.core.confidence import Z_95, errors_for_clear_difference
from siree.files.writing.tables import Bold
from siree.plots.style import label_of
from siree.study.case import Row
from siree.study.studies.settings import Settings, cell, heading


def ordered(rows: Sequence[Row], vary: Settings, column: str, names: Sequence[str]) -> pd.DataFrame:
    """As the study lists things, however the work was split. `column` holds the `names`."""
    orders = {"network": dict.fromkeys(row["network"] for row in rows)}
    orders["draw"] = dict.fromkeys(sorted({row["draw"] for row in rows}))
    orders |= {key: dict.fromkeys(map(cell, values)) for key, values in vary.items()}
    orders[column] = dict.fromkeys(names)
    ranks = {key: {each: k for k, each in enumerate(order)} for key, order in orders.items()}
    rows = sorted(rows, key=lambda row: [rank[row[key]] for key, rank in ranks.items()])
    columns = dict.fromkeys([*orders, *rows[0]])
    return pd.DataFrame(rows, columns=list(columns), dtype=object)  # which keeps 2 from being 2.0


def over_draws(rows: pd.DataFrame, varied: Sequence[str], *, least_is_best: bool) -> pd.DataFrame:
    """Each strategy's `mean`, its `interval_95`, and whether it is the `best` or ties with it.

    The rows have a `strategy`, its `mean` and `error`, and `tied_with_best`. These last two serve
    a network with one draw. With several, the differences between the draws take their place.
    """
    place = ["network", *varied]
    rows = rows.astype({"mean": float, "error": float, "tied_with_best": bool})
    rows["place"] = rows.groupby(place, sort=False).ngroup()
    # The mean is undefined if it is in any draw, as τ is for a measure that ties all the nodes.
    undefined = rows["mean"].isna().groupby([rows.place, rows.strategy]).transform("any")
    rows["mean"] = rows["mean"].mask(undefined)
    rows["overall"] = rows.groupby(["place", "strategy"])["mean"].transform("mean")
    leaders = rows.sort_values("overall", ascending=least_is_best, kind="stable")
    leaders = leaders.drop_duplicates(["place", "draw"])[["place", "draw", "mean"]]
    rows = rows.merge(leaders.rename(columns={"mean": "leading"}), how="left")
    rows["behind"] = (rows.leading - rows["mean"]) * (-1 if least_is_best else 1)
    summary = rows.groupby(["place", *place, "strategy"], sort=False, as_index=False).agg(
        mean=("mean", "mean"),
        draws=("mean", "count"),
        error=("mean", "sem"),
        behind=("behind", "mean"),
        behind_error=("behind", "sem"),
        own_error=("error", "mean"),
        own_tie=("tied_with_best", "any"),
    )
    several, freedom = summary.draws > 1, (summary.draws - 1).clip(lower=1)
    clear = freedom.map(functools.partial(errors_for_clear_difference, rows.strategy.nunique()))
    interval = stats.t.ppf(0.975, freedom) * summary.error
    # Whatever is further behind than a strategy that is clearly behind does not tie either.
    clearly_behind = summary.behind.where(summary.behind > clear * summary.behind_error, math.inf)
    tied = summary.behind < clearly_behind.groupby(summary.place).transform("min")
    return summary[[*place, "strategy", "mean"]].assign(
        interval_95=interval.where(several, Z_95 * summary.own_error),
        best=tied.where(several, summary.own_tie) & summary["mean"].notna(),
    )


def for_print(summary: pd.DataFrame, varied: Sequence[str], noun: str) -> pd.DataFrame:
    """A column for each network, and a block of rows for each combination of the settings."""
    lines: dict[tuple, list[str]] = {}
    for _, own in summary.groupby("network", sort=False):
        finest = own.interval_95[own.interval_95 > 0].min()  # which should not print as 0
        digits = min(max(3, -math.floor(math.log10(finest))), 6) if finest > 0 else 3
        for row in own.to_dict("records"):
            text = f"{row['mean']:z.{digits}f} ± {row['interval_95']:.{digits}f}"
            shown = "undefined" if math.isnan(row["mean"]) else Bold(text) if row["best"] else text
            lines.setdefault(tuple(row[key] for key in (*varied, "strategy")), []).append(shown)
    table, above = [], None
    for (*values, name), cells in lines.items():
        settings = [""] * len(values) if values == above else [str(cell(value)) for value in values]
        table.append([*settings, label_of(name), *cells])
        above = values
    headings = [*map(heading, varied), noun, *summary.network.unique()]
    return pd.DataFrame(table, columns=headings, dtype=object)

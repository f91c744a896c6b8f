"""The plots of a user's results. Each draws on the axes given, in the style that is in force."""

from collections.abc import Mapping, Sequence
from itertools import chain, cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from siree.core.confidence import Z_95
from siree.core.pairs import Floats, Indices
from siree.files.writing.escape import plot_text
from siree.planning.actions.base import Action
from siree.planning.objective import Objective
from siree.plots.legends import labelled, legend

BLUE, RED, GREEN, ORANGE, GREY = "#0072b2", "#d55e00", "#009e73", "#e69f00", "#707070"

_BASELINES = ((ORANGE, "--"), (GREY, ":"), (GREEN, "-."), ("#cc79a7", "--"), (RED, ":"))
_MOST_BARS = 60
_MOST_MARKERS = 20


def axes(ax: Axes | None, size: tuple[float, float] = (5.6, 3.8)) -> Axes:
    """New axes come from pyplot, so that notebooks and `plt.show()` show them."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(figsize=size, layout="constrained")[1]


def plot_budget(
    ax: Axes | None,
    action: Action,
    objective: Objective,
    lines: Mapping[str, Floats],
    before: float,
    unit: str,
) -> Axes:
    """The first line is the plan's own, and the rest are baselines.

    Each has four rows: what is spent, the benefit, and the bottom and top of its band.
    """
    ax = axes(ax)
    looks = chain([(BLUE, "-")], cycle(_BASELINES))
    for rank, (label, (spent, benefit, low, high)) in enumerate(lines.items()):
        colour, dashes = next(looks)
        marker = "o" if len(spent) <= _MOST_MARKERS + 1 else ""
        (drawn,) = ax.plot(spent, benefit, color=colour, linestyle=dashes)
        drawn.set(label=plot_text(label), marker=marker, markersize=3)
        if not rank:  # wide and beneath, so that a baseline that ties with it stays in sight
            drawn.set(linewidth=3.5, markersize=5.5)
        ax.fill_between(spent, low, high, fc=colour, alpha=0.18, lw=0)
    items = f"{action.kind.noun}s {action.participle}"
    if objective.prices is None:
        ax.set_xlabel(items)
        whole_ticks(ax)
    else:
        ax.set_xlabel(plot_text(f"{objective.prices.unit} of the {items}"))
    ax.set_ylabel(benefit_label(action, unit))
    ax.set_title(plot_text(f"From a mean outbreak of {before:,.1f} {unit}; 95% bands"), wrap=True)
    legend(ax, labelled(ax))
    return ax


def plot_comparison(
    ax: Axes | None,
    action: Action,
    models: Sequence[str],
    bars: Mapping[str, Sequence[tuple[float, float]]],
    unit: str,
) -> Axes:
    """`bars` has each plan's benefit and its standard error under each model."""
    ax = axes(ax)
    colours = chain([BLUE], cycle(colour for colour, _ in _BASELINES))
    width = 0.8 / len(bars)
    for rank, (plan, own) in enumerate(bars.items()):
        benefit, error = np.array(own).T
        places = np.arange(len(models)) + (rank + 0.5) * width - 0.4
        look: dict[str, Any] = {"color": next(colours), "label": plot_text(plan), "capsize": 2}
        ax.bar(places, benefit, 0.9 * width, yerr=Z_95 * error, **look)
    ax.set_xticks(range(len(models)), map(plot_text, models), rotation=30 if len(models) > 3 else 0)
    ax.set(ylabel=benefit_label(action, unit), title="Benefit of each plan; 95% intervals")
    ax.margins(y=0.3)  # room for the legend
    legend(ax, labelled(ax), ncols=min(len(bars), 3), loc="upper left")
    return ax


def plot_curves(
    ax: Axes | None,
    rate_name: str,
    rates: Sequence[float],
    curves: Mapping[str, Sequence[tuple[float, float]]],
    quantity: str,
) -> Axes:
    """Each curve has a value and its standard error, or NaN, at each of the rates."""
    ax, order = axes(ax), np.argsort(rates)
    looks = chain([(BLUE, "-")], cycle(_BASELINES))
    for (label, points), (colour, dashes) in zip(curves.items(), looks, strict=False):
        at, (value, error) = np.array(rates)[order], np.array(points)[order].T
        ax.plot(at, value, "o", color=colour, linestyle=dashes, ms=3, label=plot_text(label))
        ax.fill_between(at, value - Z_95 * error, value + Z_95 * error, fc=colour, alpha=0.18, lw=0)
        if not np.isnan(error).all():
            ax.set_title("With 95% bands")
    ax.set(xlabel=rate_name, ylabel=quantity)
    legend(ax, labelled(ax))
    return ax


def plot_sizes(ax: Axes | None, sizes: Indices | Floats, unit: str) -> Axes:
    """A log scale shows rare, large outbreaks."""
    ax = axes(ax)
    least, span = sizes.min(), sizes.max() - sizes.min()
    if sizes.dtype.kind == "i":  # each bar holds equally many whole sizes
        width = -(-(span + 1) // _MOST_BARS)
        first_middle = least + (width - 1) / 2
        whole_ticks(ax)
    else:
        width = span / (_MOST_BARS - 0.5) or least or 1
        first_middle = least + width / 2 if span else least
    chances = np.bincount(((sizes - least) // width).astype(int)) / len(sizes)
    dominated = chances.max() > 0.3 and len(chances) > 10
    middles = first_middle + width * np.arange(len(chances))
    ax.bar(middles, chances, 0.9 * width, color=BLUE, log=dominated)
    ax.axvline(mean := sizes.mean(), color=RED, linestyle="--", label=f"mean, {mean:,.1f}")
    ax.set(xlabel=plot_text(f"{unit} reached"), ylabel="share of outbreaks")
    legend(ax, labelled(ax))
    return ax


def plot_influence(
    ax: Axes | None, measure: str, scores: Floats, sizes: Floats, tau: float, unit: str
) -> Axes:
    """The points are rasterised, so that a PDF of a million nodes stays small."""
    ax = axes(ax)
    ax.scatter(scores, sizes, s=12, color=BLUE, alpha=0.5, linewidths=0, rasterized=True)
    ax.set(xlabel=plot_text(measure), ylabel=plot_text(f"{unit} reached from the node alone"))
    ax.set_title(f"Kendall's τ = {tau:.3f}")
    return ax


def benefit_label(action: Action, unit: str) -> str:
    return plot_text(f"further {unit} reached" if action.sign > 0 else f"{unit} spared")


def whole_ticks(ax: Axes) -> None:
    locator = MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True, min_n_ticks=1)
    ax.xaxis.set_major_locator(locator)

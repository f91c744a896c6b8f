"""The plots of a user's results. Each draws on the axes given, in the style that is in force."""

from collections.abc import Mapping
from itertools import chain, cycle
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from siree.core.network import Floats, Indices
from siree.planning.actions.base import Action

if TYPE_CHECKING:
    from siree.api.request import Curve

BLUE, RED, GREEN, ORANGE, GREY = "#0072b2", "#d55e00", "#009e73", "#e69f00", "#707070"

_BASELINES = ((ORANGE, "--"), (GREY, ":"), (GREEN, "-."), ("#cc79a7", "--"), (RED, ":"))
_MOST_BARS = 60
_MOST_MARKERS = 20
_INTERVAL = 1.96  # standard errors


def axes(ax: Axes | None, size: tuple[float, float] = (5.6, 3.8)) -> Axes:
    """New axes come from pyplot, so that notebooks and `plt.show()` show them."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(figsize=size, layout="constrained")[1]


def plot_budget(ax: Axes | None, action: Action, curves: Mapping[str, "Curve"], nodes: int) -> Axes:
    """The first curve is the plan's own, and the rest are baselines."""
    ax = axes(ax)
    looks = chain([(BLUE, "-")], cycle(_BASELINES))
    for rank, (label, curve) in enumerate(curves.items()):
        colour, dashes = next(looks)
        middle, spread = curve.benefit * nodes, _INTERVAL * curve.standard_error * nodes
        marker = "o" if len(curve.steps) <= _MOST_MARKERS + 1 else ""
        (line,) = ax.plot(curve.steps, middle, color=colour, linestyle=dashes, label=label)
        line.set(marker=marker, markersize=3, zorder=2 + (not rank))
        ax.fill_between(curve.steps, middle - spread, middle + spread, fc=colour, alpha=0.18, lw=0)
    adding = action.sign > 0
    ax.set_xlabel(f"{action.kind.noun}s {action.participle}")
    ax.set_ylabel("further nodes reached" if adding else "nodes spared")
    before = next(iter(curves.values())).size[0] * nodes
    ax.set_title(f"From a mean outbreak of {before:,.1f} nodes; 95% bands")
    ax.xaxis.set_major_locator(
        MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True, min_n_ticks=1)
    )
    ax.legend()
    return ax


def plot_time_course(ax: Axes | None, course: Floats) -> Axes:
    """The long tail in which next to nobody is infected is out of view."""
    ax = axes(ax)
    looks = ("susceptible", BLUE, "--"), ("infected", RED, "-"), ("recovered", GREEN, "-.")
    infected = course[:, 1]
    last = max(int(np.flatnonzero(infected >= infected.max() / 500)[-1]) + 1, 1)
    for shares, (label, colour, dashes) in zip(course.T, looks, strict=True):
        ax.plot(shares, color=colour, linestyle=dashes, label=label)
    ax.set(xlabel="time step", ylabel="share of nodes", xlim=(0, last), ylim=(0, 1.02))
    if 0 < (reached := course[-1, 2]) < 0.2:  # the susceptible would flatten the other two
        ax.lines[-3].remove()
        ax.set_ylim(0, 1.05 * max(reached, infected.max()))
    ax.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    ax.legend()
    return ax


def plot_sizes(ax: Axes | None, sizes: Indices) -> Axes:
    """Bars hold equally many whole sizes. A log scale shows rare, large outbreaks."""
    ax = axes(ax)
    least = int(sizes.min())
    width = -(-(int(sizes.max()) - least + 1) // _MOST_BARS)
    chances = np.bincount((sizes - least) // width) / len(sizes)
    middles = least + (width - 1) / 2 + width * np.arange(len(chances))
    dominated = chances.max() > 0.3 and len(chances) > 10
    ax.bar(middles, chances, 0.9 * width, color=BLUE, log=dominated)
    ax.axvline(mean := sizes.mean(), color=RED, linestyle="--", label=f"mean, {mean:,.1f}")
    ax.set(xlabel="nodes reached", ylabel="share of outbreaks")
    ax.xaxis.set_major_locator(
        MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True, min_n_ticks=1)
    )
    ax.legend()
    return ax

"""Plots of outbreaks against time."""

import numpy as np
from matplotlib.axes import Axes

from siree.files.writing.escape import plot_text
from siree.plots.legends import labelled, legend
from siree.plots.results import BLUE, GREEN, ORANGE, RED, axes, whole_ticks
from siree.simulation.events.history import LargeOutbreaks
from siree.simulation.simulator import TimeCourse

_STATES = {
    "susceptible": (BLUE, "--"),
    "exposed": (ORANGE, ":"),
    "infected": (RED, "-"),
    "recovered": (GREEN, "-."),
}


def plot_large_outbreaks(ax: Axes | None, large: LargeOutbreaks, unit: str, title: str) -> Axes:
    ax = axes(ax)
    ax.plot(large.times, large.median, color=RED, label="median")
    ax.fill_between(
        large.times, large.low, large.high, fc=RED, alpha=0.18, lw=0, label="90% of them"
    )
    ax.set(ylabel=plot_text(f"{unit} infectious"), xlim=(0, large.times[-1] or 1), ylim=(0, None))
    return _finished(ax, large.time_name, title)


def plot_mean_course(ax: Axes | None, course: TimeCourse, unit: str, title: str) -> Axes:
    """The long tail in which next to nobody is infected is out of view."""
    ax = axes(ax)
    times, shares = course.times, dict(course.shares)
    ill, top = shares["infected"] + shares.get("exposed", 0), 1.02
    if 0 < (reached := 1 - shares["susceptible"][-1]) < 0.2:
        del shares["susceptible"]  # it would flatten the others
        top = 1.05 * reached
    for state, share in shares.items():
        colour, dashes = _STATES[state]
        ax.plot(times, share, color=colour, linestyle=dashes, label=state)
    last = min(int(np.flatnonzero(ill >= ill.max() / 500)[-1]) + 1, len(times) - 1)
    ax.set(ylabel=plot_text(f"mean share of {unit}"), xlim=(0, times[last] or 1), ylim=(0, top))
    return _finished(ax, course.time_name, title)


def _finished(ax: Axes, time_name: str, title: str) -> Axes:
    if time_name == "step":
        ax.set_xlabel("time step")
        whole_ticks(ax)
    else:
        ax.set_xlabel(f"{time_name} since the start")
    ax.set_title(plot_text(title), wrap=True)
    legend(ax, labelled(ax))
    return ax

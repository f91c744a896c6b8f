"""The nodes' influence against a measure of their centrality."""

from matplotlib.axes import Axes

from siree.core.pairs import Floats
from siree.files.writing.escape import plot_text
from siree.plots.results import BLUE, axes


def plot_influence(
    ax: Axes | None, measure: str, scores: Floats, sizes: Floats, tau: float, unit: str
) -> Axes:
    """The points are rasterised, so that a PDF of a million nodes stays small."""
    ax = axes(ax)
    ax.scatter(scores, sizes, s=12, color=BLUE, alpha=0.5, linewidths=0, rasterized=True)
    ax.set(xlabel=plot_text(measure), ylabel=plot_text(f"{unit} reached from the node alone"))
    ax.set_title(f"Kendall's τ = {tau:.3f}")
    return ax

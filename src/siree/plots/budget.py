"""The plot of `siree promote --plot`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib.ticker import MaxNLocator

from siree.files.writing.escape import plot_text
from siree.plots.style import LINES, figure


def draw_gain_against_budget(
    path: Path, title: str, strategy: str, gains: Sequence[float], confirmed: Any
) -> None:
    """`gains[k]` is the predicted gain of the first k edges."""
    with figure([path], 4.5, 3.2) as drawing:
        panel = drawing.add_subplot(xlabel="edges added", ylabel="gain in prevalence")
        panel.set_title(plot_text(title))
        line = LINES[strategy]
        panel.plot(gains, color=line["color"], label=f"{line['label']}, predicted")
        if confirmed:
            interval = 1.96 * confirmed.standard_error
            label = "simulated, with 95% interval"
            panel.errorbar(len(gains) - 1, confirmed.gain, interval, fmt="ko", label=label)
        panel.xaxis.set_major_locator(MaxNLocator(integer=True))
        drawing.legend(loc="outside upper center", ncols=2)

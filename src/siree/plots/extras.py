"""The figures that the paper lacks, each from its tidy table."""

import pandas as pd
from matplotlib.patches import Patch

from siree.core.verdicts import COLOURS
from siree.plots.style import (
    BETA,
    GAIN,
    PAGE_WIDTH,
    Paths,
    each_strategy,
    figure,
    line,
    logarithmic_x,
    markers,
    network_panels,
    strategy_lines,
)


def simulated_gain(table: pd.DataFrame, paths: Paths) -> None:
    for panel, rows in network_panels(table, paths, BETA, GAIN):
        strategy_lines(panel, rows, "beta", "gain", linewidth=1)
        markers(panel, rows, "beta", "simulated_gain", "Monte Carlo")
        logarithmic_x(panel)


def overstatement(table: pd.DataFrame, paths: Paths) -> None:
    for panel, rows in network_panels(table, paths, BETA, "predicted ÷ simulated"):
        panel.axhline(1, color="black", linewidth=0.6)
        strategy_lines(panel, rows, "beta", "ratio", linewidth=1)
        markers(panel, rows, "beta", "ratio")
        logarithmic_x(panel)


def realisations(table: pd.DataFrame, paths: Paths) -> None:
    for panel, rows in network_panels(table, paths, BETA, GAIN):
        strategy_lines(panel, rows, "beta", "mean_gain")
        for own, look in each_strategy(rows):
            band = own.beta, own.least_gain, own.greatest_gain
            panel.fill_between(*band, color=look["color"], alpha=0.25, linewidth=0)


def gain_over_lei(table: pd.DataFrame, paths: Paths) -> None:
    for panel, rows in network_panels(table, paths, BETA, "gain ÷ LEI's gain"):
        panel.axhline(1, **line("lei"))
        strategy_lines(panel, rows, "beta", "predicted_ratio")
        markers(panel, rows, "beta", "simulated_ratio", "Monte Carlo")
        logarithmic_x(panel)


def verdicts(table: pd.DataFrame, paths: Paths) -> None:
    claims, fractions = list(table.claim.unique()), list(table.seed_fraction.unique())
    with figure(paths, PAGE_WIDTH, 0.8 + 0.24 * len(claims)) as drawing:
        panel = drawing.add_subplot(xlabel=r"seed fraction $\rho_0$", frame_on=False)
        for row in table.itertuples():
            x, y = fractions.index(row.seed_fraction), claims.index(row.claim)
            panel.barh(y, 0.94, 0.88, x - 0.47, color=COLOURS[row.verdict])
            passed = f"{row.cases_passed}/{row.cases}" if row.cases else ""
            panel.text(x, y, passed, ha="center", va="center_baseline", size="small")
        panel.set_xticks(range(len(fractions)), [f"{fraction:g}" for fraction in fractions])
        panel.set_yticks(range(len(claims)), claims)
        panel.set(xlim=(-0.5, len(fractions) - 0.5), ylim=(len(claims) - 0.5, -0.5))
        panel.tick_params(length=0)
        key = [Patch(color=colour, label=verdict) for verdict, colour in COLOURS.items()]
        drawing.legend(handles=key, loc="outside upper center", ncols=len(key))

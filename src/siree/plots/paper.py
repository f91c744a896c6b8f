"""The paper's five figures and closer views of them, each from its tidy table."""

import pandas as pd

from siree.plots.style import (
    BETA,
    ORIGINAL,
    Paths,
    line,
    logarithmic_x,
    network_panels,
    panels,
    strategy_lines,
)

PREVALENCE = r"$\rho$"
_SMALL_BETA = 0.2


def agreement(table: pd.DataFrame, paths: Paths) -> None:
    for panel, rows in network_panels(table, paths, BETA, PREVALENCE):
        panel.plot(rows.beta, rows.theory, color=line("lei")["color"], label="equations")
        panel.plot(rows.beta, rows.simulated, "ko", fillstyle="none", label="Monte Carlo")


def ranks(table: pd.DataFrame, paths: Paths, zeta_scale: str = "linear") -> None:
    networks = dict(list(table.groupby("network", sort=False)))
    with panels(paths, [name for name in networks for _ in range(2)], columns=2) as axes:
        for rows, left, right in zip(networks.values(), axes[::2], axes[1::2], strict=True):
            strategy_lines(left, rows, "beta", "zeta")
            strategy_lines(right, rows, "beta", "spearman")
            left.set(xlabel=BETA, ylabel=r"$\zeta$", yscale=zeta_scale)
            right.set(xlabel=BETA, ylabel="$m_s$")
            if zeta_scale == "log":
                first_place = (rows.zeta / rows["rank"]).iloc[0]
                left.axhline(first_place, color="k", lw=0.6, zorder=1, label="first place, $1/M_l$")


def prevalence_after(table: pd.DataFrame, paths: Paths) -> None:
    for panel, rows in network_panels(table, paths, BETA, PREVALENCE):
        original = rows.drop_duplicates("beta")
        panel.plot(original.beta, original.prevalence_before, **ORIGINAL)
        strategy_lines(panel, rows, "beta", "prevalence_after")


def small_beta(table: pd.DataFrame, paths: Paths) -> None:
    for panel, rows in network_panels(table, paths, BETA, "gain ÷ LEI's gain"):
        if (least := rows.beta[rows.beta > 0].min()) < _SMALL_BETA:
            panel.axvspan(least, _SMALL_BETA, color="#eeeeee", linewidth=0)
        strategy_lines(panel, rows, "beta", "ratio")
        logarithmic_x(panel, ticks=(1, 3))


def growth(table: pd.DataFrame, paths: Paths) -> None:
    for panel, rows in network_panels(table, paths, r"$\langle k^a \rangle$", PREVALENCE):
        strategy_lines(panel, rows, "added_degree", "prevalence")
        panel.set_title(rf"$\lambda = {rows.transmission.iloc[0]:g}$", loc="right")

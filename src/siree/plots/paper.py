"""The paper's five figures, each from its tidy table."""

import pandas as pd

from siree.plots.style import BETA, ORIGINAL, Paths, line, network_panels, panels, strategy_lines

PREVALENCE = r"$\rho$"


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


def prevalence_after(table: pd.DataFrame, paths: Paths) -> None:
    for panel, rows in network_panels(table, paths, BETA, PREVALENCE):
        original = rows.drop_duplicates("beta")
        panel.plot(original.beta, original.prevalence_before, **ORIGINAL)
        strategy_lines(panel, rows, "beta", "prevalence_after")


def growth(table: pd.DataFrame, paths: Paths) -> None:
    for panel, rows in network_panels(table, paths, r"$\langle k^a \rangle$", PREVALENCE):
        strategy_lines(panel, rows, "added_degree", "prevalence")
        panel.set_title(rf"$\lambda = {rows.transmission.iloc[0]:g}$", loc="right")

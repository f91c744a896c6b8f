"""The table behind each figure, from the rows of the experiments."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from siree.core.confidence import Z_95
from siree.planning.strategies.registry import ADDING, REMOVING
from siree.study.studies.settings import cell

NO_GAIN = 1e-9  # below this, as at λ = 1, everyone is reached already and ratios mean nothing
_PRECISE = 10  # standard errors that a simulated gain must exceed before anything is divided by it


def in_order(records: Sequence[dict[str, Any]]) -> pd.DataFrame:
    """Networks as listed, then strategies, then β, however the work was split into jobs."""
    rows = pd.DataFrame(records)
    orders = {
        "network": rows.get("network", pd.Series()).unique(),
        "removing": ("edges", "nodes"),
        "seeding": ("many", "few", "single"),
        "strategy": dict.fromkeys([*ADDING, *REMOVING, *rows.get("strategy", ())]),  # users' last
    }
    ranks = {key: {name: k for k, name in enumerate(order)} for key, order in orders.items()}
    keys = [key for key in (*orders, "beta", "budget", "realisation") if key in rows]
    return rows.sort_values(
        keys,
        key=lambda column: column.map(ranks[column.name]) if column.name in ranks else column,
        kind="stable",
        ignore_index=True,
    )


def with_intervals(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(interval_95=Z_95 * rows.standard_error)


def by_budget(
    rows: pd.DataFrame, seedings: dict[str, int | None], fractions: dict[str, Any], beta: float
) -> pd.DataFrame:
    """The table of `budget_gain` or `containment`, from the rows of its study.

    `seedings` names each number of known seeds, and `fractions` has each network's seed fraction.
    """
    rows = pd.concat(
        [rows[rows.known_seeds == cell(known)].assign(seeding=k) for k, known in seedings.items()],
        ignore_index=True,
    )
    table = rows[["network", "seeding"]].assign(
        seed_fraction=rows.network.map(fractions).where(rows.seeding == "many"),
        beta=beta,
        strategy=rows.plan,
        budget=rows.budget,
        simulated_before=rows.prevalence_before,
    )
    if (rows.action == "add-edges").all():
        return table.assign(simulated_gain=rows.benefit, standard_error=rows.benefit_error)
    table.insert(1, "removing", rows.action.str.removeprefix("remove-"))
    outbreak = rows.prevalence_before.where(rows.prevalence_before > 0)
    return table.assign(
        simulated_after=rows.prevalence,
        share_prevented=rows.benefit / outbreak,
        standard_error=rows.benefit_error / outbreak,
    )


def _precise_gain(rows: pd.DataFrame) -> pd.Series:
    return rows.simulated_gain.where(rows.simulated_gain > _PRECISE * rows.standard_error)


def overstatement(rows: pd.DataFrame) -> pd.DataFrame:
    """The gain by the equations over the gain by simulation."""
    simulated = _precise_gain(rows)
    ratio = rows.gain / simulated
    interval = Z_95 * ratio * rows.standard_error / simulated
    return rows[["network", "beta", "strategy"]].assign(ratio=ratio, interval_95=interval)


def ratios_to_lei(rows: pd.DataFrame) -> pd.DataFrame:
    """Each gain over LEI's. Strategies are simulated independently, so their errors add."""
    place = ["network", "beta"]
    lei = rows[place].merge(rows[rows.strategy == "lei"], how="left").set_index(rows.index)
    ratio = rows.simulated_gain / _precise_gain(lei)
    error = (rows.standard_error**2 + (ratio * lei.standard_error) ** 2) ** 0.5 / lei.simulated_gain
    return rows[[*place, "strategy"]].assign(
        predicted_ratio=rows.gain / lei.gain.where(lei.gain > NO_GAIN),
        simulated_ratio=ratio,
        interval_95=Z_95 * error,
    )[rows.strategy != "lei"]


def spread(rows: pd.DataFrame) -> pd.DataFrame:
    """Each strategy's gains over the draws of a generated network."""
    draw = rows.groupby(["network", "realisation", "beta"])
    rows = rows.assign(leads=rows.gain == draw.gain.transform("max"))
    return rows.groupby(["network", "strategy", "beta"], sort=False, as_index=False).agg(
        realisations=("gain", "size"),
        mean_gain=("gain", "mean"),
        least_gain=("gain", "min"),
        greatest_gain=("gain", "max"),
        times_in_the_lead=("leads", "sum"),
    )

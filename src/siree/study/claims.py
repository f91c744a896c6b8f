"""Gives each of the paper's claims a verdict, from its criterion and the measured values."""

import inspect
import math
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from siree.study import measures
from siree.study.printed import read_printed

# The experiments whose rows the measures take, as parameters of these names
EVIDENCE = ("statistics", "agreement", "ranks", "gains", "growth")


@dataclass(frozen=True, kw_only=True)
class Claim:
    id: str
    claim: str
    figure: str
    networks: Sequence[str]
    measure: str
    reason: str
    least_share: float
    arguments: Mapping[str, Any] = field(default_factory=dict)
    at_least: float = -math.inf
    at_most: float = math.inf
    calibration: bool = False  # we chose a setting to make it true, so it gets no verdict


def read_claims(criteria_file: str | Path, printed_file: str | Path) -> list[Claim]:
    criteria = tomllib.loads(Path(criteria_file).read_text("utf-8"))
    printed = read_printed(printed_file)
    entries = [
        entry | {"networks": list(printed.index[printed.kind == entry["networks"]])}
        for entry in criteria["claims"]
    ]
    for network, row in printed.iterrows():
        about = {"id": f"table-{network}", "claim": f"The table's row for {network} is right"}
        scope = {"networks": [network], "arguments": {"printed": row.to_dict()}}
        entries.append(criteria["table_row"] | about | scope)
    return [Claim(**entry, least_share=criteria["least_share"]) for entry in entries]


def judge(claims: Sequence[Claim], results: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.DataFrame([_judge(claim, results) for claim in claims])


def judge_at_each(
    seed_fractions: Sequence[float], claims: Sequence[Claim], results: Mapping[str, pd.DataFrame]
) -> pd.DataFrame:
    """The verdicts at each seed fraction, on the claims that are not about the table."""
    about_spread = [claim for claim in claims if claim.figure != "table1"]
    tables = []
    for fraction in seed_fractions:
        evidence = {name: _at_seed_fraction(rows, fraction) for name, rows in results.items()}
        verdicts = judge(about_spread, evidence).drop(columns=["criterion", "reason"])
        verdicts.insert(0, "seed_fraction", fraction)
        tables.append(verdicts)
    return pd.concat(tables, ignore_index=True)


def _at_seed_fraction(rows: pd.DataFrame, fraction: float) -> pd.DataFrame:
    """Rows with no seed fraction, as on a network with seeds of its own, count at every one."""
    if "seed_fraction" not in rows:
        return rows
    return rows[rows.seed_fraction.isna() | (rows.seed_fraction == fraction)]


def _judge(claim: Claim, results: Mapping[str, pd.DataFrame]) -> dict[str, Any]:
    values, tested = _measure(claim, results)
    margin = pd.concat([values - claim.at_least, claim.at_most - values], axis=1).min(axis=1)
    passed = int((margin >= 0).sum())
    if values.empty:
        verdict, measured, worst = "not tested", "this run lacks the results", math.nan
    else:
        partly = "holds in part" if passed >= claim.least_share * len(values) else "fails"
        verdict = "holds" if passed == len(values) else partly
        verdict = "calibration" if claim.calibration else verdict
        case = margin.idxmin()
        worst = values[case]
        measured = f"{passed} of {len(values)} cases pass; worst {worst:.3g} ({case})"
        if tested < len(claim.networks):
            measured += f"; on only {tested} of the {len(claim.networks)} networks"
    return {
        "id": claim.id,
        "claim": claim.claim,
        "figure": claim.figure,
        "criterion": _criterion(claim),
        "measured": measured,
        "verdict": verdict,
        "cases": len(values),
        "cases_passed": passed,
        "worst_value": worst,
        "reason": claim.reason,
    }


def _measure(claim: Claim, results: Mapping[str, pd.DataFrame]) -> tuple[pd.Series, int]:
    """The value of each case, and how many of the claim's networks have results."""
    measure = getattr(measures, claim.measure)
    needed = [name for name in inspect.signature(measure).parameters if name in EVIDENCE]
    tested = set(claim.networks).intersection(*(results[n].get("network", ()) for n in needed))
    if not tested:
        return pd.Series(dtype=float), 0
    tables = {name: results[name][results[name].network.isin(tested)] for name in needed}
    return pd.Series(measure(**tables, **claim.arguments), dtype=float).dropna(), len(tested)


def _criterion(claim: Claim) -> str:
    bounds = {"at least": claim.at_least, "at most": claim.at_most}
    limits = " and ".join(f"{word} {v:g}" for word, v in bounds.items() if math.isfinite(v))
    low, high = claim.arguments.get("betas", (0, math.inf))
    scope = f" for β ≥ {low:g}" if low > 0 else ""
    if math.isfinite(high):
        scope += f" for β ≤ {high:g}"
    measure = getattr(measures, claim.measure).__doc__.format(**claim.arguments)
    return f"{measure} is {limits}{scope}"

"""Made-up results from two worlds: one where the paper is right, and one where it is wrong."""

from itertools import product

import pandas as pd
import pytest

from helpers.places import ROOT
from siree.study.claims import EVIDENCE, judge, read_claims
from siree.study.printed import read_printed

PRINTED = read_printed(ROOT / "data/printed_table.csv")
CLAIMS = read_claims(ROOT / "data/claims.toml", ROOT / "data/printed_table.csv")
BETAS = (0.1, 0.4, 1.0, 1.5)


def world(right):
    statistics = PRINTED.drop(columns=["kind", "printed_name"]).astype(float) + (0 if right else 7)
    tables = {name: [] for name in EVIDENCE}
    for network, beta in product(PRINTED.index, BETAS):
        place = {"network": network, "beta": beta}
        tables["agreement"].append(place | {"theory": 0.5, "simulated": 0.5 if right else 0.4})
        early = (beta < 0.5) == right
        scale = statistics.mean_degree[network] ** (-1 if right else 1) / 100
        gains = {"lei": 3 if right else 1, "dp": 2, "ecp": 2, "rd": 1 if early else 2.5}
        for strategy, gain in gains.items():
            good = right if strategy == "lei" else early
            row = place | {"strategy": strategy}
            tables["gains"].append(row | {"gain": gain * scale})
            tables["ranks"].append(row | {"zeta": 0.001 if good else 0.9, "spearman": 0.99 * good})
    speeds = (
        {"lei": 9, "rd": 5, "dp": 2, "ecp": 1} if right else {"lei": 1, "rd": 2, "dp": 5, "ecp": 9}
    )
    for network, strategy, edges in product(PRINTED.index, speeds, range(60)):
        reached = 1 - (0.2 if right else 0.5) * 0.9 ** (speeds[strategy] * edges)
        row = {"network": network, "strategy": strategy, "transmission": 0.3}
        tables["growth"].append(row | {"edges_added": edges, "prevalence": reached})
    return {k: pd.DataFrame(v) for k, v in tables.items()} | {
        "statistics": statistics.reset_index()
    }


RIGHT, WRONG, NOTHING = world(True), world(False), dict.fromkeys(EVIDENCE, pd.DataFrame())


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_each_verdict_can_come_out_either_way(claim):
    verdicts = [judge([claim], results).verdict.item() for results in (RIGHT, WRONG, NOTHING)]
    either_way = ["calibration"] * 2 if claim.id == "starting-prevalence" else ["holds", "fails"]
    assert verdicts == [*either_way, "not tested"]


def test_one_exception_is_named_and_holds_in_part():
    agreement = RIGHT["agreement"].copy()
    agreement.loc[(agreement.network == "G2") & (agreement.beta == 0.4), "simulated"] = 0.45
    row = judge(CLAIMS, RIGHT | {"agreement": agreement}).set_index("id").loc["theory-agrees"]
    assert row.verdict == "holds in part"
    assert row.measured == "7 of 8 cases pass; worst 0.05 (G2, β = 0.4)"


def test_missing_networks_are_admitted():
    gains = RIGHT["gains"].query("network == 'jazz'")
    rows = judge(CLAIMS, RIGHT | {"gains": gains}).set_index("id")
    assert "only 1 of the 9 networks" in rows.measured["lei-best-real"]
    assert rows.verdict["sparser-real"] == "not tested"

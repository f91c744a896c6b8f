"""A user's strategy in the figures."""

import pandas as pd
import pytest

pytestmark = pytest.mark.xdist_group("finished")

# It copies DP, so that its line must be DP's.
MINE = """
import siree
from choice import NAME

def choose(graph, model, budget, rng):
    return siree.promote(graph, model, budget, strategy=NAME).edges
"""
SETTING = ("--config", "strategies={mine: 'ideas/mine.py:choose'}")


def test_it_joins_the_figures_in_jobs_of_its_own(built):
    (ideas := built.folder / "ideas").mkdir()
    (ideas / "mine.py").write_text(MINE)
    (ideas / "choice.py").write_text("NAME = 'dp'")
    experiments = {"gains", "growth", "simulated_gains", "budget_gain", "realisations", "optimum"}
    planned = built.planned(*SETTING)
    assert {part.split("/")[0] for part in planned} == experiments
    judged_together = {"budget_gain/florentine-families/1of1"}
    assert {part for part in planned if "/mine/" not in part} == judged_together

    before = built.results()
    rebuilt = built.rebuilt("fig4", "fig5", "optimum", "claims", *SETTING)
    assert "claims.csv" not in rebuilt
    for name in ("figures/fig4.csv", "figures/fig5.csv", "tables/optimum.csv"):
        assert built.results()[name].startswith(before[name])
        rows = pd.read_csv(built.folder / "results" / name, index_col="strategy")
        assert rows.loc["mine"].to_numpy().tolist() == rows.loc["dp"].to_numpy().tolist()

    (ideas / "choice.py").write_text("NAME = 1 / 0")
    messages = built.run("fig5", *SETTING, succeeds=False)
    assert messages.count("Measuring") == 1
    assert "- strategies.mine: " in messages.splitlines()[-1]
    assert "ZeroDivisionError" in messages.splitlines()[-1]
    log = built.folder / "logs/gains/florentine-families/0.05/mine/1of1.log"
    assert 'choice.py", line 1' in log.read_text()

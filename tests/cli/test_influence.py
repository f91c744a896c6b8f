"""`influence`, `threshold`, and lists of rates."""

import json
from pathlib import Path

import pandas as pd
import pytest

CHAIN = ("chain.csv", "--directed", "--transmission", 1)


@pytest.fixture
def run(siree_command):
    Path("chain.csv").write_text("source,target\nann,bo\nbo,cy\ncy,di\n")
    Path("scores.csv").write_text("node,up,down\ndi,1,4\nann,4,1\nbo,3,2\ncy,2,3\n")
    Path("mine.py").write_text("def score(g, model):\n print('hi')\n return dict(g.degree)")
    return siree_command


def test_nodes_with_measures_of_each_kind(run):
    measures = ("--measure", "scores.csv", "--measure", "mine.py:score", "--measure", "pagerank")
    files = ("-o", "ranks.csv", "--correlations", "tau.csv", "--plot", "a.svg", "--draw", "b.svg")
    result = json.loads(run("influence", *CHAIN, *measures, *files, "--json")[1])
    taus = {row["measure"]: row["kendall_tau"] for row in result["correlations"]}
    assert taus == pytest.approx({"up": 1, "down": -1, "mine.py:score": 0, "pagerank": 1})
    assert pd.read_csv("tau.csv").measure.tolist() == list(taus)
    assert pd.read_csv("ranks.csv").to_dict("records") == result["nodes"]
    assert [row["prevalence"] for row in result["nodes"]] == [1, 0.75, 0.5, 0.25]


def test_edges(run):
    model = ("--transmission", 0.5, "--recovery", 1, "--seeds", "ann")
    result = json.loads(run("influence", *CHAIN[:2], *model, "--edges", "--top", 1, "--json")[1])
    assert result["edges"] == [
        {"source": "ann", "target": "cy", "influence": pytest.approx(0.5625)}
    ]


def test_a_threshold_that_does_not_exist_is_null(run):
    Path("star.csv").write_text("source,target\n" + "".join(f"hub,{n}\n" for n in "abcde"))
    found = json.loads(run("threshold", "star.csv", "--json")[1])
    assert (found["mean_field"], found["mean_field_beta"]) == pytest.approx((1 / 3, 2 / 3))
    assert found["non_backtracking"] is None
    assert "none" in run("threshold", "star.csv")[1]


@pytest.mark.parametrize("command", ["simulate", "predict"])
def test_a_list_of_rates(run, command):
    question = (command, "chain.csv", "--seeds", "ann", "--json")
    output = run(*question, "--beta", "0,2", "-o", "curve.csv", "--plot", "curve.svg")[1]
    assert [row["transmission"] for row in json.loads(output)["rates"]] == [0, 1]
    assert pd.read_csv("curve.csv").prevalence.tolist() == [0.25, 1]
    assert json.loads(run(*question, "--beta", 0, "--beta", 2)[1])["prevalence"] == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("influence --seeds ann", "must name no seeds"),
        ("influence --top 3", "--top needs --edges"),
        ("influence --edges --measure degree", "--measure does not go with --edges"),
        ("influence --correlations out.csv", "needs a --measure"),
        ("influence --measure mine.py:absent", "the measure mine.py:absent cannot be loaded"),
        ("influence --measure scores.csv -o scores.csv", "already an input"),
        ("simulate --beta 0.1,0.2 --sizes out.csv", "--sizes needs a single rate"),
        ("predict --beta 0.1,0.2 --r0 1", "not both"),
    ],
)
def test_options_that_do_not_go_together(run, arguments, cause):
    status, _, messages = run(*arguments.split(), "chain.csv")
    assert status == 1
    assert cause in messages
    assert not Path("out.csv").exists()

import json
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import siree
from helpers.reading import edge_set
from siree.strategies.registry import ADDING

GRAPH = nx.relabel_nodes(nx.lollipop_graph(5, 7), str)


@pytest.fixture
def run(siree_command):
    nx.write_edgelist(GRAPH, "net.txt", data=False)
    return siree_command


@pytest.fixture
def result_of(run):
    def result(*arguments):
        status, output, messages = run(*arguments, "--json")
        assert status == 0, messages
        return json.loads(output)

    return result


def test_stats(result_of):
    expected = {
        "nodes": 12,
        "edges": 17,
        "max_degree": 5,
        "mean_degree": 34 / 12,
        "second_moment": 9.5,
    }
    assert result_of("stats", "net.txt") == pytest.approx(expected)


def test_predict_with_a_typed_number_as_seed(result_of):
    result = result_of(
        "predict", "net.txt", "--seeds", "10", "-o", "p.csv", "--time-course", "t.csv"
    )
    expected = siree.predict(GRAPH, siree.SIR(transmission=0.2, seeds=["10"]))
    assert result == pytest.approx({"prevalence": expected.prevalence})
    written = pd.read_csv("p.csv", dtype={"node": str}).set_index("node").probability
    assert written.to_dict() == pytest.approx(expected.probabilities)
    assert pd.read_csv("t.csv").recovered.iloc[-1] == pytest.approx(expected.prevalence)


def test_simulate_follows_its_seed(result_of):
    first, again, other = (result_of("simulate", "net.txt", "--rng-seed", s) for s in (1, 1, 2))
    assert first == again != other
    assert 0 < first["standard_error"] < first["prevalence"]


def test_promote_writes_what_it_reports(result_of):
    outputs = ["-o", "plan.csv", "--augmented", "more.csv", "--plot", "gain.png", "--confirm"]
    result = result_of("promote", "net.txt", "--budget", 3, *outputs)
    plan = pd.read_csv("plan.csv", dtype={"source": str, "target": str})
    assert plan[["source", "target"]].to_numpy().tolist() == result["edges"]
    assert plan.gain.sum() == pytest.approx(
        result["prevalence_after"] - result["prevalence_before"]
    )
    assert result_of("predict", "more.csv")["prevalence"] == pytest.approx(
        result["prevalence_after"]
    )
    assert result["simulated_gain"] > 5 * result["standard_error"]
    assert Path("gain.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("strategy", ADDING)
def test_candidates(result_of, strategy):
    Path("allowed.csv").write_text("from,to\n0,11\n0,1\n10,2\n")
    options = ["--budget", 2, "--strategy", strategy, "--candidates", "allowed.csv"]
    assert edge_set(result_of("promote", "net.txt", *options)["edges"]) == edge_set(
        [("0", "11"), ("2", "10")]
    )


def test_components_are_kept_unless_asked_and_drops_are_told(run, result_of):
    Path("two.txt").write_text("a b\nb c\nb a\nd e\nf f\n")
    assert result_of("stats", "two.txt")["nodes"] == 6
    assert result_of("stats", "two.txt", "--largest-component")["nodes"] == 3
    assert (
        run("stats", "two.txt")[2]
        == "siree: note: two.txt: dropped 1 self-loop, 1 duplicate edge\n"
    )


def test_a_file_name_is_not_typeset(run):
    Path("net.txt").rename(name := r"$\nonsense{$.txt")
    assert run("promote", name, "--plot", "gain.pdf")[0] == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("absent.txt", "absent.txt"),
        ("net.txt --budget 50", "49 latent edges"),
        ("net.txt --budget -1", "budget"),
        ("net.txt --budget many", "--budget"),
        ("net.txt --transmission 2", "transmission"),
        ("net.txt --recovery nan", "recovery"),
        ("net.txt --seeds 1,zed", "'zed'"),
        ("net.txt --seeds 1 --seed-fraction 0.1", "not both"),
        ("net.txt --strategy best", "--strategy"),
        ("net.txt --candidates absent.txt", "absent.txt"),
        ("net.txt --confirm --runs 0", "--runs"),
        ("net.txt --plot gain.doc", ".png"),
        ("net.txt --plot nowhere/gain.png", "cannot write"),
        ("net.txt --augmented net.txt", "already an input"),
    ],
)
def test_a_failure_is_one_line_and_writes_nothing(run, arguments, cause):
    status, output, messages = run("promote", *arguments.split(), "--output", "plan.csv")
    assert status != 0
    assert (output, messages.count("\n")) == ("", 1)
    assert cause in messages
    assert [path.name for path in Path().iterdir()] == ["net.txt"]


def test_help_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "siree", "promote", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "--budget" in done.stdout
    assert "numpy" not in done.stderr

import json
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import siree
from helpers.reading import edge_set
from siree.planning.strategies.registry import ADDING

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
    expected = siree.predict(GRAPH, siree.SIR(transmission=0.2, seeds=["10"]), check=False)
    assert result == pytest.approx(expected.to_dict())
    written = pd.read_csv("p.csv", dtype={"node": str}).set_index("node").probability
    assert written.to_dict() == pytest.approx(expected.probabilities)
    assert pd.read_csv("t.csv").recovered.iloc[-1] == pytest.approx(expected.prevalence)


def test_simulate_follows_its_seed(result_of):
    first, again, other = (result_of("simulate", "net.txt", "--rng-seed", s) for s in (1, 1, 2))
    assert first == again != other
    assert 0 < first["standard_error"] < first["prevalence"]


def test_simulate_writes_what_it_reports(result_of):
    outputs = ["-o", "p.csv", "--sizes", "s.csv", "--time-course", "t.csv", "--plot", "s.svg"]
    result = result_of("simulate", "net.txt", "--seeds", "0", *outputs)
    sizes = pd.read_csv("s.csv")
    assert pd.read_csv("p.csv").probability.mean() == pytest.approx(result["prevalence"])
    assert sizes["size"] @ sizes.probability / 12 == pytest.approx(result["prevalence"])
    assert 1 - sizes.probability[0] == pytest.approx(result["large_outbreak_chance"])
    assert result["quantiles"]["0.05"] == 1 / 12
    assert pd.read_csv("t.csv").recovered.iloc[-1] == pytest.approx(result["prevalence"], abs=0.01)
    assert "axes_2" in Path("s.svg").read_text()


@pytest.mark.parametrize(("remove", "cut"), [("edges", [["4", "5"]]), ("nodes", ["4"])])
def test_contain_writes_what_it_reports(run, result_of, remove, cut):
    model = ["--transmission", 1, "--seeds", 0]
    outputs = ["-o", "plan.csv", "--remaining", "rest.csv", "--draw", "plan.png"]
    result = result_of("contain", "net.txt", "--budget", 1, "--remove", remove, *model, *outputs)
    left = 5 if remove == "edges" else 4
    assert (result[remove], result["simulated_before"], result["standard_error"]) == (cut, 1, 0)
    assert result["simulated_after"] == pytest.approx(left / 12)
    assert pd.read_csv("plan.csv").cumulative_reduction[0] == pytest.approx(1 - left / 12)
    assert f"({left}.00 +/- 0.00 nodes;" in run("simulate", "rest.csv", *model)[1]
    assert Path("plan.png").read_bytes().startswith(b"\x89PNG")


def test_contain_takes_a_list_of_nodes_and_says_when_it_is_done(run):
    Path("willing.txt").write_text("10\n3\n2\n")
    options = ["--seeds", 11, "--budget", 3, "--remove", "nodes", "--candidates", "willing.txt"]
    _, output, messages = run("contain", "net.txt", *options)
    assert output.endswith("1 node by sampled:\n   1  10\n")
    assert "siree: note: removing 1 node already stops all spread" in messages


def test_direction_weights_and_node_rates_reach_the_model(result_of):
    Path("calls.csv").write_text(
        "from,to,year,p\na,b,2001,0.5\nb,c,2003,0.2\nd,a,2002,1\nc,e,2001,1\n"
    )
    Path("people.csv").write_text("node,recovery,seed\na,1,1\nb,0.5,\n")
    options = ["--directed", "--weights", "probability", "--weight-column", "p"]
    options += ["--nodes", "people.csv", "--immune", "e"]
    expected = (1 + 0.5 + 0.5 * 0.2 / 0.6) / 5
    assert result_of("predict", "calls.csv", *options)["prevalence"] == pytest.approx(expected)
    found = result_of("simulate", "calls.csv", *options)
    assert found["prevalence"] == pytest.approx(expected, abs=4 * found["standard_error"])


def test_a_plan_leads_with_simulation_and_a_clean_run_has_no_warning(run):
    _, output, messages = run("promote", "net.txt", "--seeds", 11, "--budget", 1)
    assert [line[:14] for line in output.splitlines()[2:4]] == ["simulated size", "simulated gain"]
    assert all(line.startswith("siree: note: ") for line in messages.splitlines())


@pytest.mark.parametrize("command", [["predict"], ["promote", "--strategy", "lei"]])
def test_the_check_of_the_equations_can_be_turned_off(run, command):
    nx.write_edgelist(nx.lollipop_graph(40, 2), "dense.txt", data=False)
    arguments = [*command, "dense.txt", "--seeds", 0, "--transmission", 0.02]
    checked, unchecked = run(*arguments), run(*arguments, "--no-check")
    assert checked[:2] == unchecked[:2]
    assert "siree: warning: the equations give a prevalence" in checked[2]
    assert "warning" not in unchecked[2]


def test_promote_writes_what_it_reports(result_of):
    outputs = ["-o", "plan.csv", "--augmented", "more.csv", "--plot", "gain.png"]
    result = result_of("promote", "net.txt", "--budget", 3, *outputs)
    plan = pd.read_csv("plan.csv", dtype={"source": str, "target": str})
    assert plan[["source", "target"]].to_numpy().tolist() == result["edges"]
    assert plan.gain.sum() == pytest.approx(
        result["prevalence_after"] - result["prevalence_before"]
    )
    assert result_of("predict", "more.csv")["prevalence"] == pytest.approx(
        result["prevalence_after"]
    )
    rise = result["simulated_after"] - result["simulated_before"]
    assert rise == pytest.approx(result["simulated_gain"]) == plan.cumulative_gain.iloc[-1]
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
    (note,) = run("stats", "two.txt")[2].splitlines()
    assert note.startswith("siree: note: two.txt: ")
    assert "1 self-loop, 1 duplicate edge" in note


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
        (
            "net.txt --runs 99999999999999999999",
            "--runs must be a whole number from 1 to 100,000,000",
        ),
        ("net.txt --threads 5000", "1,024"),
        ("net.txt --effort 99999999999", "--effort"),
        ("net.txt --seeds 1 --immune 1,2", "'1' is both a seed and immune"),
        ("net.txt --nodes absent.csv", "absent.csv"),
        ("net.txt --draw net.gif", ".png"),
        ("net.txt --plot gain.doc", ".png"),
        ("net.txt --plot nowhere/gain.png", "cannot write"),
        ("net.txt --augmented net.txt", "already an input"),
    ],
)
def test_a_failure_is_one_line_and_writes_nothing(run, arguments, cause):
    status, output, messages = run("promote", *arguments.split(), "--output", "plan.csv")
    assert status != 0
    *notes, error = messages.splitlines()
    assert output == ""
    assert all(note.startswith("siree: note: ") for note in notes)
    assert error.startswith("siree: error: ")
    assert cause in error
    assert [path.name for path in Path().iterdir()] == ["net.txt"]


def test_a_late_failure_takes_back_the_files_before_it(run):
    Path("p.csv").write_text("mine")
    options = ["--recovery", "1e-9", "-o", "p.csv", "--time-course", "t.csv"]
    assert run("simulate", "net.txt", *options)[0] == 1
    assert sorted(path.name for path in Path().iterdir()) == ["net.txt", "p.csv"]
    assert Path("p.csv").read_text() == "mine"


def test_a_repeated_list_of_nodes_is_never_lost_in_silence(run):
    twice = run("simulate", "net.txt", "--seeds", "0", "--seeds", "8", "--immune=7", "--immune=9")
    once = run("simulate", "net.txt", "--seeds", "8", "--immune", "7,9")
    assert twice[:2] == once[:2]
    assert "siree: warning: only the last --seeds counts" in twice[2]
    assert "warning" not in once[2]

"""`compare`, `seeds`, and the options for time, values and costs."""

import json
from pathlib import Path

import pandas as pd
import pytest

import siree

CONTACTS = "time,i,j\n0,ann,bo\n3600,bo,cy\n7200,bo,di\n10800,ann,ed\n"
PEOPLE = "id,role,fee\nann,visitor,5\nbo,nurse,40\ncy,patient,9\ndi,patient,9\ned,nurse,2.5\n"
SURE = ("--transmission", 1, "--seeds", "ann", "--effort", 1)


@pytest.fixture
def result_of(siree_command):
    Path("ward.csv").write_text(CONTACTS)
    Path("people.csv").write_text(PEOPLE)

    def result(command, *arguments):
        status, output, messages = siree_command(command, "ward.csv", *arguments, "--json")
        assert status == 0, messages
        return json.loads(output)

    return result


def test_which_staff_to_vaccinate_in_time_order(result_of):
    result = result_of(
        *(
            "contain",
            "--timed",
            "--time-unit",
            "s",
            "--infectious-period",
            "900000w",
            "--start",
            -1,
        ),
        *("--remove", "nodes", "--budget", 42.4, "--cost", "fee", "--nodes", "people.csv", *SURE),
        *("--among", "role=nurse", "--value", "role=patient", "--group", "role"),
        *("--by-group", "roles.csv", "--probabilities", "chances.csv", "--remaining", "rest.csv"),
    )
    assert (result["nodes"], result["spent"], result["simulated_after"]) == (["bo"], 40, 0)
    assert pd.read_csv("roles.csv").after.tolist() == [1, 0, 1]
    assert pd.read_csv("chances.csv").set_index("node").after.to_dict()["cy"] == 0
    assert siree.read_network("rest.csv", timed=True).contacts.time.tolist() == [10800]


def test_our_own_output_is_compared_at_several_rates(result_of):
    result_of("contain", "--remove", "nodes", "--budget", 1, *SURE, "-o", "ours.csv")
    Path("theirs.txt").write_text("ed\n")
    Path("mine.py").write_text("def choose(graph, model, budget, rng):\n    return ['cy']\n")
    result = result_of(
        *("compare", "--action", "remove-nodes", "--plan", "ours.csv", "--plan", "theirs.txt"),
        *("--strategy", "mine.py:choose", "--seeds", "ann", "--transmission", "0.5,1"),
        *("-o", "table.csv", "--plot", "table.svg"),
    )
    assert [row["chosen"] for row in result["plans"]] == [["bo"], ["ed"], ["cy"]] * 2
    assert pd.read_csv("table.csv").benefit.tolist()[3:] == pytest.approx([0.6, 0.2, 0.2])


def test_seeds(result_of):
    result = result_of("seeds", "--budget", 1, "--r0", 0.5, "-o", "seeds.csv", "--draw", "s.svg")
    assert result["nodes"] == pd.read_csv("seeds.csv").node.tolist() == ["bo"]
    assert result["r0"] == pytest.approx(0.5)
    assert 0.95 < result["proven_share"] <= 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("simulate --r0 1 --transmission 0.1", "a transmission or an R0"),
        ("simulate --latent-period 2", "--timed"),
        ("simulate --by-group groups.csv", "--by-group needs --group"),
        ("contain --budget 2.5", "--budget must be a whole number"),
        ("contain --budget 1 --strategy absent.py:choose", "there is no file absent.py"),
        ("compare --action add-edges", "--plan or --strategy"),
        ("compare --action add-edges --plan people.csv -o people.csv", "already an input"),
    ],
)
def test_a_fault_is_named(siree_command, result_of, arguments, message):
    command, *options = arguments.split()
    status, _, messages = siree_command(command, "ward.csv", *options)
    assert status != 0
    assert message in messages


def test_every_among_holds_and_those_of_one_column_join(result_of):
    def chosen(budget, *conditions):
        among = [word for condition in conditions for word in ("--among", condition)]
        options = "--nodes", "people.csv", "--strategy", "degree", "--budget", budget
        return sorted(result_of("seeds", *options, *among)["nodes"])

    assert chosen(3, "role=nurse", "Role=visitor") == ["ann", "bo", "ed"]
    assert chosen(1, "role=nurse", "fee=2.5,5") == chosen(1, "fee=2.5,5", "role=nurse") == ["ed"]


def test_an_option_that_a_later_one_overrides_is_named(siree_command, result_of):
    values = "--nodes people.csv --value role=nurse --value role=patient"
    assert (
        "only the last --value counts" in siree_command("simulate", "ward.csv", *values.split())[2]
    )


@pytest.mark.parametrize("code", ["sys.exit()", "def choose(*_):\n    sys.exit(0)"])
def test_a_strategy_that_quits_is_an_error(siree_command, result_of, code):
    Path("mine.py").write_text(f"import sys\n{code}\n")
    arguments = "contain ward.csv --budget 1 --strategy mine.py:choose"
    status, _, messages = siree_command(*arguments.split())
    assert status == 1
    assert "it called sys.exit" in messages

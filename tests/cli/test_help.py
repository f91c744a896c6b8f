import shlex
from pathlib import Path

import click
import pytest

from siree.cli.main import siree

EDGES = "source,target\nann,bo\nbo,cy\ncy,di\ndi,ed\ned,flo\nann,cy\nbo,di\n"


@pytest.mark.parametrize("name", siree.commands)
def test_the_examples_in_the_help_run(siree_command, name):
    Path("edges.csv").write_text(EDGES)
    Path("allowed.csv").write_text("source,target\nann,ed\nbo,flo\nflo,ann\n")
    examples = siree_command(name, "--help")[1].split("Examples:\n")[1].splitlines()
    assert examples
    for example in examples:
        status, _, messages = siree_command(*shlex.split(example)[1:])
        assert status == 0, messages


def test_the_common_options_come_first(siree_command):
    lines = siree_command("promote", "--help")[1].splitlines()
    sections = [line for line in lines if line.endswith(":") and not line.startswith(" ")]
    assert sections[:3] == ["The plan:", "The outbreak:", "Output:"]


@pytest.mark.parametrize("name", siree.commands)
def test_every_number_refuses_what_is_out_of_range(siree_command, name):
    Path("edges.csv").write_text(EDGES)
    numeric = [p for p in siree.commands[name].params if p.type in (click.INT, click.FLOAT)]
    assert numeric
    needed = ["--action", "add-edges", "--strategy", "dp"] if name == "compare" else []
    for option in numeric:
        for value in ("-1", "nan", "inf"):
            given = [*needed, option.opts[0], value]
            status, _, messages = siree_command(name, "edges.csv", *given)
            assert status != 0
            assert option.name.split("_")[-1] in messages.lower()

"""What only a process of its own can show."""

import json
import os
import signal
import subprocess
import sys

import pytest

# The command, with a step that writes half a file and then hangs where no handler can run.
HANGING = """
import ctypes, signal, sys
from siree.cli import commands, console, main

def hang(network, path):
    path.write_text("half")
    lock = ctypes.create_string_buffer(256)
    for _ in range(2):
        ctypes.CDLL(None).pthread_mutex_lock(lock)

signal.signal(signal.SIGINT, signal.default_int_handler)
console._QUIET_SECONDS, commands.write_network = 0.2, hang
main.main()
"""


def python(*arguments, **options):
    command = [sys.executable, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True, **options)


@pytest.fixture(autouse=True)
def _beside_a_network(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "net.txt").write_text("a b\nb c\n")


@pytest.mark.parametrize(
    ("number", "word"), [(signal.SIGINT, "interrupted"), (signal.SIGTERM, "terminated")]
)
def test_long_work_shows_itself_and_a_signal_ends_it_with_no_file_left(tmp_path, number, word):
    arguments = "promote net.txt --budget 1 --strategy dp -o plan.csv --augmented more.csv"
    command = [sys.executable, "-c", HANGING, *arguments.split()]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert any(line.startswith("siree: note: making more.csv") for line in process.stderr)
            assert len(list(tmp_path.glob(".*.csv"))) == 2
            process.send_signal(number)
            assert process.wait(timeout=30) == 128 + number
            assert process.stderr.read().endswith(f"siree: error: {word}\n")
        finally:
            process.kill()
    assert [path.name for path in tmp_path.iterdir()] == ["net.txt"]


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        ("promote --help", {"numpy"}),
        ("stats net.txt", {"numba", "pandas", "matplotlib"}),
        ("promote net.txt --budget 1 -o plan.csv", {"pandas", "matplotlib", "networkx"}),
    ],
)
def test_a_command_loads_only_what_it_needs(arguments, unwanted):
    log = python("-X", "importtime", "-m", "siree", *arguments.split()).stderr
    loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "click" in loaded
    assert not loaded & unwanted


def test_the_shell_can_complete_a_strategy():
    words = {"COMP_WORDS": "siree contain net.txt --strategy be", "COMP_CWORD": "4"}
    environment = os.environ | words | {"_SIREE_COMPLETE": "bash_complete"}
    assert python("-m", "siree", env=environment).stdout == "plain,betweenness\n"


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "log.txt"])
@pytest.mark.parametrize(("mode", "kept"), [("w", []), ("a", ["earlier"])])
def test_a_table_sent_to_redirected_output_keeps_the_summary(tmp_path, name, mode, kept):
    (log := tmp_path / "log.txt").write_text("earlier\n")
    arguments = f"simulate net.txt --transmission 1 --seeds a -o {name}".split()
    with log.open(mode) as output:
        subprocess.run([sys.executable, "-m", "siree", *arguments], stdout=output, check=True)
    expected = [*kept, "node,probability", "a,1.0", "b,1.0", "c,1.0", "3 nodes, 2 edges"]
    assert log.read_text().splitlines()[: len(expected)] == expected


def test_what_a_strategy_prints_stays_out_of_the_results(tmp_path):
    (tmp_path / "mine.py").write_text(
        "import os\nprint('loading')\n"
        "def choose(*_):\n    print('choosing')\n    os.system('echo child')\n    return ['b']\n"
    )
    arguments = "contain net.txt --remove nodes --budget 1 --strategy mine.py:choose --json"
    done = python("-m", "siree", *arguments.split())
    assert json.loads(done.stdout)["nodes"] == ["b"]
    assert {"loading", "choosing", "child"} <= set(done.stderr.splitlines())

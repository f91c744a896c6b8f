"""Whole commands, reading included. No peer chooses edges, so NetworkX gives a yardstick."""

import sys
from collections.abc import Iterator

import networkx as nx
import numpy as np

import siree
from benchmarks.timing import SIREE, Row, beside, cost
from benchmarks.workloads import Workloads, heavy_tailed
from siree.core.defaults import SEED_FRACTION, TRANSMISSION
from siree.files.convert import from_networkx

_READ = "import sys, networkx; networkx.read_edgelist(sys.argv[1])"
_PROMOTE = ("promote", "--strategy", "lei", "--budget")


def start_up(workloads: Workloads) -> Iterator[Row]:
    file = workloads.as_file(workloads.g1)
    yardstick = min(cost(sys.executable, "-c", _READ, file) for _ in range(5))
    for label, arguments in {"--help": ["--help"], "promote, on G1": ["promote", file]}.items():
        best = min(cost(SIREE, *arguments) for _ in range(5))
        yield {"Command": f"siree {label}", **beside(best, yardstick)}


def scaling(workloads: Workloads) -> Iterator[Row]:
    cost(SIREE, *_PROMOTE, 1, workloads.as_file(workloads.g1))  # compiles
    for nodes in (10**4, 10**5, 10**6):
        network = heavy_tailed(nodes)
        file = workloads.as_file(network)
        yardstick = cost(sys.executable, "-c", _READ, file)
        critical = siree.threshold(network)["non_backtracking"]
        for command, transmission, fraction in (
            ((*_PROMOTE, 1000), TRANSMISSION, SEED_FRACTION),
            ((*_PROMOTE, 20), 0.02, SEED_FRACTION),
            ((*_PROMOTE, 20), critical, 1e-5),
            (("predict",), critical, 1e-5),
        ):
            model = ("--transmission", transmission, "--seed-fraction", fraction)
            yield {
                "Nodes": f"{nodes:,}",
                "Command": "predict" if len(command) == 1 else f"promote {command[-1]:,}",
                "λ": f"{transmission:.3g}" + " (threshold)" * (transmission == critical),
                "ρ0": f"{fraction:g}",
                **beside(cost(SIREE, *command, file, *model), yardstick),
            }


def checks(workloads: Workloads) -> Iterator[Row]:
    """What the short simulation adds to the commands that report the equations' values."""
    for network in (workloads.g1, heavy_tailed(10**4), heavy_tailed(10**6)):
        file, row = workloads.as_file(network), {"Nodes": f"{network.number_of_nodes():,}"}
        repeats = 1 if network.number_of_nodes() > 10**5 else 3
        for label, command in {"predict": ("predict",), "lei": (*_PROMOTE, 20)}.items():
            checked, bare = (
                min(cost(SIREE, *command, file, *flag).seconds for _ in range(repeats))
                for flag in ((), ("--no-check",))
            )
            row[f"{label}, ÷ unchecked"] = f"{checked / bare:.2f}"
        yield row


def large_plans(workloads: Workloads) -> Iterator[Row]:
    """The default strategy with a budget of 20, beside LEI on the same file."""
    for command in (("promote",), ("contain",), (*_PROMOTE, 1)):
        cost(SIREE, *command, workloads.as_file(workloads.g1))  # compiles
    grid = workloads.as_file(from_networkx(nx.grid_2d_graph(316, 316)))
    middle = (grid, "--seeds", 158 * 316 + 158, "--transmission")
    network = heavy_tailed(10**6)
    million, weighted = workloads.as_file(network), workloads.scratch / "weighted.txt"
    chances = np.random.default_rng(0).uniform(0, 2 * TRANSMISSION, len(network.pairs))
    np.savetxt(weighted, np.column_stack([network.pairs, chances]), fmt="%d %d %.4f")
    with_weights = (weighted, "--weights", "probability")
    for name, for_lei, commands in (
        ("Grid", (*middle, 0.3), {f"promote, λ = {x}": (*middle, x) for x in (0.2, 0.3)}),
        (
            "A million nodes",
            (million,),
            {"promote": (million,)}
            | {f"contain, {kind}": (million, "--remove", kind) for kind in ("edges", "nodes")},
        ),
        ("The same, weighted", with_weights, {"promote": with_weights, "contain": with_weights}),
    ):
        lei = cost(SIREE, *_PROMOTE, 20, *for_lei)
        for label, arguments in commands.items():
            ours = cost(SIREE, label.split(",")[0], *arguments, "--budget", 20)
            yield {
                "Network": name,
                "Command": label,
                "Seconds": f"{ours.seconds:.1f}",
                "MiB": f"{ours.mebibytes:,.0f}",
                "Time ÷ LEI's": f"{ours.seconds / lei.seconds:.1f}",
            }

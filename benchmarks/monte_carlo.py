"""Outbreaks a second. The mean prevalence shows that the tools do the same work."""

import json
import subprocess
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np

import siree
from benchmarks import peers
from benchmarks.timing import Row, seconds
from benchmarks.workloads import EMAIL_SEEDS, Workloads
from siree.core.network import Network, arcs_of, simple_network
from siree.files.convert import from_networkx
from siree.files.options import Options
from siree.files.read import load

_TOOLS: dict[str, Callable[..., peers.Runner]] = {
    "siree, 1 thread": peers.siree_runner,
    "siree, 2 threads": partial(peers.siree_runner, threads=2),
    "CyNetDiff": peers.cynetdiff_runner,
    "EoN": peers.eon_runner,
    "NDlib": peers.ndlib_runner,
}
_DEBIAN_PYTHON = "/usr/bin/python3"


def measure(workloads: Workloads) -> Iterator[Row]:
    for name, network in (("G1", workloads.g1), ("web-EPA", workloads.web_epa)):
        graph = nx.empty_graph(network.number_of_nodes())
        graph.add_edges_from(network.pairs.tolist())
        seeds = np.random.default_rng(0).choice(len(graph), len(graph) // 20, False).tolist()
        results = _rates({tool: set_up(graph, seeds) for tool, set_up in _TOOLS.items()})
        results |= _graph_tool(graph, seeds)
        for tool, (rate, size) in results.items():
            yield {
                "Network": name,
                "Tool": tool,
                "Runs a second": f"{rate:,.0f}",
                "1 thread of siree ÷ this": f"{results['siree, 1 thread'][0] / rate:,.2f}",
                "Prevalence": f"{size / len(graph):.3f}",
            }


def cascades(workloads: Workloads) -> Iterator[Row]:
    for name, network, transmission, seeds in cascade_cases(workloads):
        model = siree.SIR(transmission=transmission, recovery=1, seeds=seeds)
        yield beside_cynetdiff(name, peers.cascade_runners(network, model))


def beside_cynetdiff(name: str, runners: dict[str, peers.Runner]) -> Row:
    (rate, size), (peers_rate, peers_size) = _rates(runners).values()
    return {
        "Outbreaks": name,
        "Runs a second": f"{rate:,.0f}",
        "÷ CyNetDiff's": f"{rate / peers_rate:.1f}",
        "Mean size": f"{size:,.2f}",
        "CyNetDiff's": f"{peers_size:,.2f}",
    }


def cascade_cases(workloads: Workloads) -> Iterator[tuple[str, Network, float, Sequence[Hashable]]]:
    large = from_networkx(nx.barabasi_albert_graph(100_000, 3, seed=0))
    yield "Barabási–Albert, newest node, λ = 0.03", large, 0.03, [99_999]
    yield "Barabási–Albert, 50 oldest, λ = 0.02", large, 0.02, range(50)
    web, rng = workloads.web_epa, np.random.default_rng(0)
    directed = simple_network(web.labels, arcs_of(web, web.pairs), directed=True)
    weighted = replace(
        directed, weighting="probability", weights=rng.uniform(0, 2 / 3, len(directed.pairs))
    )
    seeds = [web.labels[node] for node in rng.choice(len(web.labels), len(web.labels) // 20, False)]
    yield "web-EPA, each arc's λ from 0 to 2/3", weighted, 0, seeds
    if workloads.data:
        email = workloads.given("samples/email-eu-core.csv.gz")
        network = load(email, Options(directed=True, weights="probability"))
        yield "email-eu-core, ten seeds", network, 0, EMAIL_SEEDS.split(",")


def _rates(runners: dict[str, peers.Runner]) -> dict[str, tuple[float, float]]:
    """Each tool's best round and mean size. They take turns, so that noise falls on all alike."""
    runs = {tool: _half_a_second_of(run) for tool, run in runners.items()}
    work = {tool: partial(run, runs[tool]) for tool, run in runners.items()}
    rounds = [{tool: seconds(work[tool], 1) for tool in work} for _ in range(7)]
    return {tool: (runs[tool] / min(r[tool] for r in rounds), work[tool]()) for tool in work}


def _half_a_second_of(run: peers.Runner) -> int:
    run(1)
    runs = 4
    while seconds(partial(run, runs), 1) < 0.5:
        runs *= 2
    return runs


def _graph_tool(graph: nx.Graph, seeds: list[int]) -> dict[str, tuple[float, float]]:
    probe = [_DEBIAN_PYTHON, "-c", "import graph_tool"]
    if not Path(_DEBIAN_PYTHON).exists() or subprocess.run(probe, capture_output=True).returncode:
        return {}
    task = {
        "edges": list(graph.edges),
        "seeds": seeds,
        "beta": peers.TRANSMISSION,
        "gamma": peers.RECOVERY,
    }
    command = [_DEBIAN_PYTHON, "-I", str(Path(__file__).with_name("graph_tool_peer.py"))]
    rate, size = subprocess.check_output(command, input=json.dumps(task), text=True).split()
    return {"graph-tool": (float(rate), float(size))}

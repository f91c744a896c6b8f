"""Every node's influence, beside CyNetDiff from each node in turn; and on a million nodes."""

import time
from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np

import siree
from benchmarks.timing import SIREE, Row, cost, seconds
from benchmarks.workloads import Workloads, heavy_tailed
from siree.core.network import Network

_RUNS = 1_000
# For each R0: CyNetDiff's runs from each node. Its time is in proportion to them, and all 1,000
# would take over an hour at the last.
_PEER_RUNS = {0.5: 1_000, 1: 300, 2: 10, 4: 1}


def against_cynetdiff(workloads: Workloads) -> Iterator[Row]:
    networks = {
        "ca-GrQc": siree.read_network(
            workloads.given("samples/ca-GrQc.txt.gz"), largest_component=True
        ),
        "Barabási–Albert": siree.read_network(nx.barabasi_albert_graph(10_000, 3, seed=0)),
    }
    for name, network in networks.items():
        for r0, peer_runs in _PEER_RUNS.items():
            model = siree.SIR(r0=r0, recovery=1)
            run = partial(siree.node_influence, network, model, runs=_RUNS, threads=1)
            ours, result = seconds(run), run()
            theirs, size = _from_each_node(network, result.transmission, peer_runs)
            theirs *= _RUNS / peer_runs
            yield {
                "Network": name,
                "R0": f"{r0:g}",
                "Mean size": f"{sum(result.prevalences.values()):,.2f}",
                "CyNetDiff's": f"{size:,.2f}",
                "Seconds": f"{ours:.2f}",
                "Times as fast": f"{theirs / ours:,.0f}",
            }


def million_nodes(workloads: Workloads) -> Iterator[Row]:
    """Whole commands on the usual threads, beside the `promote` of `large-plans`."""
    for command in ("promote", "influence", "threshold"):
        cost(SIREE, command, workloads.as_file(workloads.g1))  # compiles
    file = workloads.as_file(heavy_tailed(10**6))
    promote = cost(SIREE, "promote", file, "--budget", 20)
    influence = ("influence", "--recovery", 1, "--runs", 512, "--r0")
    commands = {f"influence, R0 = {r0:g}": (*influence, r0) for r0 in _PEER_RUNS}
    for label, command in (commands | {"threshold": ("threshold",)}).items():
        ours = cost(SIREE, *command, file)
        yield {
            "Command": label,
            "Seconds": f"{ours.seconds:.1f}",
            "MiB": f"{ours.mebibytes:,.0f}",
            "Time ÷ promote's": f"{ours.seconds / promote.seconds:.2f}",
        }


def _from_each_node(network: Network, transmission: float, runs: int) -> tuple[float, float]:
    """CyNetDiff's seconds, and its mean size."""
    from cynetdiff.utils import networkx_to_ic_model

    peer, position = networkx_to_ic_model(
        network.to_networkx(), activation_prob=transmission, rng=0
    )
    start = time.perf_counter()
    sizes = [peer.compute_marginal_gains([node], [], runs)[0] for node in position.values()]
    return time.perf_counter() - start, float(np.mean(sizes))

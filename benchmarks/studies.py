"""What the workflow adds to a study: its CPU time beside a plain loop's, and a large dry run."""

import itertools
import json
import resource
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import siree
from benchmarks.timing import Row
from benchmarks.workloads import ROOT, Workloads
from siree.api.user_strategy import load_function
from siree.study.streams import stream
from siree.study.synthetic import generate

_OWN = f"{ROOT}/examples/heuristics.py:acquaintances"
# With no search among them a case is quick, which leaves the workflow least to hide behind.
_STRATEGIES = {"degree": "degree", "betweenness": "betweenness", "own": _OWN, "random": "random"}
_VARY: dict[str, list[Any]] = {"r0": [1, 1.5, 2, 3, 4], "budget": [1, 2, 3, 5, 8]}
_DRAWS, _RUNS = 10, 1_000


def measure(workloads: Workloads) -> Iterator[Row]:
    import pandas as pd

    small = _config(networks=4, nodes=60)
    next(_plain_loop(small))  # compiles the kernels
    start = time.process_time()
    prevalences = list(_plain_loop(small))
    loop = time.process_time() - start
    seconds = _snakemake(small, folder := workloads.scratch / "study")
    rows = pd.read_csv(folder / "results/studies/timed.csv", float_precision="round_trip")
    if rows.prevalence.tolist() != prevalences:
        raise RuntimeError("the study and the loop disagree")
    yield {
        "Work": f"{len(rows) // len(_STRATEGIES):,} small cases",
        "CPU seconds": f"{seconds:.0f}",
        "A plain loop's": f"{loop:.0f}",
        "The limit": f"{1.5 * loop + 60:.0f}",
    }
    seconds = _snakemake(_config(networks=40, nodes=1_000), workloads.scratch / "dry", "--dry-run")
    yield {
        "Work": "A dry run of 10,000 cases",
        "CPU seconds": f"{seconds:.1f}",
        "A plain loop's": "",
        "The limit": "30",
    }


def _config(networks: int, nodes: int) -> dict[str, Any]:
    """Each network has 250 cases."""
    entry = {"generator": "barabasi_albert_graph", "arguments": {"n": nodes, "m": 3}}
    names = [f"network{number}" for number in range(networks)]
    study = {"action": "remove-nodes", "networks": names, "strategies": _STRATEGIES, "vary": _VARY}
    study["settings"] = {"seed_count": 1, "runs": _RUNS, "rng": 0}
    return {
        "networks": dict.fromkeys(names, entry | {"draws": _DRAWS}),
        "studies": {"timed": study},
    }


def _plain_loop(config: dict[str, Any]) -> Iterator[float]:
    """The prevalence under each plan, on the networks that the workflow draws."""
    plans = _STRATEGIES | {"own": load_function(_OWN)}
    for name, entry in config["networks"].items():
        for draw in range(1, _DRAWS + 1):
            rng = stream(0, name, "network", *([draw] if draw > 1 else []))
            network = generate(rng, entry | {"options": {}, "largest_component": False})
            for r0, budget in itertools.product(*_VARY.values()):
                model = siree.SIR(r0=r0, seed_count=1)
                result = siree.compare(
                    network,
                    model,
                    plans,
                    action="remove-nodes",
                    budget=budget,
                    runs=_RUNS,
                    threads=1,
                )
                yield from result.to_columns()["prevalence"]


def _snakemake(config: dict[str, Any], folder: Path, *options: str) -> float:
    """The CPU seconds of Snakemake and all its jobs."""
    folder.mkdir()
    (folder / "config.yaml").write_text(json.dumps(config))
    command = [sys.executable, "-m", "snakemake", "studies", "-c1", "-d", str(folder), *options]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"the study failed:\n{done.stderr[-2000:]}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

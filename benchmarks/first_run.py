"""What a new user waits for, with no compiled kernels, beside another checkout."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import networkx as nx

from benchmarks.pipeline import LAST_RELEASE, unpack_release
from benchmarks.timing import SIREE, Row, cost
from benchmarks.workloads import ROOT, Workloads

_README = {
    "seeds": ("--budget", 3),
    "promote": ("--budget", 5, "--seeds", "Napoleon"),
    "contain": ("--budget", 3, "--seeds", "Cosette", "--remove", "nodes"),
}
_REPEATS = 3


def commands(workloads: Workloads) -> Iterator[Row]:
    """The README's three commands, each with the kernels that those before it left."""
    file = workloads.scratch / "novel.txt"
    nx.write_edgelist(nx.les_miserables_graph(), file, data=False)

    def in_a_row(checkout: Path) -> list[float]:
        cold = _cold(checkout, workloads)
        each = [cost(SIREE, name, file, *rest, env=cold).seconds for name, rest in _README.items()]
        return [*each, sum(each)]

    other = _other(workloads)
    repeats = [(in_a_row(ROOT), in_a_row(other)) for _ in range(_REPEATS)]
    for row, name in enumerate([*_README, "All three"]):
        ours, theirs = (median(both[side][row] for both in repeats) for side in (0, 1))
        yield {"Command": name} | _beside(ours, theirs)


def tests(workloads: Workloads) -> Iterator[Row]:
    """Each checkout's own tests, once, as `make test` runs them."""
    command = [sys.executable, "-m", "pytest", "--numprocesses", "auto", "--dist", "loadgroup"]
    data = {"SIREE_TEST_DATA": str(workloads.data or ROOT.parent / "shared")}  # the same for both
    seconds, outcomes = [], []
    for checkout in (ROOT, _other(workloads)):
        cold, start = data | _cold(checkout, workloads), time.perf_counter()
        done = subprocess.run(command, cwd=checkout, env=cold, capture_output=True, text=True)
        seconds.append(time.perf_counter() - start)
        summary = (done.stdout or done.stderr).strip().splitlines()[-1]
        outcomes.append(summary.strip("= ").split(" in ")[0])
    yield {"Tests": outcomes[0], "The other's tests": outcomes[1]} | _beside(*seconds)


def _other(workloads: Workloads) -> Path:
    if workloads.against:
        return workloads.against.resolve()
    return unpack_release(Path(tempfile.mkdtemp(dir=workloads.scratch), "release"), LAST_RELEASE)


def _cold(checkout: Path, workloads: Workloads) -> dict[str, str]:
    """An environment that imports this checkout, and has an empty cache."""
    empty = tempfile.mkdtemp(dir=workloads.scratch)
    caches = dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME"), empty)
    return os.environ | caches | {"PYTHONPATH": str(checkout / "src")}


def _beside(ours: float, theirs: float) -> Row:
    ratio = f"{ours / theirs:.2f}"
    return {"Seconds": f"{ours:.1f}", "The other's": f"{theirs:.1f}", "Ratio": ratio}

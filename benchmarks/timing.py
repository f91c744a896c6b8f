"""Clocks."""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

Row = dict[str, str]
SIREE = Path(sys.executable).with_name("siree")

# A child inherits its parent's peak memory, so a small process stands in between.
_METER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


class Cost(NamedTuple):
    seconds: float
    mebibytes: float


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The best of several, which also leaves out compiling."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def cost(*command: Any, **options: Any) -> Cost:
    """The wall time and peak memory of a command."""
    done = subprocess.run(
        [sys.executable, "-c", _METER, *map(str, command)],
        capture_output=True,
        text=True,
        **options,
    )
    if done.returncode:
        raise RuntimeError(f"{command} failed:\n{done.stderr[-2000:]}")
    return Cost(*map(float, done.stdout.split()))


def beside(ours: Cost, yardstick: Cost) -> Row:
    return {
        "Seconds": f"{ours.seconds:.2f}",
        "MiB": f"{ours.mebibytes:,.0f}",
        "Time ÷ NetworkX's": f"{ours.seconds / yardstick.seconds:.2f}",
        "Memory ÷ NetworkX's": f"{ours.mebibytes / yardstick.mebibytes:.2f}",
    }

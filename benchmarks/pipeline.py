"""The workflow from cold: no results, no archives and no compiled kernels."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.critical_path import critical_path, read_jobs
from benchmarks.timing import Row, cost
from benchmarks.workloads import ROOT, Workloads


def measure(workloads: Workloads) -> Iterator[Row]:
    mirror = workloads.mirror
    if mirror and Path(mirror).exists():
        mirror = str(Path(mirror).resolve())
    for target in ("paper", "offline", "all"):
        folder = workloads.scratch / target
        command = [sys.executable, "-m", "snakemake", target, "--cores", 2, "--directory", folder]
        environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "compiled")}
        wall = cost(*command, "--config", f"mirror={mirror}", cwd=ROOT, env=environment).seconds
        jobs = read_jobs(folder)
        yield {
            "Target": target,
            "Jobs": str(len(jobs)),
            "Seconds on 2 cores": f"{wall:.0f}",
            "Seconds in all jobs": f"{sum(job.seconds for job in jobs.values()):.0f}",
            "Critical path": f"{sum(jobs[name].seconds for name in critical_path(jobs)):.0f}",
        }

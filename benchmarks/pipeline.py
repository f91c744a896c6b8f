"""The workflow from cold, beside version 0.1.0: no results, no archives and no compiled kernels."""

import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.critical_path import critical_path, read_jobs
from benchmarks.timing import Row, cost
from benchmarks.workloads import ROOT, Workloads

RELEASE = "8bc02ab"


def measure(workloads: Workloads, targets: Sequence[str] = ("paper", "all")) -> Iterator[Row]:
    mirror, scratch = workloads.mirror, workloads.scratch
    if mirror and Path(mirror).exists():
        mirror = str(Path(mirror).resolve())
    release = unpack_release(scratch / "release")
    for target in targets:
        then = _seconds(release, target, scratch / f"released {target}", mirror)
        now = _seconds(ROOT, target, scratch / target, mirror)
        jobs = read_jobs(scratch / target)
        yield {
            "Target": target,
            "Jobs": str(len(jobs)),
            "Seconds on 2 cores": f"{now:.0f}",
            "Seconds for 0.1.0": f"{then:.0f}",
            "Ratio": f"{now / then:.2f}",
            "Seconds in all jobs": f"{sum(job.seconds for job in jobs.values()):.0f}",
            "Critical path": f"{sum(jobs[name].seconds for name in critical_path(jobs)):.0f}",
        }


def unpack_release(folder: Path) -> Path:
    """Needs the repository's history."""
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True)
    folder.mkdir()
    subprocess.run(["tar", "x"], input=archive.stdout, cwd=folder, check=True)
    return folder


def _seconds(project: Path, target: str, folder: Path, mirror: str | None) -> float:
    command = [sys.executable, "-m", "snakemake", target, "--cores", 2, "--directory", folder]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "compiled")}
    return cost(*command, "--config", f"mirror={mirror}", cwd=project, env=environment).seconds

"""The workflow from cold, beside another checkout: no results, archives or compiled kernels.

Usage: python -m benchmarks.pipeline MIRROR [CHECKOUT [TARGET ...]]
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.critical_path import critical_path, read_jobs
from benchmarks.timing import Row
from benchmarks.workloads import ROOT, Workloads
from siree.files.writing.tables import markdown_table

FIRST_RELEASE, LAST_RELEASE = "8bc02ab", "a02e0ee"
_PAPER = [*(f"figures/fig{number}.pdf" for number in range(1, 6)), "tables/table1.csv"]


def measure(
    workloads: Workloads, other: Path | None = None, targets: Sequence[str] = ("paper", "all")
) -> Iterator[Row]:
    """Beside the `other` checkout, or else the last release. Name a target again to repeat it."""
    mirror, scratch = workloads.mirror, workloads.scratch
    if mirror and Path(mirror).exists():
        mirror = str(Path(mirror).resolve())
    other = other or unpack_release(scratch / "release", LAST_RELEASE)
    for number, target in enumerate(targets, start=1):
        ours, theirs = scratch / f"run {number}", scratch / f"other run {number}"
        other_seconds, other_paper = _run(other, target, theirs, mirror)
        seconds, paper = _run(ROOT, target, ours, mirror)
        jobs = read_jobs(ours)
        yield {
            "Target": target,
            "Jobs": str(len(jobs)),
            "Seconds on 2 cores": f"{seconds:.0f}",
            "The other's": f"{other_seconds:.0f}",
            "Ratio": f"{seconds / other_seconds:.2f}",
            "Paper ready after": f"{paper:.0f}",
            "The other's paper": f"{other_paper:.0f}",
            "Seconds in all jobs": f"{sum(job.seconds for job in jobs.values()):.0f}",
            "Critical path": f"{sum(jobs[name].seconds for name in critical_path(jobs)):.0f}",
        }


def unpack_release(folder: Path, commit: str = FIRST_RELEASE) -> Path:
    """Needs the repository's history. It makes a clone, since a release's tests need it too."""
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, folder], check=True)
    subprocess.run(["git", "checkout", "--quiet", commit], cwd=folder, check=True)
    return folder


def _run(project: Path, target: str, folder: Path, mirror: str | None) -> tuple[float, float]:
    """The seconds until the run ends, and until the last of the paper's results is written."""
    command = [
        sys.executable,
        "-m",
        "snakemake",
        target,
        "--cores",
        "2",
        "--directory",
        str(folder),
    ]
    # Kernels are looked for in both places.
    empty_caches = dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME"), str(folder / "compiled"))
    start = time.time()
    done = subprocess.run(
        [*command, "--config", f"mirror={mirror}"],
        cwd=project,
        env=os.environ | empty_caches,
        capture_output=True,
        text=True,
    )
    seconds = time.time() - start
    if done.returncode:
        raise RuntimeError(f"{target} failed in {project}:\n{done.stderr[-2000:]}")
    return seconds, max((folder / "results" / name).stat().st_mtime for name in _PAPER) - start


def main(mirror: str, other: str | None = None, *targets: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        workloads = Workloads(Path(scratch), mirror, None)
        checkout = Path(other).resolve() if other else None
        rows = list(measure(workloads, checkout, targets or ("paper", "all")))
    print(markdown_table(list(rows[0]), [list(row.values()) for row in rows]))


if __name__ == "__main__":
    main(*sys.argv[1:])

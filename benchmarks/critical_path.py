"""The longest chain of jobs in a finished run, which no number of cores can shorten.

Usage: python -m benchmarks.critical_path [WORKING_DIRECTORY]
"""

import csv
import json
import sys
from graphlib import TopologicalSorter
from pathlib import Path
from typing import NamedTuple


class Job(NamedTuple):
    seconds: float
    after: list[str]


def read_jobs(folder: Path) -> dict[str, Job]:
    """The order of jobs is in the results' provenance, and their times in logs/."""
    jobs = {}
    for provenance in sorted(folder.glob("results/provenance/*.json")):
        for name, step in json.loads(provenance.read_text())["steps"].items():
            lines = (folder / f"logs/{name}.tsv").read_text().splitlines()
            jobs[name] = Job(float(next(csv.DictReader(lines, delimiter="\t"))["s"]), step["after"])
    return jobs


def critical_path(jobs: dict[str, Job]) -> list[str]:
    longest: dict[str, tuple[float, list[str]]] = {}
    for name in TopologicalSorter({name: job.after for name, job in jobs.items()}).static_order():
        seconds, chain = max((longest[other] for other in jobs[name].after), default=(0.0, []))
        longest[name] = seconds + jobs[name].seconds, [*chain, name]
    return max(longest.values())[1]


def main(folder: str = ".") -> None:
    if not (jobs := read_jobs(Path(folder))):
        sys.exit(f"There are no results in {Path(folder).resolve()}; run the workflow first.")
    chain = critical_path(jobs)
    for name in chain:
        print(f"{jobs[name].seconds:7.1f} s  {name}")
    path, total = sum(jobs[name].seconds for name in chain), sum(j.seconds for j in jobs.values())
    print(f"{path:7.1f} s  on the critical path, of {total:.0f} s in {len(jobs)} jobs")
    # Graham's bound, for any scheduler that leaves no core idle while a job is ready
    print(f"32 cores need {max(path, total / 32):.0f} to {path + (total - path) / 32:.0f} s.")


if __name__ == "__main__":
    main(*sys.argv[1:])

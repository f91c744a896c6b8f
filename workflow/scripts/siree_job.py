"""What every script does around its own work: keep a log, and pass on provenance.

Jobs hand each other *parts*: JSON files with the `rows` of a tidy table and their `provenance`.
Scripts import this first, so that they run the library beside them, whatever else is installed.
"""

import contextlib
import json
import logging
import os
import platform
import re
import resource
import subprocess
import sys
import time
import tomllib
import traceback
import warnings
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
_START = time.perf_counter()
_WARNED: set[str] = set()
sys.path.insert(0, str(ROOT / "src"))

from siree.core.errors import ConvergenceError, InputError  # noqa: E402
from siree.core.garbage import collect_garbage_rarely  # noqa: E402

collect_garbage_rarely()


class Job:
    def __init__(self, snakemake: Any) -> None:
        self.input, self.output, self.config = snakemake.input, snakemake.output, snakemake.config
        self.wildcards = snakemake.wildcards
        self.settings = snakemake.params.get("settings", {})
        self.datasets: dict[str, Any] = {}
        self._name = re.sub(r"^(.*?/)??logs/|\.log$", "", snakemake.log[0])
        self._code = snakemake.params.code
        self._steps: dict[str, Any] = {}
        self._after: list[str] = []
        if (script := Path(str(sys.modules["__main__"].__file__)).name) != self._code["script"]:
            raise InputError(f'rule {snakemake.rule} must have the parameter code("{script}")')

    def read(self, path: str) -> dict[str, Any]:
        """A part, whose provenance joins this job's."""
        part = json.loads(Path(path).read_bytes())
        self.datasets |= part["provenance"]["datasets"]
        self._steps |= part["provenance"]["steps"]
        self._after.append(list(part["provenance"]["steps"])[-1])
        return part

    def rows(self, paths: Iterable[str]) -> list[dict[str, Any]]:
        return [row for path in paths for row in self.read(path)["rows"]]

    def write_part(self, rows: Iterable[dict[str, Any]] = (), **more: Any) -> None:
        part = {"rows": list(rows), "provenance": self.provenance(), **more}
        Path(self.output.part).write_text(json.dumps(part))

    def provenance(self) -> dict[str, Any]:
        versions = {**_project(), "code_sha256": self._code["sha256"]}
        versions["python"] = platform.python_version()
        for package in self._code["packages"]:  # as this job has them, which under conda differs
            with contextlib.suppress(metadata.PackageNotFoundError):
                versions[package] = metadata.version(package)
        step = {"settings": self.settings, "versions": versions, "after": self._after}
        return {"datasets": self.datasets, "steps": self._steps | {self._name: step}}


@contextlib.contextmanager
def running(snakemake: Any) -> Iterator[Job]:
    """Remarks go to the job's log. Warnings and the cause of a failure go to the terminal too."""
    log = Path(snakemake.log[0])
    terminal = logging.StreamHandler(os.fdopen(os.dup(sys.stderr.fileno()), "w"))
    terminal.setLevel(logging.WARNING)
    with log.open("w") as file:
        os.dup2(file.fileno(), sys.stderr.fileno())
    logging.basicConfig(format="%(message)s", handlers=[logging.StreamHandler(), terminal])
    logging.getLogger("siree").setLevel(logging.INFO)
    warnings.showwarning = _show_warning
    try:
        yield (job := Job(snakemake))
        if path := job.output.get("provenance"):
            Path(path).write_text(json.dumps(job.provenance(), indent=1) + "\n")
    except Exception as error:
        if isinstance(error, InputError | ConvergenceError):
            logging.error("error: %s", error)
        else:
            logging.error("%serror: %s: %s", traceback.format_exc(), type(error).__name__, error)
        sys.exit(1)
    _write_timing(log.with_suffix(".tsv"))


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    """A job may have a thousand cases, so a repeat goes only to the log, whatever its numbers."""
    kind = re.sub(r"\d+", "", str(message))
    level = logging.INFO if kind in _WARNED else logging.WARNING
    logging.getLogger("siree").log(level, "warning: %s", message)
    _WARNED.add(kind)


def _write_timing(path: Path) -> None:
    """Under the headings of a `benchmark:` file, but without Snakemake's costly polling."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    mebibytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    values = time.perf_counter() - _START, mebibytes, time.process_time()
    path.write_text("s\tmax_rss\tcpu_time\n" + "\t".join(f"{v:.2f}" for v in values) + "\n")


def _project() -> dict[str, str]:
    version = {"siree": tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]}
    with contextlib.suppress(OSError, subprocess.CalledProcessError):
        command = ["git", f"--git-dir={ROOT / '.git'}", "rev-parse", "HEAD"]
        found = subprocess.run(command, capture_output=True, text=True, check=True)
        version["commit"] = found.stdout.strip()
    return version

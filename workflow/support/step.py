"""What every script does around its own work: keep a log, and pass on provenance.

Steps hand each other *parts*: JSON files with the `rows` of a tidy table and their `provenance`.
"""

import contextlib
import json
import os
import subprocess
import sys
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from siree.errors import ConvergenceError, InputError
from siree.process import collect_garbage_rarely

_ROOT = Path(__file__).resolve().parents[2]


class Step:
    def __init__(self, snakemake: Any) -> None:
        self.input, self.output, self.config = snakemake.input, snakemake.output, snakemake.config
        self.wildcards, self.settings = snakemake.wildcards, snakemake.params.settings
        self._name = Path(snakemake.log[0]).relative_to("logs").with_suffix("").as_posix()
        self._record = {
            "settings": self.settings,
            "versions": {**_code_version(), **snakemake.params.versions},
            "after": [],
        }
        self.provenance: dict[str, Any] = {"datasets": {}, "steps": {}}

    def read(self, path: str) -> dict[str, Any]:
        """A part, whose provenance joins this step's."""
        part = json.loads(Path(path).read_bytes())
        for section, entries in self.provenance.items():
            entries |= part["provenance"][section]
        self._record["after"].append(list(part["provenance"]["steps"])[-1])
        return part

    def rows(self, paths: Iterable[str]) -> list[dict[str, Any]]:
        return [row for path in paths for row in self.read(path)["rows"]]

    def write_part(self, rows: Iterable[dict[str, Any]], **more: Any) -> None:
        part = {"rows": list(rows), "provenance": self._finished(), **more}
        Path(self.output.part).write_text(json.dumps(part))

    def write_provenance(self) -> None:
        Path(self.output.provenance).write_text(json.dumps(self._finished(), indent=1) + "\n")

    def _finished(self) -> dict[str, Any]:
        self.provenance["steps"][self._name] = self._record
        return self.provenance


@contextlib.contextmanager
def step(snakemake: Any) -> Iterator[Step]:
    """From here on, warnings and tracebacks go to the job's log."""
    collect_garbage_rarely()
    with Path(snakemake.log[0]).open("w") as log:
        os.dup2(log.fileno(), sys.stderr.fileno())
    try:
        yield Step(snakemake)
    except (InputError, ConvergenceError) as error:
        sys.excepthook(type(error), error, error.__traceback__)
        sys.exit(f"\nerror: {error}")


def _code_version() -> dict[str, str]:
    project = tomllib.loads((_ROOT / "pyproject.toml").read_text())["project"]
    version = {"siree": project["version"]}
    with contextlib.suppress(OSError, subprocess.CalledProcessError):
        command = ["git", f"--git-dir={_ROOT / '.git'}", "rev-parse", "HEAD"]
        found = subprocess.run(command, capture_output=True, text=True, check=True)
        version["commit"] = found.stdout.strip()
    return version

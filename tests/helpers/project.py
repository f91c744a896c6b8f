"""A copy of the project to run the workflow in."""

import os
import re
import shutil
import subprocess
import sys

from helpers.places import ROOT

SMALL = ROOT / "tests/workflow/small.yaml"
# A third of a short run of Snakemake goes to collecting garbage.
SNAKEMAKE = (
    "import atexit, gc; gc.disable(); atexit.register(gc.freeze); "
    "from snakemake.cli import main; main()"
)
_COPIED = ("Snakefile", "config.yaml", "environment.yml", "pyproject.toml", "README.md", "LICENSE")


class Project:
    def __init__(self, folder, like=None):
        self.folder, self.python, self.small = folder, sys.executable, SMALL
        if like:
            shutil.copytree(like.folder, folder)
        else:
            self.install()

    def install(self, source=ROOT, keep=()):
        for name in ("src", "workflow", "data", "profiles", "examples"):
            if not (source / name).exists():
                continue  # an older release
            shutil.rmtree(self.folder / name, ignore_errors=True)
            unwanted = shutil.ignore_patterns("__pycache__", "cache", "*.egg-info")
            shutil.copytree(source / name, self.folder / name, ignore=unwanted)
        for name in set(_COPIED) - set(keep):
            shutil.copy(source / name, self.folder)

    def command(self, *arguments):
        """The small configuration comes first, so that `arguments` can override it."""
        own = [a for a in arguments if str(a).endswith(".yaml")]
        rest = [a for a in arguments if a not in own]
        return [self.python, "-c", SNAKEMAKE, "--configfile", self.small, *own, "-c2", *rest]

    def run(self, *arguments, succeeds=True):
        # Hundreds of jobs import this copy's source, so it may keep its bytecode.
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
        command = self.command(*arguments)
        done = subprocess.run(
            command, cwd=self.folder, env=environment, capture_output=True, text=True
        )
        assert (done.returncode == 0) == succeeds, done.stderr[-6000:]
        return done.stdout + done.stderr

    def planned(self, *arguments):
        """The parts that a run would compute, apart from gathering them."""
        printed = self.run("-n", *arguments)
        return set(re.findall(r"(?:Measuring|Planning) results/parts/(.*)\.json", printed))

    def rebuilt(self, *arguments):
        """Runs, and returns the results that were written."""
        before = self._written()
        self.run(*arguments)
        return {name for name, time in self._written().items() if time != before.get(name)}

    def edit(self, name, old, new):
        text = (self.folder / name).read_text()
        assert old in text
        (self.folder / name).write_text(text.replace(old, new))

    def results(self, under="."):
        return {name: path.read_bytes() for name, path in self._files(under)}

    def files_holding(self, text):
        files = (path for path in self.folder.rglob("*") if path.is_file())
        return {str(path.relative_to(self.folder)) for path in files if text in path.read_bytes()}

    def _written(self):
        return {name: path.stat().st_mtime_ns for name, path in self._files(".")}

    def _files(self, under):
        top = self.folder / under / "results"
        return [(str(path.relative_to(top)), path) for path in top.rglob("*") if path.is_file()]

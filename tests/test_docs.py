"""Runs the examples of each page in order. Snakemake and make only plan their work."""

import os
import re
import shutil
import subprocess
import sys
from itertools import groupby
from pathlib import Path

import pytest

import siree
from helpers.places import ROOT
from helpers.project import SNAKEMAKE, Project

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.M | re.S)
DECIMAL = re.compile(r"\d+\.\d+(?:e-\d+)?")
# These need a finished run, which tests/workflow/test_reruns.py has, or the environment itself.
NOT_HERE = re.compile(r"^(.*(--report|benchmarks\.critical_path)|source \.venv).*\n", re.M)
PLAN_ONLY = f"""
snakemake() {{ python -c "{SNAKEMAKE}" "$@" --dry-run; }}
make() {{ command make --dry-run "$@"; }}
"""


def blocks_of(page):
    """Python that follows Python carries on in the same program."""
    for language, blocks in groupby(BLOCK.findall(page.read_text()), key=lambda block: block[0]):
        codes = [code for _, code in blocks]
        for code in ["".join(codes)] if language == "python" else codes:
            yield language, code


def assert_alike(printed, shown):
    """Other versions of NumPy may draw other random numbers, so decimals need only be near."""
    assert DECIMAL.sub("#", printed) == DECIMAL.sub("#", shown)
    near = pytest.approx(list(map(float, DECIMAL.findall(shown))), rel=0.1)
    assert list(map(float, DECIMAL.findall(printed))) == near


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=lambda p: p.name
)
def test_examples(page, tmp_path):
    folder = Project(tmp_path / "project").folder
    for name in ("Makefile", "requirements.txt"):
        shutil.copy(ROOT / name, folder)
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}

    def run(*command):
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    for language, code in blocks_of(page):
        if language == "python":
            run(sys.executable, "-c", code)
        elif language == "yaml":
            (folder / "mine.yaml").write_text(code)
        elif language == "console":
            command, shown = code.removeprefix("$ ").split("\n", 1)
            assert_alike(run("bash", "-c", command), shown)
        else:
            assert language == "sh"
            run("bash", "-ec", PLAN_ONLY + NOT_HERE.sub("", code))


def test_the_reference_has_every_public_name():
    results = siree.Prediction, siree.Simulation, siree.Promotion, siree.Containment
    names = {*siree.__all__, *(name for kind in results for name in dir(kind) if name[0] != "_")}
    assert names <= set(re.findall(r"`(\w+)", (ROOT / "docs/api.md").read_text()))


def test_links_lead_somewhere():
    for page in PAGES:
        for path, heading in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text()):
            assert (target := page.parent / path).exists(), f"{page.name}: {path}"
            if heading:
                assert f"# {heading.replace('-', ' ')}\n" in target.read_text().lower()

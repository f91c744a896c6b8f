"""Runs the examples of each page in order. Snakemake and make only plan their work.

A `console` block shows a command and its output, and a `text` block shows what the `python` block
above it prints. With SIREE_UPDATE_DOCS=1, those outputs and the pages' own pictures are rewritten.
"""

import inspect
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

import siree
from helpers.places import ROOT
from helpers.project import SNAKEMAKE, Project

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
UPDATE = os.environ.get("SIREE_UPDATE_DOCS") == "1"
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.M | re.S)
COMMAND = re.compile(r"\$ (?:.*\\\n)*.*\n")
DECIMAL = re.compile(r"\d+\.\d+(?:e-\d+)?")
# These need a finished run, which tests/workflow/test_reruns.py has, or the environment itself.
NOT_HERE = re.compile(r"^(.*(--report|benchmarks\.critical_path)|source \.venv).*\n", re.M)
PLAN_ONLY = f"""
snakemake() {{ python -c "{SNAKEMAKE}" "$@" --dry-run; }}
make() {{ command make --dry-run "$@"; }}
"""


def name_of(page):
    return str(page.relative_to(ROOT))


def shell(code):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    done = subprocess.run(["bash", "-ec", code], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def assert_alike(printed, shown):
    """Other versions of NumPy may draw other random numbers, so decimals need only be near."""
    assert DECIMAL.sub("#", printed).split() == DECIMAL.sub("#", shown).split()
    near = pytest.approx(list(map(float, DECIMAL.findall(shown))), rel=0.1)
    assert list(map(float, DECIMAL.findall(printed))) == near


@pytest.mark.filterwarnings("error::siree.SireeWarning")
@pytest.mark.parametrize("page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=name_of)
def test_examples(page, tmp_path, monkeypatch, capsys):
    folder = Project(tmp_path / "project").folder
    for name in ("Makefile", "requirements.txt"):
        shutil.copy(ROOT / name, folder)
    monkeypatch.chdir(folder)
    monkeypatch.setattr(sys, "path", sys.path.copy())  # a strategy's file adds its folder
    variables = {}

    def with_real_output(block):
        language, code = block.groups()
        if language == "python":
            capsys.readouterr()
            exec(code, variables)
        elif language == "text":
            code = capsys.readouterr().out
        elif language == "console":
            command = COMMAND.match(code).group()
            code = command + shell(command.removeprefix("$ "))
        elif language == "yaml":
            Path("mine.yaml").write_text(code)
        else:
            assert language == "sh"
            if "profiles/slurm" in code:
                pytest.importorskip("snakemake_executor_plugin_slurm")
            shell(PLAN_ONLY + NOT_HERE.sub("", code))
        if not UPDATE:
            assert_alike(code, block[2])
        return f"```{language}\n{code}```"

    text = BLOCK.sub(with_real_output, page.read_text())
    if UPDATE:
        page.write_text(text)
        for picture in folder.glob("*.png"):
            if f"images/{picture.name}" in text:
                shutil.copy(picture, DOCS / "images")


def test_the_reference_has_every_public_name():
    classes = filter(inspect.isclass, (getattr(siree, name) for name in siree.__all__))
    members = {name for kind in classes if not issubclass(kind, Exception) for name in dir(kind)}
    names = {*siree.__all__, *(name for name in members if not name.startswith("_"))}
    assert names <= set(re.findall(r"`(\w+)", (DOCS / "api.md").read_text()))


def test_the_index_lists_every_page():
    listed = re.findall(r"\]\(([\w-]+\.md)\)", (DOCS / "README.md").read_text())
    assert {*listed, "README.md"} == {page.name for page in DOCS.glob("*.md")}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]


def test_the_citation_is_of_this_version():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == project["version"]

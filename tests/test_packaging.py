"""Installs the library away from the checkout. Its dependencies come from this environment."""

import json
import os
import subprocess
import sys
import sysconfig
import venv

import pytest
import yaml

from helpers.places import ROOT
from helpers.project import Project

OFFLINE = ("--no-deps", "--no-build-isolation", "--no-index")


def run(*command, **options):
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def wheel(project, folder):
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, "--wheel-dir", folder, project)
    return next(folder.glob("*.whl"))


def git_url(project, _):
    identity = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    for command in (["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "Test"]):
        run("git", *command, cwd=project)
    return f"git+{project.as_uri()}"


def files_of(package):
    files = (path for path in package.rglob("*") if path.is_file() and path.suffix != ".pyc")
    return {path.relative_to(package) for path in files}


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_is_whole_and_runs(tmp_path, source):
    package = source(Project(tmp_path / "project").folder, tmp_path)
    venv.create(home := tmp_path / "environment")
    (packages,) = home.glob("lib/python*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = home / "bin/python"
    run(python, "-m", "pip", "install", "--ignore-installed", *OFFLINE, package)
    assert str(packages) in run(python, "-c", "import siree; print(siree.__file__)", cwd=tmp_path)
    assert files_of(packages / "siree") == files_of(ROOT / "src/siree")
    (tmp_path / "path.txt").write_text("a b\nb c\n")
    options = ["--seeds", "a", "--transmission", "1", "--no-check", "--json", "--draw", "path.png"]
    printed = run(home / "bin/siree", "predict", "path.txt", *options, cwd=tmp_path)
    expected = {"prevalence": 1, "transmission": 1, "r0": 0.5, "unit": "nodes", "total": 3}
    assert json.loads(printed) == expected


def test_conda_and_pip_pin_the_same_versions():
    direct, _ = (ROOT / "requirements.txt").read_text().split("# What those need")
    conda = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"][-1]["pip"]
    assert conda == [line for line in direct.splitlines() if "==" in line]

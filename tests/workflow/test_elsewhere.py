"""The workflow on other people's terms: as a module, under conda, in a queue, in a cloud."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import yaml

from helpers.places import ROOT
from helpers.project import SMALL, Project
from support import submitted
from support.settings import SettingsError

IMPORTER = """
module siree:
    snakefile: {snakefile!r}
    config: {config!r}
    {more}

use rule * from siree as siree_*
"""
LAST_PAIR = "def choose(graph, model, budget, rng): return [('a', 'c')]"
LINKS = {
    "action": "add-edges",
    "networks": ["mine"],
    "strategies": {"last": "last.py:choose", "rd": "rd"},
    "settings": {"transmission": 1, "budget": 1, "runs": 100},
}
# Runs Snakemake as on a host that has none of the library's packages.
BARE_HOST = """
import sys
from snakemake.cli import main
sys.modules.update(dict.fromkeys("numpy numba scipy pandas networkx matplotlib".split()))
main()
"""


def snakemake(folder, *arguments, program=("-m", "snakemake")):
    command = [sys.executable, *program, "-c2", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-6000:]
    return done.stdout + done.stderr


def import_into(folder, config, more=""):
    text = IMPORTER.format(snakefile=str(ROOT / "Snakefile"), config=config, more=more)
    (folder / "Snakefile").write_text(text)
    (folder / "config.yaml").write_text("samples: the importer's own\n")


def test_a_module_with_an_empty_config_plans_everything(tmp_path):
    import_into(tmp_path, {})
    assert "results/figures/fig5.pdf" in snakemake(tmp_path, "-n", "siree_all", "siree_offline")


def test_a_module_builds_with_its_own_config_and_prefix(tmp_path):
    (tmp_path / "path.txt").write_text("a b\nb c\n")
    config = yaml.safe_load(SMALL.read_text()) | {"offline_networks": ["mine"]}
    config["networks"]["mine"] = {"file": "path.txt"}
    (tmp_path / "last.py").write_text(LAST_PAIR)
    config["strategies"] = {"last": "last.py:choose"}
    config["studies"] = {"links": LINKS}
    import_into(tmp_path, config, 'prefix: "spread"')
    snakemake(tmp_path, "siree_offline_networks", "siree_offline_gain", "siree_study_links")
    assert list(pd.read_csv(tmp_path / "spread/results/studies/links.csv").plan) == ["last", "rd"]
    table = pd.read_csv(tmp_path / "spread/results/tables/offline_networks.csv")
    assert list(table.nodes) == [30, 3]
    assert "last" in set(pd.read_csv(tmp_path / "spread/results/figures/offline_gain.csv").strategy)
    provenance = json.loads((tmp_path / "spread/results/provenance/offline_gain.json").read_text())
    assert "read_file/mine" in provenance["steps"]


def test_the_snakefile_loads_with_snakemake_alone(fresh):
    options = "--list-rules", "--sdm", "conda", "--configfile", "examples/spreaders.yaml"
    listed = snakemake(fresh.folder, *options, program=("-c", BARE_HOST))
    assert {"measure_gains", "study_spreaders"} <= set(listed.split())


def test_a_queued_job_has_the_settings_and_code_that_it_was_submitted_with(tmp_path, monkeypatch):
    seeds = [str(hash(f"{k}")) for k in range(20_000)]
    variables = submitted.pack({"seeds": seeds, "mirror": "http://ann:sesame@127.0.0.1"}, "A")
    assert max(map(len, variables.values())) < 2**17 < sum(map(len, variables.values()))
    assert submitted.unpack(variables, "A") == {
        "seeds": seeds,
        "mirror": "http://ann:***@127.0.0.1",
    }
    with pytest.raises(SettingsError, match="cannot find the settings"):
        submitted.unpack(variables, "B")
    monkeypatch.setattr(submitted, "ROOT", tmp_path)
    with pytest.raises(SettingsError, match="code has changed"):
        submitted.unpack(variables, "A")


@pytest.mark.skipif(not shutil.which("rsync"), reason="the storage plugin `fs` copies with rsync")
def test_jobs_need_no_shared_file_system(tmp_path, monkeypatch):
    """The job gets what git tracks and what is in the storage. The network's file is in neither."""
    project, storage, nodes = (
        Project(tmp_path / "project"),
        tmp_path / "storage",
        tmp_path / "nodes",
    )
    nodes.mkdir()
    monkeypatch.setenv("NODES", str(nodes))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")  # jobs call `python`
    (project.folder / "last.py").write_text(LAST_PAIR)
    for command in ("init", "add ."):
        subprocess.run(
            ["git", *command.split()], cwd=project.folder, capture_output=True, check=True
        )
    project.small = shutil.copy(SMALL, project.folder)
    (project.folder / "path.txt").write_text("a b\nb c\n")
    (project.folder / "config.yaml").write_text(
        (ROOT / "config.yaml").read_text().replace("recovery: 0.5", "recovery: 0.25")
    )
    messages = project.run(
        *("fig5", "studies", "--jobs=1", "--shared-fs-usage=none", "--job-deploy-sources"),
        *("--default-storage-provider=fs", f"--default-storage-prefix={storage}"),
        *("--executor=cluster-generic", "--cluster-generic-status-cmd=cat"),
        f"--cluster-generic-submit-cmd={ROOT / 'tests/workflow/elsewhere.sh'}",
        "--seconds-between-status-checks=1",
        *("--config", "real_networks=[mine]", "networks={mine: {file: path.txt, seeds: [a]}}"),
        f"studies={json.dumps({'links': LINKS})}",
    )
    assert f"The results are in {storage}/results" in messages
    assert [path.read_text() for path in nodes.glob("*/status")] == ["success\n"] * 3
    assert list(pd.read_csv(storage / "results/studies/links.csv").prevalence) == [1, 1]
    rows = pd.read_csv(storage / "results/figures/fig5.csv").query("beta == 1")
    across = 0.25 / (1 - 0.75**2)
    assert list(rows.prevalence_before) == pytest.approx([(1 + across + across**2) / 3] * 4)

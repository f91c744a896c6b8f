"""The workflow on other people's terms: as a module, under conda, and in a queue."""

import json
import subprocess
import sys

import pandas as pd
import pytest
import yaml

from helpers.places import ROOT
from helpers.project import SMALL
from support import submitted
from support.settings import SettingsError

IMPORTER = """
module siree:
    snakefile: {snakefile!r}
    config: {config!r}
    {more}

use rule * from siree as siree_*
"""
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
    import_into(tmp_path, config, 'prefix: "spread"')
    snakemake(tmp_path, "siree_offline_networks", "siree_offline_gain")
    table = pd.read_csv(tmp_path / "spread/results/tables/offline_networks.csv")
    assert list(table.nodes) == [30, 3]
    provenance = json.loads((tmp_path / "spread/results/provenance/offline_gain.json").read_text())
    assert "read_file/mine" in provenance["steps"]


def test_the_snakefile_loads_with_snakemake_alone(fresh):
    listed = snakemake(fresh.folder, "--list-rules", "--sdm", "conda", program=("-c", BARE_HOST))
    assert "measure_gains" in listed


def test_a_queued_job_has_the_settings_and_code_that_it_was_submitted_with(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    first, second = submitted.freeze({"recovery": 0.5}), submitted.freeze({"recovery": 0.4})
    assert [submitted.thaw(name)["recovery"] for name in (first, second)] == [0.5, 0.4]
    with pytest.raises(SettingsError, match="cannot find the settings"):
        submitted.thaw(None)
    monkeypatch.setattr(submitted, "ROOT", tmp_path)
    with pytest.raises(SettingsError, match="code has changed"):
        submitted.thaw(first)

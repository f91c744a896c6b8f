import hashlib
import json
import sys

import pandas as pd
import pytest
import yaml

from helpers.places import PAPER_NETWORKS, ROOT, real_data
from helpers.server import serving

EDGES = b"".join(b"%d %d\n" % (k, k + 1) for k in range(12))


def test_a_failed_download_stops_nothing_else(fresh):
    with serving({}) as (host, _):
        settings = ["--config", f"mirror={host}", "real_networks=[jazz]"]
        messages = fresh.run("fig5", "fig1", *settings, succeeds=False)
    last_words = messages[messages.rindex("could not get jazz") :]
    for part in (
        f"{host}/download.tsv.arenas-jazz.tar.bz2",
        f"{host}/arenas-jazz.zip",
        str(fresh.folder / "data/cache/download.tsv.arenas-jazz.tar.bz2"),
        "snakemake offline",
    ):
        assert part in last_words
    assert "figures/fig1.pdf" in fresh.results()


def test_a_users_address_with_seeds_and_candidates(fresh):
    (fresh.folder / "allowed.txt").write_text("0 12\n")
    with serving({"/edges.txt": [EDGES]}) as (host, requests):
        entry = {"url": f"{host}/edges.txt", "seeds": [0], "candidates": "allowed.txt"}
        own = {"real_networks": ["007"], "networks": {"007": entry}}
        (fresh.folder / "own.yaml").write_text(yaml.safe_dump(own))
        fresh.run("fig5", "own.yaml")
        assert "Nothing to be done" in fresh.run("fig5", "own.yaml")
        fresh.run("fig5", "own.yaml", "--forcerun", "download", "--until", "download")
    assert requests == ["/edges.txt"]
    rows = pd.read_csv(fresh.folder / "results/figures/fig5.csv").query("beta == 1")
    assert set(rows.edges_added) == {1}
    along_the_path = sum((2 / 3) ** k for k in range(13)) / 13
    assert list(rows.prevalence_before) == pytest.approx([along_the_path] * 4)
    origin = json.loads(fresh.results()["provenance/fig5.json"])["datasets"]["007"]
    assert (origin["source"], origin["sha256"]) == (entry["url"], hashlib.sha256(EDGES).hexdigest())

    (cached,) = (fresh.folder / "data/cache").rglob("edges.txt")
    cached.write_bytes(EDGES + b"12 13\n")
    assert fresh.planned("fig5", "own.yaml")


def test_one_figure_and_offline_need_no_download(fresh):
    default = str(ROOT / "config.yaml")
    assert {part.split("/")[0] for part in fresh.planned("fig3", default)} == {"gains"}
    assert "Getting " not in fresh.run("-n", "offline", default)
    assert "Getting " in fresh.run("-n", "paper", default)


def test_the_environment_may_have_a_space_in_its_path(fresh):
    (fresh.folder / "my venv").symlink_to(sys.prefix)
    fresh.python = fresh.folder / "my venv/bin/python"
    fresh.run("table1")
    assert b"florentine-families,15,20" in fresh.results()["tables/table1.csv"]


def test_a_misspelt_key_is_named(fresh):
    messages = fresh.run("fig1", "--config", "recovry=0.4", succeeds=False)
    assert "recovry: no such key (did you mean recovery?)" in messages
    assert "Traceback" not in messages


def test_table_1_differs_from_the_paper_only_in_its_misprints(fresh):
    (fresh.folder / "archives").symlink_to(real_data("mirror"))
    fresh.run("table1", str(ROOT / "config.yaml"), "-d", "elsewhere", "--config", "mirror=archives")
    table = pd.read_csv(fresh.folder / "elsewhere/results/tables/table1.csv", index_col="network")
    assert list(table.index) == ["G1", "G2", *PAPER_NETWORKS]
    assert table.note.dropna().to_dict() == {
        "G2": "the paper prints edges = 500",
        "1138-bus": "the paper prints nodes = 1038",
    }

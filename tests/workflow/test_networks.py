import hashlib
import json
import re
import sys

import pandas as pd
import pytest
import yaml

from helpers.places import PAPER_NETWORKS, ROOT, real_data
from helpers.server import serving

EDGES = b"".join(b"%d %d\n" % (k, k + 1) for k in range(12))


def test_a_failed_download_stops_nothing_else(fresh):
    with serving({}) as (host, _):
        mirror = host.replace("://", "://ann:sesame@")
        settings = ["--config", f"mirror={mirror}", "real_networks=[jazz]"]
        messages = fresh.run("fig5", "fig1", *settings, succeeds=False)
    last_words = messages[messages.index("Data is missing") :]
    assert len(last_words.splitlines()) == 3
    place = str(fresh.folder / "data/cache/download.tsv.arenas-jazz.tar.bz2")
    for part in ("could not get jazz", "404", place, "snakemake offline"):
        assert part in last_words
    assert not re.search("Traceback|Exception|sesame", messages)
    tried = f"{mirror.replace('sesame', '***')}/arenas-jazz.zip"
    assert tried in (fresh.folder / "logs/download/jazz.log").read_text()
    assert not fresh.files_holding(b"sesame")
    assert "figures/fig1.pdf" in fresh.results()


def test_a_users_address_with_seeds_and_candidates(fresh):
    (fresh.folder / "allowed.txt").write_text("0 12\n")
    with serving({"/edges.txt": [EDGES]}, login=b"ann:sesame") as (host, requests):
        url = host.replace("://", "://ann:sesame@") + "/edges.txt"
        entry = {"url": url, "seeds": [0], "candidates": "allowed.txt"}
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
    assert origin["source"] == url.replace("sesame", "***")
    assert origin["sha256"] == hashlib.sha256(EDGES).hexdigest()
    assert fresh.files_holding(b"sesame") == {"own.yaml"}

    (cached,) = (fresh.folder / "data/cache").rglob("edges.txt")
    cached.write_bytes(EDGES + b"12 13\n")
    assert fresh.planned("fig5", "own.yaml")


def test_a_directed_weighted_file_with_a_node_table_under_an_awkward_name(fresh):
    name = "{calls} <b>.csv"
    (fresh.folder / name).write_text("source,target,p\na,b,0.5\nb,c,0.25\nd,a,1\nb,e,1\n")
    (fresh.folder / "staff.csv").write_text("node,recovery,seed\na,1,1\nb,1,0\n")
    (fresh.folder / "allowed.csv").write_text("source,target,p\na,d,0.1\n")
    entry = {"file": name, "directed": True, "weights": "probability", "weight_column": "p"}
    entry |= {"node_table": "staff.csv", "immune": ["e"], "candidates": "allowed.csv"}
    own = {"real_networks": ["calls"], "networks": {"calls": entry}}
    (fresh.folder / "own.yaml").write_text(yaml.safe_dump(own))
    fresh.run("fig5", "own.yaml")
    rows = pd.read_csv(fresh.folder / "results/figures/fig5.csv")
    assert list(rows.prevalence_before) == pytest.approx([(1 + 0.5 + 0.125) / 5] * 12)
    assert list(rows.gain) == pytest.approx([0.1 / 5] * 12)
    (fresh.folder / "staff.csv").write_text("node,recovery,seed\na,0.5,1\n")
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

"""What earlier releases offered still works.

released/ holds version 0.1.0's tables for small.yaml: whole for the paper, and else their headings.
"""

import subprocess
from io import BytesIO
from pathlib import Path

import pandas as pd
import pytest
import yaml

from benchmarks.pipeline import unpack_release
from helpers.project import Project
from helpers.server import serving
from support.settings import SCHEMA

RELEASED = Path(__file__).with_name("released")
TABLES = sorted(str(path.relative_to(RELEASED)) for path in RELEASED.rglob("*.csv"))
ENDINGS = {"figures": ["pdf", "png"], "tables": ["md", "tex", "html"], "": ["md", "html"]}

pytestmark = pytest.mark.xdist_group("finished")


@pytest.fixture(scope="module", params=["8bc02ab", "a02e0ee"])
def release(tmp_path_factory, request):
    try:
        return unpack_release(tmp_path_factory.mktemp("old") / "release", request.param)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"this checkout lacks the history up to {request.param}")


def assert_same_table(now, then):
    """Simulated values need agree only within their errors."""
    if "note" in then:  # a user's own G1 was wrongly noted as a misprint in the paper
        assert now.note.isna().all()
        now, then = now.drop(columns="note"), then.drop(columns="note")
    if "simulated" in then:
        error = (now.standard_error**2 + then.standard_error**2) ** 0.5
        assert (abs(now.simulated - then.simulated) <= 4 * error).all()
        now, then = now.loc[:, :"theory"], then.loc[:, :"theory"]
    pd.testing.assert_frame_equal(now, then, rtol=0, atol=1e-7)


@pytest.mark.parametrize("name", TABLES)
def test_a_result_has_its_files_columns_and_values(finished, name):
    path, files = Path(name), finished.results()
    beside = {str(path.with_suffix(f".{ending}")) for ending in ENDINGS[path.parent.name]}
    assert beside | {f"provenance/{path.stem}.json"} <= set(files)
    now, then = pd.read_csv(finished.folder / "results" / name), pd.read_csv(RELEASED / name)
    assert list(now)[: len(then.columns)] == list(then)  # new columns come last
    if len(then):
        assert_same_table(now, then)


def test_every_target_is_still_one(finished):
    names = [Path(name).stem for name in TABLES if "offline" not in name]
    assert "Nothing to be done" in finished.run("all", "paper", "extras", "offline", *names)


def test_every_setting_is_still_one(release):
    def keys(schema):
        of_network = schema["properties"]["networks"]["additionalProperties"]["properties"]
        return {*schema["properties"], *(f"networks.{key}" for key in of_network)}

    old = yaml.safe_load((release / "workflow/schemas/config.schema.yaml").read_bytes())
    assert keys(old) <= keys(SCHEMA)


def test_a_working_directory_carries_on_after_an_upgrade(release, tmp_path):
    """Its config.yaml stays as it was, as it would if its owner had edited it."""
    project = Project(tmp_path / "project")
    project.install(release)
    project.small = release / "tests/workflow/small.yaml"
    project.run("table1")
    before = project.results()

    project.install(keep=["config.yaml"])
    project.run("table1", "fig3")
    assert set(before) <= set(project.results())
    now, then = (
        pd.read_csv(BytesIO(each["tables/table1.csv"])) for each in (project.results(), before)
    )
    assert_same_table(now, then)
    assert "Nothing to be done" in project.run("table1", "fig3")


def test_an_archive_that_a_release_cached_is_used(release, tmp_path):
    project = Project(tmp_path / "project")
    project.install(release)
    project.small = release / "tests/workflow/small.yaml"
    with serving({"/edges.txt": [b"a b\nb c\n"]}) as (host, requests):
        own = {"real_networks": ["mine"], "networks": {"mine": {"url": f"{host}/edges.txt"}}}
        (project.folder / "own.yaml").write_text(yaml.safe_dump(own))
        project.run("results/parts/networks/mine.json", "own.yaml")
        cache = (project.folder / "data/cache").rename(tmp_path / "cache")
        project.install()
        cache.rename(project.folder / "data/cache")
        project.run("table1", "own.yaml")
    assert requests == ["/edges.txt"]
    assert b"mine,3,2," in project.results()["tables/table1.csv"]

"""Where the project and the real data are."""

import os
from pathlib import Path

import pytest
import yaml
from hypothesis import HealthCheck

from siree.study.download import Dataset, Downloader

ROOT = Path(__file__).parents[2]
REAL_DATA = Path(os.environ.get("SIREE_TEST_DATA", ROOT.parent / "shared")).resolve()
CATALOGUE = yaml.safe_load((ROOT / "data/networks.yaml").read_bytes())
PAPER_NETWORKS = [name for name, entry in CATALOGUE.items() if "urls" in entry]
# For property tests whose examples each write over the same file in one temporary folder.
REUSED_FOLDER = [HealthCheck.function_scoped_fixture, HealthCheck.too_slow]


def real_data(name):
    if not (REAL_DATA / name).exists():
        pytest.skip(f"other people's data is not in the repository: no {name} in SIREE_TEST_DATA")
    return REAL_DATA / name


def real_network(name, cache):
    downloader = Downloader(cache, mirror=str(real_data("mirror")))
    return downloader.obtain(Dataset(name, **CATALOGUE[name]))[0]

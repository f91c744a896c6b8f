import gzip

import pytest

from helpers.places import PAPER_NETWORKS, real_network
from helpers.server import SILENCE, Truncated, serving
from siree import InputError
from siree.study import cache
from siree.study.download import Dataset, Downloader

ARCHIVE = gzip.compress(b"1 2\n2 3\n3 4\n8 9\n")
FAULTS = {
    "missing": 404,
    "failing": 500,
    "silent": SILENCE,
    "cut off": Truncated(ARCHIVE),
    "truncated archive": ARCHIVE[:-10],
    "error page": b"<!DOCTYPE html><html><body>Gone for good</body></html>",
    "another network": gzip.compress(b"1 2\n2 3\n"),
}


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


def obtain(folder, host, mirror=None):
    dataset = Dataset("path", [f"{host}/first.gz", f"{host}/second.gz"], {"nodes": 4, "edges": 3})
    return Downloader(folder, mirror, timeout=0.5, pause=0).obtain(dataset)[1]


def test_downloads_once(tmp_path):
    with serving({"/first.gz": [ARCHIVE]}) as (host, requests):
        path = obtain(tmp_path, host)
        assert obtain(tmp_path, host) == path
    assert (requests, path.read_bytes()) == (["/first.gz"], ARCHIVE)
    assert cache.downloaded_from(path) == f"{host}/first.gz"


@pytest.mark.parametrize("fault", ["failing", "silent", "cut off"])
def test_retries_what_may_pass(tmp_path, fault):
    with serving({"/first.gz": [FAULTS[fault], FAULTS[fault], ARCHIVE]}) as (host, _):
        assert obtain(tmp_path, host).name == "first.gz"


@pytest.mark.parametrize("fault", FAULTS)
def test_falls_back_and_keeps_nothing_bad(tmp_path, fault):
    with serving({"/first.gz": [FAULTS[fault]], "/second.gz": [ARCHIVE]}) as (host, _):
        obtain(tmp_path, host)
    assert {path.name for path in tmp_path.iterdir()} == {"second.gz", "second.gz.origin"}


def test_a_failure_gives_every_address_and_where_to_put_the_file(tmp_path):
    with serving({}) as (host, requests), pytest.raises(InputError) as failure:
        obtain(tmp_path, host)
    for part in (f"{host}/first.gz", f"{host}/second.gz", "404", str(tmp_path / "first.gz")):
        assert part in str(failure.value)
    assert len(requests) == 2
    assert not list(tmp_path.iterdir())


def test_a_mirror_replaces_the_hosts(tmp_path):
    (tmp_path / "second.gz").write_bytes(ARCHIVE)
    with serving({"/copy/first.gz": [ARCHIVE]}) as (host, requests):
        assert obtain(tmp_path / "a", host, str(tmp_path)).name == "second.gz"
        assert obtain(tmp_path / "b", host, f"{host}/copy/").name == "first.gz"
        with pytest.raises(InputError):
            obtain(tmp_path / "c", host, str(tmp_path / "empty"))
    assert requests == ["/copy/first.gz"]


def test_a_file_put_in_the_cache_is_used_and_never_removed(tmp_path):
    (own := tmp_path / "second.gz").write_bytes(ARCHIVE)
    with serving({"/first.gz": [ARCHIVE]}) as (host, requests):
        assert obtain(tmp_path, host) == own
        own.write_bytes(FAULTS["another network"])
        with pytest.raises(InputError, match="nodes is 3, not 4"):
            obtain(tmp_path, host)
    assert (requests, own.read_bytes()) == ([], FAULTS["another network"])


@pytest.mark.parametrize("name", PAPER_NETWORKS)
def test_the_mirror_has_the_catalogues_networks(name, tmp_path):
    assert real_network(name, tmp_path).number_of_nodes() > 100

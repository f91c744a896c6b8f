import gzip
import hashlib
import re
import shutil
import ssl
import subprocess
import time
from email.utils import formatdate

import certifi
import pytest

from helpers.places import CATALOGUE, PAPER_NETWORKS, real_network
from helpers.server import SILENCE, Busy, Moved, Truncated, WithStatus, serving
from siree import InputError
from siree.study import cache
from siree.study.download import Dataset, Downloader
from siree.study.fetch import LONGEST_WAIT

ARCHIVE = gzip.compress(b"1 2\n2 3\n3 4\n8 9\n")
POINTER = b"version https://git-lfs.github.com/spec/v1\noid sha256:%s\nsize 1234\n" % (64 * b"a")
FAULTS = {
    "missing": 404,
    "failing": 500,
    "silent": SILENCE,
    "cut off": Truncated(ARCHIVE),
    "not ready": WithStatus(202, ARCHIVE),
    "a part": WithStatus(206, ARCHIVE),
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


@pytest.mark.parametrize("fault", ["failing", "silent", "cut off", "not ready", "a part"])
def test_retries_what_may_pass(tmp_path, fault):
    with serving({"/first.gz": [FAULTS[fault], FAULTS[fault], ARCHIVE]}) as (host, _):
        assert obtain(tmp_path, host).name == "first.gz"


@pytest.mark.parametrize("fault", FAULTS)
def test_falls_back_and_keeps_nothing_bad(tmp_path, fault):
    with serving({"/first.gz": [FAULTS[fault]], "/second.gz": [ARCHIVE]}) as (host, _):
        obtain(tmp_path, host)
    assert {path.name for path in tmp_path.iterdir()} == {"second.gz", "second.gz.origin"}


def test_a_failure_gives_its_cause_and_where_to_put_the_file(tmp_path, caplog):
    caplog.set_level("INFO")
    with serving({}) as (host, requests), pytest.raises(InputError) as failure:
        obtain(tmp_path, host)
    for part in (f"{host}/first.gz", "404", str(tmp_path / "first.gz")):
        assert part in str(failure.value)
    assert f"{host}/second.gz" in caplog.text
    assert len(requests) == 2
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("header", "seconds"),
    [("7", 7), ("86400", LONGEST_WAIT), ("-1", 0), ("soon", 0), ("a date", 20)],
)
def test_retry_after_is_honoured_up_to_a_limit(tmp_path, monkeypatch, header, seconds):
    monkeypatch.setattr(time, "sleep", (waits := []).append)
    busy = Busy(header.replace("a date", formatdate(time.time() + 20, usegmt=True)))
    with serving({"/first.gz": [busy, ARCHIVE]}) as (host, _):
        assert obtain(tmp_path, host).name == "first.gz"
    assert sum(waits) == pytest.approx(seconds, abs=3)


@pytest.mark.parametrize("typed", ["my réseau.gz", "my%20r%C3%A9seau.gz"])
def test_an_address_may_hold_spaces_and_accents(tmp_path, typed):
    with serving({"/my%20r%C3%A9seau.gz": [ARCHIVE]}) as (host, _):
        _, path = Downloader(tmp_path).obtain(Dataset("mine", [f"{host}/{typed}"]))
    assert path.name == "my réseau.gz"


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl makes the server's certificate")
def test_certifi_vouches_for_a_host_that_the_system_does_not_know(tmp_path, monkeypatch):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = "openssl req -x509 -nodes -newkey rsa:2048 -subj /CN=test -addext"
    files = ["-keyout", key, "-out", certificate]
    subprocess.run([*request.split(), "subjectAltName=IP:127.0.0.1", *files], check=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    with serving({"/first.gz": [ARCHIVE]}, tls=tls) as (host, _):
        with pytest.raises(InputError, match=r"certificate of 127\S+ is not trusted: self.signed"):
            obtain(tmp_path / "cache", host)
        monkeypatch.setattr(certifi, "where", lambda: str(certificate))
        assert obtain(tmp_path / "cache", host).read_bytes() == ARCHIVE


def test_a_mirrors_password_is_sent_but_never_shown_or_stored(tmp_path, caplog):
    caplog.set_level("INFO")
    with serving({"/second.gz": [ARCHIVE]}, login=b"ann:sesame/@") as (host, _):
        with pytest.raises(InputError, match="401") as failure:
            obtain(tmp_path, host, host.replace("://", "://ann:sesame@"))
        path = obtain(tmp_path, host, host.replace("://", "://ann:sesame%2F@@"))
    assert cache.downloaded_from(path) == host.replace("://", "://ann:***@") + "/second.gz"
    assert "ann:***@" in caplog.text
    assert "sesame" not in f"{caplog.text} {failure.value}"


def test_a_login_follows_a_redirect_within_its_origin_and_no_further(tmp_path):
    replies = {"/first.gz": [Moved("/moved.gz")], "/moved.gz": [ARCHIVE]}
    with serving(replies, login=b"ann:sesame") as (host, _):
        assert obtain(tmp_path / "a", host.replace("://", "://ann:sesame@")).name == "first.gz"
        away = {"/first.gz": [Moved(f"{host}/moved.gz")]}
        with serving(away) as (other_port, _), pytest.raises(InputError, match="401"):
            obtain(tmp_path / "b", other_port.replace("://", "://ann:sesame@"))


def test_a_git_lfs_pointer_is_no_network(tmp_path):
    with serving({"/edges.txt": [POINTER]}) as (host, _), pytest.raises(InputError, match="LFS"):
        Downloader(tmp_path).obtain(Dataset("mine", [f"{host}/edges.txt"]))
    assert not list(tmp_path.iterdir())


def test_a_copy_must_have_its_checksum_on_its_host_and_in_a_mirror(tmp_path):
    altered = gzip.compress(b"1 2\n2 3\n3 4\n")
    with serving({"/altered.gz": [altered], "/copy.gz": [ARCHIVE]}) as (host, _):
        addresses = [f"{host}/altered.gz", f"{host}/copy.gz"]
        copies = dict.fromkeys(addresses, hashlib.sha256(ARCHIVE).hexdigest())
        dataset = Dataset("path", [f"{host}/gone.gz"], {"nodes": 4}, copies)
        assert Downloader(tmp_path / "a").obtain(dataset)[1].name == "copy.gz"
    (tmp_path / "altered.gz").write_bytes(altered)
    with pytest.raises(InputError, match="SHA-256"):
        Downloader(tmp_path / "b", str(tmp_path)).obtain(dataset)
    assert Downloader(tmp_path / "b", str(tmp_path / "a")).obtain(dataset)[1].name == "copy.gz"


def test_every_network_of_the_paper_has_a_copy_pinned_by_commit():
    for name in PAPER_NETWORKS:
        assert CATALOGUE[name]["copies"]
        for address, checksum in CATALOGUE[name]["copies"].items():
            assert re.search("/[0-9a-f]{40}/", address)
            assert re.fullmatch("[0-9a-f]{64}", checksum)


def test_a_mirror_may_be_a_file_url(tmp_path):
    (mirror := tmp_path / "mes données").mkdir()
    (mirror / "second.gz").write_bytes(ARCHIVE)
    with serving({}) as (host, requests):
        for folder, address in {"a": mirror.as_uri(), "b": f"file://{mirror}/"}.items():
            assert obtain(tmp_path / folder, host, address).name == "second.gz"
    assert not requests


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


def test_known_statistics_settle_a_doubt_about_the_reading(tmp_path):
    path = tmp_path / "wide.mtx"
    path.write_text("%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 2\n2 3\n")
    (doubt,) = Dataset("a user's", []).read(path).doubts
    checked = Dataset("catalogued", [], {"nodes": 3, "edges": 2}).read(path)
    assert not checked.doubts
    assert doubt in checked.notes

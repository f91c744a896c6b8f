import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import pytest

from helpers.reading import edge_set, edges_of, read
from siree import InputError
from siree.files import limits

EDGES = b"1 2\n2 3\n"


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(files, mode="w:bz2"):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode=mode) as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return buffer.getvalue()


PACKERS = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "xz": lzma.compress,
    "zip": lambda data: zipped({"readme.html": b"<html>", "a.edges": data, "__MACOSX/._a": b"x"}),
    "tar.bz2": lambda data: tarred({"a/README.a": b"about", "a/meta.a": b"x", "a/out.a": data}),
    "tar.gz": lambda data: tarred({"a/a.txt": data}, "w:gz"),
}


@pytest.mark.parametrize("suffix", PACKERS)
def test_archives(tmp_path, suffix):
    assert edges_of(read(tmp_path, PACKERS[suffix](EDGES), f"a.{suffix}")) == edge_set(["12", "23"])


@pytest.mark.parametrize("suffix", PACKERS)
def test_a_truncated_archive(tmp_path, suffix):
    with pytest.raises(InputError, match="truncated"):
        read(tmp_path, PACKERS[suffix](EDGES * 50)[:-9], f"a.{suffix}")


@pytest.mark.parametrize("suffix", PACKERS)
def test_the_size_limit(tmp_path, monkeypatch, suffix):
    monkeypatch.setattr(limits, "MAX_BYTES", 50_000)
    with pytest.raises(InputError, match="limit"):
        read(tmp_path, PACKERS[suffix](EDGES * 10_000), f"a.{suffix}")


def test_a_choice_of_members_is_the_users(tmp_path):
    archive = zipped({"one.txt": EDGES, "two.txt": b"a b\n"})
    with pytest.raises(InputError, match="--member"):
        read(tmp_path, archive)
    assert edges_of(read(tmp_path, archive, member="two.txt")) == edge_set(["ab"])


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_members_are_never_written(tmp_path, monkeypatch, pack):
    (inner := tmp_path / "inner").mkdir()
    monkeypatch.chdir(inner)
    assert read(inner, pack({"../escaped.txt": EDGES})).number_of_edges() == 2
    assert {path.name for path in tmp_path.rglob("*")} == {"inner", "network.txt"}

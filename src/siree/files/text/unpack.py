"""Takes the network file out of gz, bz2, xz, zstd, zip and tar, in memory."""

import bz2
import contextlib
import gzip
import io
import lzma
import re
import sys
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from siree.core.errors import InputError
from siree.files import limits
from siree.files.text.streams import check_size, read_within_limits

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

_STREAMS: dict[re.Pattern[bytes], Callable[[IO[bytes]], Any]] = {
    re.compile(rb"\x1f\x8b"): gzip.open,
    re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)"): bz2.open,
    re.compile(rb"\xfd7zXZ"): lzma.open,
    re.compile(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18"): zstd.open,
}
_LFS_POINTER = re.compile(rb"version https://\S+/spec/v1\r?\n(.*\n)*?oid sha256:")
_NOT_DATA = re.compile(r"^(\.|readme|licen[cs]e|meta\.|ent\.)|\.(html?|md|pdf|png|bib)$", re.I)
_NETWORK = re.compile(r"^out\.|\.(mtx|edges|edgelist|gml|graphml|gexf|net)$|edges?\.\w+$", re.I)
_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    OverflowError,
    RuntimeError,  # an encrypted zip, or an unknown compression method
    zlib.error,
    lzma.LZMAError,
    zstd.ZstdError,
    zipfile.BadZipFile,
    tarfile.TarError,
)

IsWhole = Callable[[list[str]], bool]


class Unpacked(NamedTuple):
    name: str
    data: bytes
    member: str | None  # what --member has still to name, if no archive had it


def unpack(path: Path, member: str | None, is_whole: IsWhole) -> Unpacked:
    """The innermost file. Formats are told by content, not by name.

    `is_whole` tells from its members whether a zip archive is itself a format, to be left packed.
    """
    shown, name, unused = str(path), path.name, member
    try:
        check_size(shown, path.stat().st_size)
        with path.open("rb") as file:
            data = read_within_limits(shown, file)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    for _ in range(limits.MAX_LAYERS):
        if _LFS_POINTER.match(data[:1024]):
            raise InputError(
                f"{path}: this is a Git LFS pointer, not the data; fetch that with git lfs pull"
            )
        with _naming_damage(shown):
            inner = _open_layer(shown, name, data, member, is_whole)
        if inner is None:
            return Unpacked(name, data, unused)
        if not any(magic.match(data) for magic in _STREAMS):
            unused = None
        name, data = inner
    raise InputError(f"{path}: archives are nested {limits.MAX_LAYERS} deep or more")


def zip_names(shown: str, data: bytes) -> list[str]:
    """The files in `data`, and none unless it is a zip archive."""
    if data[:4] not in (b"PK\x03\x04", b"PK\x05\x06"):
        return []
    with _naming_damage(shown), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return [name for name in archive.namelist() if not name.endswith("/")]


def zip_member(shown: str, data: bytes, name: str) -> bytes:
    with _naming_damage(shown), zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(shown, archive.getinfo(name).file_size)
        return read_within_limits(shown, archive.open(name))


@contextlib.contextmanager
def _naming_damage(shown: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE as error:
        cause = " ".join(str(error).split())
        raise InputError(f"{shown}: the archive is truncated or damaged ({cause})") from error


def _open_layer(
    shown: str, name: str, data: bytes, member: str | None, is_whole: IsWhole
) -> tuple[str, bytes] | None:
    for magic, open_stream in _STREAMS.items():
        if magic.match(data):
            inner_name = re.sub(r"\.(gz|bz2|xz|zstd?)$", "", name, flags=re.I)
            return inner_name, read_within_limits(shown, open_stream(io.BytesIO(data)))
    if names := zip_names(shown, data):
        if is_whole(names):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                check_size(shown, sum(entry.file_size for entry in archive.infolist()))
            return None
        if "[Content_Types].xml" in names or "mimetype" in names:
            raise InputError(f"{shown}: this is a spreadsheet or document; save it as .xlsx or CSV")
        chosen = _choose(shown, names, member)
        return chosen, zip_member(shown, data, chosen)
    if data.startswith(b"PK\x05\x06"):
        raise InputError(f"{shown}: the archive holds no files")
    if data[257:263] in (b"ustar\0", b"ustar "):
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as tar:
            files = {entry.name: entry for entry in tar if entry.isfile()}
            chosen = _choose(shown, list(files), member)
            check_size(shown, files[chosen].size)
            return chosen, read_within_limits(shown, tar.extractfile(files[chosen]) or io.BytesIO())
    return None


def _choose(shown: str, names: list[str], member: str | None) -> str:
    base = {name: PurePosixPath(name).name for name in names}
    if member is not None:
        found = [name for name in names if member in (name, base[name])]
    else:
        data = [name for name in names if not _NOT_DATA.search(base[name])]
        found = [name for name in data if _NETWORK.search(base[name])] or data
    if len(found) != 1:
        listed = ", ".join(map(repr, (found or names)[:10])) or "no files"
        raise InputError(f"{shown}: name the network's file with --member; it holds {listed}")
    return found[0]

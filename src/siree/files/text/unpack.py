"""Takes the network file out of gz, bz2, xz, zip and tar, in memory and within a size limit."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import IO

from siree.errors import InputError
from siree.files import limits

_MAX_LAYERS = 4
_STREAMS = {
    re.compile(rb"\x1f\x8b"): gzip.open,
    re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)"): bz2.open,
    re.compile(rb"\xfd7zXZ"): lzma.open,
}
_NOT_DATA = re.compile(r"^(\.|readme|licen[cs]e|meta\.|ent\.)|\.(html?|md|pdf|png|bib)$", re.I)
_NETWORK = re.compile(r"^out\.|\.(mtx|edges|edgelist|gml|graphml|gexf|net)$|edges?\.\w+$", re.I)
_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,  # an encrypted zip, or an unknown compression method
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    tarfile.TarError,
)


def unpack(path: Path, member: str | None) -> tuple[str, bytes]:
    """The name and the bytes of the innermost file. Formats are told by content, not by name."""
    try:
        _check_size(path, path.stat().st_size)
        with path.open("rb") as file:
            name, data = path.name, _read(path, file)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    try:
        for _ in range(_MAX_LAYERS):
            if (inner := _open_layer(path, name, data, member)) is None:
                return name, data
            name, data = inner
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"{path}: the archive is truncated or damaged ({error})") from error
    raise InputError(f"{path}: archives are nested {_MAX_LAYERS} deep or more")


def _open_layer(path: Path, name: str, data: bytes, member: str | None) -> tuple[str, bytes] | None:
    for magic, open_stream in _STREAMS.items():
        if magic.match(data):
            inner_name = re.sub(r"\.(gz|bz2|xz)$", "", name, flags=re.I)
            return inner_name, _read(path, open_stream(io.BytesIO(data)))  # type: ignore[operator]
    if data[:4] in (b"PK\x03\x04", b"PK\x05\x06"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if "[Content_Types].xml" in archive.namelist() or "mimetype" in archive.namelist():
                raise InputError(f"{path}: this is a spreadsheet or document; save it as CSV")
            chosen = _choose(path, [m for m in archive.namelist() if not m.endswith("/")], member)
            _check_size(path, archive.getinfo(chosen).file_size)
            return chosen, _read(path, archive.open(chosen))
    if data[257:263] in (b"ustar\0", b"ustar "):
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as tar:
            files = {entry.name: entry for entry in tar if entry.isfile()}
            chosen = _choose(path, list(files), member)
            _check_size(path, files[chosen].size)
            return chosen, _read(path, tar.extractfile(files[chosen]) or io.BytesIO())
    return None


def _choose(path: Path, names: list[str], member: str | None) -> str:
    base = {name: PurePosixPath(name).name for name in names}
    if member is not None:
        found = [name for name in names if member in (name, base[name])]
    else:
        data = [name for name in names if not _NOT_DATA.search(base[name])]
        found = [name for name in data if _NETWORK.search(base[name])] or data
    if len(found) != 1:
        listed = ", ".join(map(repr, (found or names)[:10])) or "no files"
        raise InputError(f"{path}: name the network's file with --member; it holds {listed}")
    return found[0]


def _read(path: Path, stream: IO[bytes]) -> bytes:
    buffer = io.BytesIO()
    while chunk := stream.read(1 << 24):
        _check_size(path, buffer.tell() + len(chunk))
        buffer.write(chunk)
    return buffer.getvalue()


def _check_size(path: Path, size: int) -> None:
    if size > limits.MAX_BYTES:
        raise InputError(f"{path}: unpacked, it is above the limit of {limits.MAX_BYTES:,} bytes")

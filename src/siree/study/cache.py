"""The folder of downloaded archives. Beside each download is a record of where it came from."""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlsplit

from siree.core.errors import InputError
from siree.files.writing.atomic import replacing
from siree.study.addresses import without_passwords


def file_name(url: str) -> str:
    name = PurePosixPath(unquote(urlsplit(url).path)).name
    return name if name.strip(".") else "network"


def folder_for(cache: Path, urls: Sequence[str], *, catalogued: bool) -> Path:
    """Users' addresses may well end alike, so each gets a folder of its own."""
    if catalogued:
        return cache
    return cache / hashlib.sha256(without_passwords(urls[0]).encode()).hexdigest()[:12]


def find(folder: Path, urls: Sequence[str]) -> Path | None:
    return next((path for url in urls if (path := folder / file_name(url)).is_file()), None)


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def unchanged(file: dict[str, str]) -> Path:
    """The path of a user's file, which must still have the checksum that the run began with."""
    if not (path := Path(file["path"])).is_file():
        raise InputError(
            f"this job cannot find {path}; with no shared file system, git must track that file"
        )
    if checksum(path) != file["sha256"]:
        raise InputError(f"{path} has changed since this run began; run again")
    return path


def record_download(path: Path, address: str) -> None:
    with replacing(_record_of(path)) as draft:
        draft.write_text(json.dumps({"source": address, "sha256": checksum(path)}))


def downloaded_from(path: Path) -> str | None:
    """None for a file that was put there, or changed, by hand."""
    try:
        record = json.loads(_record_of(path).read_text())
    except (OSError, ValueError):
        return None
    return record["source"] if record["sha256"] == checksum(path) else None


def _record_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.origin")

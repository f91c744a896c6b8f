"""Writes files whole or not at all."""

import contextlib
import os
import secrets
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from siree.core.errors import InputError

_STDOUT, _STDERR = 1, 2


def check_writable(path: Path) -> None:
    """So that a command can fail before its work, and not after it."""
    with _naming(path):
        _refuse_read_only(path)
        if not _is_stream(path) and _descriptor_of(path) is None:
            tempfile.TemporaryFile(dir=path.resolve().parent).close()


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft beside `path`, with the same ending, that takes its place if the block succeeds."""
    with _naming(path):
        _refuse_read_only(path)
        if _is_stream(path):
            yield path
            return
        if (descriptor := _descriptor_of(path)) is not None:
            with tempfile.NamedTemporaryFile(suffix=path.suffix) as temporary:
                yield Path(temporary.name)
                with open(descriptor, "wb", closefd=False) as output:
                    shutil.copyfileobj(temporary, output)
            return
        target = path.resolve()
        draft = target.with_name(f".{secrets.token_hex(4)}{path.suffix}")
        draft.touch()
        try:
            if target.exists():
                shutil.copymode(target, draft)
            yield draft
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _is_stream(path: Path) -> bool:
    """A pipe or a device must be written to, and not replaced."""
    return path.exists() and not path.is_file()


def _descriptor_of(path: Path) -> int | None:
    """Where the shell has this file open, as for /dev/stdout under `> log` or for /dev/fd/3.

    Replacing such a file would lose whatever else is written to it, before or after.
    """
    named = [int(path.name)] if path.parent.name == "fd" and path.name.isdecimal() else []
    for descriptor in (*named, _STDOUT, _STDERR):
        with contextlib.suppress(OSError, OverflowError):
            if os.path.samestat(path.stat(), os.fstat(descriptor)):
                return descriptor
    return None


def _refuse_read_only(path: Path) -> None:
    """A rename would replace such a file, and so would anything that root does."""
    if path.is_file() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
        raise InputError(f"cannot write {path}: it is read-only")


@contextlib.contextmanager
def _naming(path: Path) -> Iterator[None]:
    """The system's own error names the draft, or no file at all."""
    try:
        yield
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from error

"""Keeps compiled kernels on disk. Whatever goes wrong here costs a compilation, never a run.

Numba's own cache notices a change only in the kernel's file, not in the helpers and constants that
it imports. Here each entry is one file, named after a hash of all that the machine code depends
on: the source of the kernel's module and of every module of ours that it imports, the types of the
arguments, the processor, and the versions of Python and Numba. So no entry is ever stale, processes
need no lock, and all copies of the same source share their entries, wherever they are installed.
"""

import contextlib
import functools
import hashlib
import os
import pickle
import re
import sys
import uuid
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

_SOURCE_ROOT = Path(__file__).parents[2]

# Imports inside functions are left out: they run after a module has set what its kernels see.
_IMPORT = re.compile(r"\n(?:from (siree[\w.]*) import (\([^)]*|.*)|import (siree[\w.]*))")


def attach_cache(compiled: Any, function: Callable[..., Any]) -> None:
    """Have Numba look for a kernel on disk before compiling it, and store it afterwards.

    This relies on private names of Numba. If they change, kernels are compiled in every process.
    """
    with contextlib.suppress(Exception):
        cache = KernelCache(function)
        compiled._cache.load_overload = _none_on_failure(cache.load)
        compiled._cache.save_overload = _none_on_failure(cache.save)


def cache_folders() -> list[Path]:
    """The folders to read entries from. All but the last are read-only, as in a container."""
    folders = []
    for root in os.environ.get("NUMBA_CACHE_DIR"), os.environ.get("XDG_CACHE_HOME") or "~/.cache":
        if root:
            with contextlib.suppress(OSError, RuntimeError):  # the latter if the user has no home
                folder = Path(root, "siree").expanduser()
                folder.mkdir(parents=True, exist_ok=True)
                folders.append(folder)
                if os.access(folder, os.W_OK):
                    break
    return folders


class KernelCache:
    """The entries of one kernel, one for each combination of argument types."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = f"{function.__module__}.{function.__name__}"
        self._line = function.__code__.co_firstlineno
        # Read on import, since the files may be edited before the kernel is first called.
        self._source_hash = _source_hash(function.__module__)

    def load(self, signature: Any, context: Any) -> Any:
        """The compiled kernel, or None if no folder has an intact entry for it."""
        from numba.core.compiler import CompileResult
        from numba.core.runtime import rtsys

        name = self._file_name(signature, context.codegen())
        for folder in cache_folders():
            if content := _read_intact(folder / name):
                # Numba would import all that compiling needs, which takes a third of a short run.
                rtsys.initialize(context)
                return CompileResult._rebuild(context, *pickle.loads(content))
        return None

    def save(self, signature: Any, result: Any) -> None:
        from numba.core.serialize import dumps

        folders = cache_folders()
        if folders and not result.library.has_dynamic_globals:  # addresses within this process
            content = dumps(result._reduce())
            path = folders[-1] / self._file_name(signature, result.codegen)
            _write_whole(path, _checksum(content) + content)

    def _file_name(self, signature: Any, codegen: Any) -> str:
        versions = sys.implementation.cache_tag, numba.__version__
        target = codegen.magic_tuple(), bool(numba.config.BOUNDSCHECK), int(numba.config.OPT)
        key = repr((self._source_hash, self._line, signature, versions, target))
        return f"{self._name}-{hashlib.sha256(key.encode()).hexdigest()[:20]}.kernel"


def dependencies(module: str) -> set[str]:
    """A module, and all modules of ours that it imports, directly or not."""
    found, pending = set(), [module]
    while pending:
        if (name := pending.pop()) not in found:
            found.add(name)
            pending += _imports(name)
    return found


@functools.cache
def _source_hash(module: str) -> str:
    names = [*sorted(dependencies(module)), "siree.kernels.quick_compiler"]
    sources = "\0".join(map(_source, names))
    return hashlib.sha256(sources.encode()).hexdigest()


@functools.cache
def _imports(module: str) -> list[str]:
    """Found by a pattern, because parsing the source would slow every start."""
    imported = []
    for parent, members, whole in _IMPORT.findall("\n" + _source(module)):
        imported.append(parent or whole)
        if parent and _file(parent).name == "__init__.py":
            names = [f"{parent}.{member}" for member in re.findall(r"\w+", members)]
            imported += [name for name in names if _file(name).is_file()]
    return imported


@functools.cache
def _source(module: str) -> str:
    return _file(module).read_text(encoding="utf-8")


@functools.cache
def _file(module: str) -> Path:
    path = _SOURCE_ROOT.joinpath(*module.split("."))
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(4)


def _read_intact(path: Path) -> bytes | None:
    """Damaged machine code could crash the process, so it must not get past the checksum."""
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    checksum, content = stored[:4], stored[4:]
    return content if checksum == _checksum(content) else None


def _write_whole(path: Path, content: bytes) -> None:
    partial = path.with_suffix(f".{uuid.uuid4().hex}")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _none_on_failure(method: Callable[..., Any]) -> Callable[..., Any]:
    def call(*args: Any, **kwargs: Any) -> Any:
        try:
            return method(*args, **kwargs)
        except Exception:
            return None

    return call

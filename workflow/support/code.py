"""The code that a script runs, so that changing any of it reruns the script and no other."""

import ast
import functools
import hashlib
import platform
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from support.settings import ROOT

SEARCH_PATH = (ROOT / "src", ROOT / "workflow")
_PACKAGES = ("llvmlite", "matplotlib", "networkx", "numba", "numpy", "pandas", "scipy")


def sources(script: str) -> list[str]:
    """The script and every module of ours that it imports, however indirectly."""
    return [portable(path) for path in _closure(script)[0]]


def portable(path: Path) -> str:
    """Relative where it can be, so that moving the project reruns nothing."""
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


@functools.cache
def versions(script: str) -> dict[str, object]:
    """These go by content, so they also catch a file that is replaced by an older one."""
    files, imported = _closure(script)
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in files))
    packages = {name: _version(name) for name in _PACKAGES if name in imported}
    return {"code_sha256": digest.hexdigest(), "python": platform.python_version(), **packages}


_version = functools.cache(metadata.version)


@functools.cache
def _closure(script: str) -> tuple[list[Path], set[str]]:
    files: set[Path] = set()
    names: set[str] = set()
    waiting = [ROOT / "workflow/scripts" / f"{script}.py"]
    while waiting:
        if (path := waiting.pop()) not in files:
            files |= {path, *path.parent.glob(f"{path.stem}.mplstyle")}
            names |= _imports(path)
            waiting += [file for name in _imports(path) for file in _files_of(name)]
    return sorted(files), {name.partition(".")[0] for name in names}


@functools.cache
def _imports(path: Path) -> frozenset[str]:
    return frozenset(_imported_by(ast.parse(path.read_bytes())))


def _imported_by(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield str(node.module)
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.expr):
                yield from _imported_by(child)


@functools.cache
def _files_of(module: str) -> list[Path]:
    paths = (root / f"{module.replace('.', '/')}.py" for root in SEARCH_PATH)
    return [path for path in paths if path.is_file()]

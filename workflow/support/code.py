"""The code that a script runs, so that changing any of it reruns the script and no other."""

import ast
import functools
import hashlib
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from siree.planning.strategies import registry
from support.settings import ROOT

SCRIPTS = ROOT / "workflow/scripts"
_REGISTRY = ROOT / "src/siree/planning/strategies/registry.py"


def digest(files: Iterable[Path]) -> str:
    """By content, which also catches a file that is replaced by an older one."""
    return hashlib.sha256(
        b"".join(path.read_bytes() for path in sorted(files, key=str))
    ).hexdigest()


def closure(script: str, strategies: Iterable[str] | None = None) -> tuple[set[Path], set[str]]:
    """Our files that the script imports, however indirectly, and the packages that they import.

    The registry loads strategies by name, so it counts as importing all, unless some are named.
    """
    every = [*registry.ADDING.values(), *registry.REMOVING.values()]
    named = [registry.ADDING[name] for name in strategies] if strategies else every
    used = [strategy.function.partition(":")[0] for strategy in named]
    by_name = {file for module in used for file in _files_of(f"siree.planning.{module}")}
    files, waiting = set(), {SCRIPTS / script}
    while waiting:
        files |= waiting
        waiting = set().union(*map(_needs, waiting), by_name if _REGISTRY in files else ()) - files
    packages = {module.partition(".")[0] for path in files for module in _imports(path)}
    return files, packages - sys.stdlib_module_names - {"siree", "siree_job"}


@functools.cache
def _needs(path: Path) -> set[Path]:
    modules = (file for module in _imports(path) for file in _files_of(module))
    return {*modules, *path.parent.glob(f"{path.stem}.mplstyle")}


@functools.cache
def _imports(path: Path) -> set[str]:
    return set(_imported_by(ast.parse(path.read_bytes()))) if path.suffix == ".py" else set()


def _imported_by(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not _never_runs(node):
        for block in ("body", "orelse", "handlers", "finalbody", "cases"):
            for child in vars(node).get(block, ()):
                yield from _imported_by(child)


def _never_runs(node: ast.AST) -> bool:
    """A module's `__getattr__` serves public and former names, which no job uses."""
    if isinstance(node, ast.FunctionDef):
        return node.name == "__getattr__" and node.col_offset == 0
    return isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"


@functools.cache
def _files_of(module: str) -> list[Path]:
    """With those of the packages above it."""
    stems = [root.joinpath(*module.split(".")) for root in (ROOT / "src", SCRIPTS)]
    own = [path for stem in stems for path in (stem.with_suffix(".py"), stem / "__init__.py")]
    above = _files_of(module.rpartition(".")[0]) if "." in module else []
    return [path for path in own if path.is_file()] + above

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
# A script runs strategies through the first. Every public function that simulates uses the second.
_PLANNERS = {ROOT / "src/siree/study/experiments/plans.py", ROOT / "src/siree/api/run_settings.py"}
_USER_STRATEGIES = ROOT / "src/siree/study/user_strategies.py"  # see `behind_user_strategies`
_PLANNING = ROOT / "src/siree/planning"
# These two build a simulator on first use, and only a script that searches or judges has that use.
_SIMULATORS = ROOT / "src/siree/simulation/selection.py"
_SIMULATE_ON_DEMAND = (_PLANNING / "task.py", ROOT / "src/siree/api/scenario.py")


def digest(files: Iterable[Path]) -> str:
    """By content, which also catches a file that is replaced by an older one."""
    return hashlib.sha256(
        b"".join(path.read_bytes() for path in sorted(files, key=str))
    ).hexdigest()


def closure(script: str, strategies: Iterable[str] | None = None) -> tuple[set[Path], set[str]]:
    """Our files that the script imports, however indirectly, and the packages that they import.

    Strategies are loaded by name. So a script that makes plans counts as importing all of them,
    unless its `strategies` for adding edges are named.
    """
    if strategies is None:
        used = [*registry.ADDING.values(), *registry.REMOVING.values(), *registry.SEEDING.values()]
    else:
        used = [registry.ADDING[name] for name in strategies]
    files = _imported_from({SCRIPTS / script}, searching=False)
    if _PLANNERS & files:
        modules = {f"siree.planning.{strategy.function.partition(':')[0]}" for strategy in used}
        by_name = {file for module in modules for file in _files_of(module)}
        searching = any(strategy.plans_on == "samples" for strategy in used)
        files = _imported_from(files | by_name, searching)
    packages = {module.partition(".")[0] for path in files for module in _imports(path)}
    return files, packages - sys.stdlib_module_names - {"siree", "siree_job"}


def behind_user_strategies() -> set[Path]:
    """Our files that only the jobs of a user's strategy run. `closure` leaves them out."""
    return _imported_from({_USER_STRATEGIES}, searching=False)


def _imported_from(start: set[Path], searching: bool) -> set[Path]:
    """Simulators that are built on demand count only for a strategy that is `searching`."""
    files, waiting = set(start), list(start)
    while waiting:
        path = waiting.pop()
        new = _needs(path) - files - {_USER_STRATEGIES}
        if path in _SIMULATE_ON_DEMAND and not searching:
            new -= {_SIMULATORS}
        files |= new
        waiting += new
    return files


def with_neighbours(path: Path) -> list[Path]:
    """A user's file, and those in its folder that it imports, however indirectly."""
    files, waiting = set(), {path}
    while waiting:
        files |= waiting
        modules = {module for file in waiting for module in _imports(file)}
        waiting = {file for module in modules for file in _files_of(module, (path.parent,))} - files
    return sorted(files)


@functools.cache
def _needs(path: Path) -> set[Path]:
    modules = (file for module in _imports(path) for file in _files_of(module))
    return {*modules, *path.parent.glob(f"{path.stem}.mplstyle")}


@functools.cache
def _imports(path: Path) -> set[str]:
    if path.suffix != ".py":
        return set()
    return set(_imported_by(ast.parse(path.read_bytes(), path)))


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
def _files_of(module: str, roots: tuple[Path, ...] = (ROOT / "src", SCRIPTS)) -> list[Path]:
    """The file of a module under any of the `roots`, with those of the packages above it."""
    stems = [root.joinpath(*module.split(".")) for root in roots]
    own = [path for stem in stems for path in (stem.with_suffix(".py"), stem / "__init__.py")]
    above = _files_of(module.rpartition(".")[0], roots) if "." in module else []
    return [path for path in own if path.is_file()] + above

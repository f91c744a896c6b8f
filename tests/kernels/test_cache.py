"""Whatever state the cache is in, a kernel gives the right answer."""

import ast
import importlib
import pwd
import resource
import shutil
import sys

import numba
import pytest
from numba.core import caching, compiler, cpu

import siree
from helpers.places import ROOT
from siree.kernels import cache, jit
from siree.kernels.compiling import on_compiling

MODULES = {
    "toy_constant": "FACTOR = 2\n",
    "toy_helper": """
from siree import (
    toy_constant,
)
from siree.kernels.jit import helper

@helper
def scaled(x):
    return toy_constant.FACTOR * x
""",
    "toy_kernel": """
from siree.kernels.jit import kernel
from siree.toy_helper import scaled

@kernel
def answer(x):
    return scaled(x)
""",
    "toy_unrelated": "from siree.kernels.jit import kernel\n",
}
COMPILED, LOADED = (42, True), (42, False)


def forget_sources():
    for memo in (cache._source_hash, cache._imports, cache._source, cache._file):
        memo.cache_clear()
    for name in MODULES:
        sys.modules.pop(f"siree.{name}", None)
        vars(siree).pop(name, None)


def run(argument=21):
    """Import the toy kernel afresh. Returns its answer, and whether it had to be compiled."""
    forget_sources()
    importlib.invalidate_caches()
    compilations = []
    with on_compiling(lambda *_: compilations.append(True)):
        answer = importlib.import_module("siree.toy_kernel").answer(argument)
    return answer, bool(compilations)


@pytest.fixture(autouse=True)
def package(tmp_path, monkeypatch):
    package = tmp_path / "src/siree"
    for folder in ("core", "kernels"):
        shutil.copytree(ROOT / "src/siree" / folder, package / folder)
    for name, source in (MODULES | {"__init__": ""}).items():
        (package / f"{name}.py").write_text(source)
    monkeypatch.setattr(siree, "__path__", [*siree.__path__, str(package)])
    monkeypatch.setattr(cache, "_SOURCE_ROOT", package.parent)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    yield package
    forget_sources()


@pytest.fixture
def entry(tmp_path):
    assert run() == COMPILED
    (entry,) = (tmp_path / "cache/siree").iterdir()
    return entry


def test_each_signature_is_compiled_once(entry):
    assert [run(), run(21.0), run(21.0), run()] == [LOADED, COMPILED, LOADED, LOADED]


def test_a_constant_that_is_imported_indirectly_is_never_stale(entry, package):
    (package / "toy_constant.py").write_text("FACTOR = 3\n")
    assert run() == (63, True)


def test_an_edit_elsewhere_compiles_nothing(entry, package):
    (package / "toy_unrelated.py").write_text("from siree.kernels.jit import helper\n")
    assert run() == LOADED


def test_the_pattern_finds_every_import_that_runs_on_loading(monkeypatch):
    def imports(node):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif not isinstance(node, ast.FunctionDef) and not type_checking(node):
            for child in ast.iter_child_nodes(node):
                yield from imports(child)

    def type_checking(node):
        return isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"

    monkeypatch.setattr(cache, "_SOURCE_ROOT", source := ROOT / "src")
    forget_sources()
    files = {
        ".".join(path.relative_to(source).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (source / "siree").rglob("*.py")
    }
    for module, path in files.items():
        expected = set(imports(ast.parse(path.read_bytes()))) & set(files)
        assert expected <= cache.dependencies(module), module


DAMAGE = {
    "emptied": lambda content: b"",
    "truncated": lambda content: content[: len(content) // 2],
    "zeroed in the middle": lambda content: content[:500] + bytes(500) + content[1000:],
    "not a pickle": lambda content: cache._checksum(b"text") + b"text",
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_entry_is_compiled_again_and_replaced(entry, damage):
    entry.write_bytes(DAMAGE[damage](entry.read_bytes()))
    assert [run(), run()] == [COMPILED, LOADED]


def test_a_write_that_fails_leaves_nothing_behind(tmp_path):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1024, limits[1]))  # as `ulimit -f` does
    try:
        result = run()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert result == COMPILED
    assert not list((tmp_path / "cache/siree").iterdir())


def test_a_read_only_cache_is_read_and_new_entries_go_to_the_home(entry, tmp_path, monkeypatch):
    # Permissions would not stop root, who often runs the tests.
    monkeypatch.setattr(cache.os, "access", lambda path, mode: path != entry.parent)
    assert [run(), run(21.0), run(21.0)] == [LOADED, COMPILED, LOADED]
    assert list(entry.parent.iterdir()) == [entry]
    assert len(list((tmp_path / "home/siree").iterdir())) == 1


def test_a_writable_cache_folder_is_the_only_one_used(entry, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "empty"))
    assert run() == COMPILED


def test_answers_with_nowhere_to_cache(tmp_path, monkeypatch):
    (file := tmp_path / "not a folder").touch()
    for name in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME"):
        monkeypatch.setenv(name, str(file))
    assert [run(), run()] == [COMPILED, COMPILED]


def test_without_a_home_no_folder_is_made(tmp_path, monkeypatch):
    for name in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(pwd, "getpwuid", {}.__getitem__)
    (folder := tmp_path / "work").mkdir()
    monkeypatch.chdir(folder)
    assert run() == COMPILED
    assert not list(folder.iterdir())


@pytest.mark.parametrize("name", ["_rebuild", "_reduce"])
def test_compiles_if_numba_renames_its_serialisation(name, monkeypatch):
    monkeypatch.delattr(compiler.CompileResult, name)
    assert [run(), run()] == [COMPILED, COMPILED]


def test_compiles_if_numba_lets_no_cache_be_attached(monkeypatch):
    monkeypatch.setattr(caching.NullCache, "__setattr__", None)
    assert [run(), run()] == [COMPILED, COMPILED]


def test_a_private_option_is_passed_only_if_numba_knows_it(monkeypatch):
    options = {"_nrt": False, "no_cfunc_wrapper": True, "no_cpython_wrapper": True}
    assert jit._if_supported(**options, renamed=True) == options
    monkeypatch.delattr(cpu, "CPUTargetOptions")
    assert jit._if_supported(**options) == {}


def test_another_version_of_numba_compiles_anew(entry, monkeypatch):
    monkeypatch.setattr(numba, "__version__", "99.0")
    assert run() == COMPILED

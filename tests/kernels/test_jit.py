import gc
import os
import subprocess
import sys

import pytest
from numba.extending import is_jitted

import siree
from helpers.graphs import LOOPS
from helpers.project import Project
from siree.planning.strategies.registry import ADDING

PROGRAM = """
import networkx, siree
print(siree.predict(networkx.path_graph(2), siree.SIR(transmission=1, seeds=[0])).prevalence)
"""


def start(project, **environment):
    settings = {"PYTHONPATH": str(project.folder / "src"), "PYTHONDONTWRITEBYTECODE": "1"}
    environment = os.environ | settings | environment
    return subprocess.Popen(
        [sys.executable, "-c", PROGRAM], env=environment, stdout=subprocess.PIPE
    )


def test_many_processes_compile_at_once_outside_the_install_and_for_every_copy(tmp_path):
    project, cache = Project(tmp_path / "install"), tmp_path / "cache"
    installed = set(project.folder.rglob("*"))
    running = [start(project, NUMBA_CACHE_DIR=str(cache)) for _ in range(4)]
    assert [process.communicate()[0] for process in running] == [b"1.0\n"] * 4
    assert set(project.folder.rglob("*")) == installed

    compiled = {path: path.stat().st_mtime_ns for path in cache.rglob("*.kernel")}
    another_copy = start(Project(tmp_path / "copy"), NUMBA_CACHE_DIR=str(cache))
    assert another_copy.communicate()[0] == b"1.0\n"
    assert compiled
    assert {path: path.stat().st_mtime_ns for path in cache.rglob("*.kernel")} == compiled


def test_runs_with_nowhere_to_cache(tmp_path):
    (file := tmp_path / "not a folder").touch()
    process = start(
        Project(tmp_path / "install"), NUMBA_CACHE_DIR=str(file), XDG_CACHE_HOME=str(file)
    )
    assert process.communicate()[0] == b"1.0\n"


@pytest.mark.filterwarnings("ignore::siree.SireeWarning")
def test_no_kernel_is_compiled_twice():
    """Two signatures would cost time, and let processes mix up each other's cache entries."""
    for model in (siree.SIR(transmission=1, recovery=1, seeds=[0]), siree.SIR(transmission=0.2)):
        for strategy in ADDING:
            siree.promote(LOOPS, model, 2, strategy).confirm(runs=10)
    kernels = [
        function
        for function in filter(is_jitted, gc.get_objects())
        if function.__module__.startswith("siree.")
        and not function.targetoptions.get("no_cpython_wrapper")
    ]
    assert any(kernel.signatures for kernel in kernels)
    assert [kernel for kernel in kernels if len(kernel.signatures) > 1] == []

import gc
import os
import subprocess
import sys

import networkx as nx
import pytest
from numba import types
from numba.core.registry import CPUDispatcher

import siree
from helpers.graphs import LOOPS
from helpers.places import ROOT
from helpers.project import Project
from siree.kernels.cache import dependencies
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


def test_answers_the_same_with_jit_disabled(tmp_path):
    """The user's own functions stay uncompiled, as they asked."""
    program = """
import networkx, numba, siree
graph, model = networkx.cycle_graph(9), siree.SIR(transmission=0.5, seeds=[0])
print(siree.predict(graph, model).prevalence, siree.simulate(graph, model, runs=600).prevalence)
print(type(numba.njit(lambda: 0)).__name__)
"""
    settings = {"NUMBA_DISABLE_JIT": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    environment = os.environ | settings | {"PYTHONPATH": str(ROOT / "src")}
    printed = subprocess.check_output([sys.executable, "-c", program], env=environment, text=True)
    graph, model = nx.cycle_graph(9), siree.SIR(transmission=0.5, seeds=[0])
    results = siree.predict(graph, model), siree.simulate(graph, model, runs=600)
    assert printed.split() == [*(str(result.prevalence) for result in results), "function"]


@pytest.mark.filterwarnings("ignore::siree.SireeWarning")
def test_no_kernel_is_compiled_for_needless_types():
    """A rate may be a number or an array, and an argument may be None. Any more just costs time."""
    for model in (siree.SIR(transmission=1, recovery=1, seeds=[0]), siree.SIR(transmission=0.2)):
        for strategy in ADDING:
            siree.promote(LOOPS, model, 2, strategy).confirm(runs=10)
    for deadline in None, 2:
        siree.choose_seeds(LOOPS, siree.SIR(transmission=0.2, deadline=deadline), 2)
    kernels = [
        function
        for function in gc.get_objects()
        if type(function) is CPUDispatcher
        and function.__module__.startswith("siree.")
        and not function.__module__.startswith("siree.toy_")  # left by the tests of the cache
        and not function.targetoptions.get("no_cpython_wrapper")
    ]
    assert any(kernel.signatures for kernel in kernels)
    for kernel in kernels:
        forms = [
            (isinstance(signature[0], types.Float), *(each == types.none for each in signature))
            for signature in kernel.signatures
        ]
        assert len(forms) == len(set(forms)), kernel
        # A tuple's layout is compiled in, so its module must be part of the cache's key.
        tuples = [kind for signature in kernel.signatures for kind in signature]
        homes = {k.instance_class.__module__ for k in tuples if hasattr(k, "instance_class")}
        assert homes <= dependencies(kernel.__module__), kernel

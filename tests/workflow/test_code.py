"""A rule reruns when its code changes, so the list of that code must be whole."""

import re

import pytest

from helpers.places import ROOT
from siree.planning.strategies.registry import ADDING, PAPER_STRATEGIES, REMOVING
from support.code import closure

LIBRARY = ROOT / "src/siree"


def file_of(strategy):
    return LIBRARY / f"planning/{strategy.function.partition(':')[0].replace('.', '/')}.py"


@pytest.mark.parametrize("script", ["measure_simulated_gains.py", "plan_study.py"])
def test_strategies_count_though_the_registry_loads_them_by_name(script):
    files, packages = closure(script)
    assert {file_of(strategy) for strategy in (*ADDING.values(), *REMOVING.values())} <= files
    assert {"numba", "numpy"} <= packages


def test_the_paper_does_not_rerun_for_our_own_strategies():
    files, _ = closure("measure_gains.py", PAPER_STRATEGIES)
    assert {file_of(ADDING[name]) for name in PAPER_STRATEGIES} <= files
    files |= closure("generate.py")[0] | closure("download.py")[0]
    assert not {file_of(ADDING["exchange"]), LIBRARY / "simulation/lanes.py"} & files


def test_nothing_else_that_a_job_runs_imports_by_name():
    """If this fails, `closure` must learn what the new place imports."""
    used = set().union(*(closure(path.name)[0] for path in ROOT.glob("workflow/scripts/*.py")))
    by_name = re.compile(r"\b(import_module|resolve_name|__import__)\(")
    found = {path for path in used if by_name.search(path.read_text())}
    # The first serves the public names. The second opens a pickled network, whose module is listed.
    expected = "__init__.py", "core/storable.py", "planning/strategies/registry.py"
    assert found == {LIBRARY / name for name in expected}
    assert not [path for path in used if re.search(r"from siree import [A-Z]", path.read_text())]

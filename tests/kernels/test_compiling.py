"""A terminal and a notebook see compiling advance. A log sees one note at most."""

import io
import sys
import time

import numba
import pytest

from siree.cli import console
from siree.kernels import jit
from siree.kernels.compiling import on_compiling


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture(autouse=True)
def uncached(monkeypatch):
    monkeypatch.setattr(jit, "attach_cache", lambda *_: None)
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)


def compile_a_kernel(while_compiling=lambda: None):
    def twice(x):
        return 2 * x

    def answer(x):
        pause()
        return twice(x)

    def pause():
        pass

    @numba.extending.overload(pause)
    def _():
        while_compiling()
        return lambda: None

    twice.__module__ = answer.__module__ = "siree.toy_progress"
    jit.helper(twice)
    assert jit.kernel(answer)(21) == 42


def test_counts_our_functions_and_not_the_users():
    counts = []
    with on_compiling(lambda *both: counts.append(both)):
        compile_a_kernel()
        numba.njit(lambda: 0)()
    before = counts[0][0]
    steps = [(done - before, begun - before) for done, begun in counts]
    assert steps == [(0, 1), (0, 2), (1, 2), (2, 2)]


@pytest.mark.parametrize("notebook", [False, True])
def test_a_line_advances_and_is_then_erased(notebook, monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen := io.StringIO() if notebook else Terminal())
    if notebook:
        monkeypatch.setitem(sys.modules, "ipykernel", None)
    compile_a_kernel()
    _, *lines, blank, rest = screen.getvalue().split("\r")
    assert all(line.startswith("siree: compiling") for line in lines)
    assert len(set(lines)) == 2
    assert blank.startswith(" " * len(lines[-1]))
    assert (blank.strip(), rest) == ("", "")


def test_the_library_writes_nothing_to_a_log(capsys):
    compile_a_kernel()
    assert tuple(capsys.readouterr()) == ("", "")


def test_compiles_without_a_standard_error(monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    compile_a_kernel()


def test_the_command_says_it_once_to_a_log(capsys):
    with console.noting_compilation():
        compile_a_kernel()
        compile_a_kernel()
    assert tuple(capsys.readouterr()) == ("", f"siree: note: {console._COMPILING}\n")


def test_the_meter_of_the_command_shows_it(monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    monkeypatch.setattr(console, "_QUIET_SECONDS", 0)

    def wait_for(text):
        deadline = time.monotonic() + 60
        while text not in screen.getvalue().split("\r")[-1]:
            assert time.monotonic() < deadline
            time.sleep(0.01)

    with console.noting_compilation(), console.progress("planning", aside=False):
        compile_a_kernel(lambda: wait_for("planning (compiling, "))
        wait_for("planning: ")

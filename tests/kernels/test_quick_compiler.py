"""The quick compiler gives what Python gives, and Numba's own takes over if it breaks."""

import sys
from typing import NamedTuple

import numba
import numpy as np
import pytest

from siree.kernels import jit, quick_compiler


class Pair(NamedTuple):
    values: np.ndarray
    flags: np.ndarray
    scale: float


Pair.__module__ = "siree.toy_pair"  # only our own tuples are passed whole


@pytest.fixture(autouse=True)
def uncached(monkeypatch):
    monkeypatch.setattr(jit, "attach_cache", lambda *_: None)


def toy():
    """A new function each time, with every kind of indexing, and arguments that are set again."""

    @jit.helper
    def scaled(pair, index):
        return pair.scale * pair.values[index]

    @jit.subroutine
    def mark(pair, index):
        pair.flags[index] = scaled(pair, index) > 3

    def function(pair, order, table, total):
        last = pair.values[-1]
        for index in order:
            mark(pair, index)
            total += scaled(pair, index) * pair.flags[index] + table[index, 1] + table[:, 0][index]
            pair.values[index] = len(pair.values[1:]) + pair.values[np.uint32(0)]
        pair.values[-2] = last
        return total

    return function


def outcome(function, dtype):
    pair = Pair(np.arange(5, dtype=dtype), np.zeros(5, bool), 1.5)
    total = function(pair, np.array([3, -1, 0, -4]), np.arange(10.0).reshape(5, 2), 0.25)
    return total, pair.values.tolist(), pair.flags.tolist()


def was_quick(kernel):
    (result,) = kernel.overloads.values()
    return isinstance(result.library, quick_compiler._KernelCode)


@pytest.mark.parametrize("dtype", [np.uint32, np.float64])
def test_a_kernel_agrees_with_python(dtype):
    kernel = jit.kernel(toy())
    assert outcome(kernel, dtype) == outcome(toy(), dtype)
    # Older versions of llvmlite, which come with older versions of Numba, have other optimisers.
    assert was_quick(kernel) or numba.version_info.short < (0, 62)


BREAKS = {
    "import": lambda patch: patch.setitem(sys.modules, quick_compiler.__name__, None),
    "lowering": lambda patch: patch.setattr(quick_compiler._LeanLower, "_address", None),
    "optimising": lambda patch: patch.setattr(
        quick_compiler._KernelCode, "_optimize_final_module", None
    ),
}


@pytest.mark.parametrize("step", BREAKS)
def test_numba_compiles_plainly_if_a_step_breaks(step, monkeypatch):
    BREAKS[step](monkeypatch)
    kernel = jit.kernel(toy())
    assert outcome(kernel, np.float64) == outcome(toy(), np.float64)
    assert not was_quick(kernel)


def test_a_mistake_in_a_kernel_is_still_reported():
    with pytest.raises(numba.TypingError, match="missing"):
        jit.kernel(lambda values: values.missing)(np.zeros(1))


def test_bounds_are_checked_on_request(monkeypatch):
    monkeypatch.setattr(numba.config, "BOUNDSCHECK", 1)
    with pytest.raises(IndexError):
        jit.kernel(lambda values, index: values[index])(np.zeros(9)[:2], 2)


def test_the_users_own_functions_are_compiled_as_ever():
    class Own(NamedTuple):
        count: int
        share: float

    own = numba.njit(lambda both: both.count * both.share)
    assert own(Own(3, 0.5)) == 1.5
    (result,) = own.overloads.values()
    fields = result.target_context.get_arg_packer(result.signature.args).argument_types
    assert len(fields) == 2
    assert not was_quick(own)

import numba
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from helpers.graphs import any_problems
from helpers.planning import task_of
from siree.core.absent_edges import absent_count, absent_pairs
from siree.kernels.fixed_types import CHECKED_CALLS, FixedTypes
from siree.planning.strategies.registry import ADDING


def test_it_answers_as_the_kernel_does_before_and_after_the_checks_end():
    @numba.njit
    def total(values, start):
        return start + values.sum()

    total(np.ones(2, np.uint32), 0)  # machine code for other types must not be taken
    fixed = FixedTypes(total)
    for length in range(2 * CHECKED_CALLS):
        assert fixed(np.full(length, 0.5), 1) == 1 + length / 2


@pytest.mark.parametrize("strategy", ["lei", "dp", "ecp", "exchange"])
@settings(max_examples=25)
@given(any_problems(12), st.booleans())
def test_the_strategies_never_change_a_type(strategy, problem, listed):
    network, dynamics = problem
    seen, call = {}, FixedTypes.__call__

    def checked(fixed, *arguments):
        types = [numba.typeof(argument) for argument in arguments]
        assert seen.setdefault(fixed, types) == types
        return call(fixed, *arguments)

    candidates = absent_pairs(network) if listed else None
    task = task_of(network, dynamics, min(3, absent_count(network)), candidates, effort=1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(FixedTypes, "__call__", checked)
        ADDING[strategy](task)
        assume(seen)

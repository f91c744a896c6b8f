import math

import networkx as nx
import pytest
from hypothesis import given, settings

from helpers.graphs import any_problems, grid, prepare
from siree import ConvergenceError
from siree.theory.fixed_point import TRACKING_TOLERANCE, FixedPoint
from siree.theory.influence import Gradient, LocalInfluence
from siree.theory.work_limit import WorkLimit

PLAIN_SWEEPS = {
    "iteration.FIRST_EXTRAPOLATED": math.inf,
    "iteration.SWEEPS_BEFORE_NEWTON": math.inf,
}
AT_ONCE = {"iteration.MIN_SWEEP_WORK": 1}
NEWTON = AT_ONCE | {"iteration.SWEEPS_BEFORE_NEWTON": 0}
SHORTCUTS = {
    "extrapolation": {"iteration.FIRST_EXTRAPOLATED": 0},
    "restart": AT_ONCE | {"iteration.SWEEPS_BETWEEN_CHECKS": 0, "iteration.STILL_GROWING": 0},
    "krylov": NEWTON | {"banded.MAX_BANDWIDTH": 0, "multigrid.COARSEST": 2},
    "banded": NEWTON,
}


def solved(kind, problem, constants):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in constants.items():
            patch.setattr(f"siree.theory.solvers.{name}", value)
        return kind(*problem)


@pytest.mark.parametrize("shortcut", SHORTCUTS)
@pytest.mark.parametrize("kind", [LocalInfluence, Gradient])
@given(any_problems())
@settings(max_examples=50)
def test_each_shortcut_leads_to_the_state_of_plain_sweeps(shortcut, kind, problem):
    slow, quick = (solved(kind, problem, way) for way in (PLAIN_SWEEPS, SHORTCUTS[shortcut]))
    assert quick.reached == pytest.approx(slow.reached, rel=1e-10, abs=1e-13)
    assert quick.value == pytest.approx(slow.value, rel=1e-6, abs=1e-9)


def test_converges_at_the_threshold_of_a_random_graph():
    # On a 3-regular graph at T = 1/2 every φ is √ρ0 / (1 + √ρ0).
    problem = prepare(nx.random_regular_graph(3, 1000, 0), 0.5, recovery=1, seed_fraction=1e-6)
    assert FixedPoint(*problem).cavities / 2 == pytest.approx(1e-3 / (1 + 1e-3), rel=1e-10, abs=0)


@pytest.mark.parametrize("transmission", [0.199, 0.2, 0.201])
def test_newton_saves_work_at_the_threshold_of_a_grid(transmission):
    problem = grid(80, transmission)
    slow, quick = WorkLimit(), WorkLimit()
    expected = solved(FixedPoint, (*problem, 0, 1e-12, slow), PLAIN_SWEEPS).reached
    assert FixedPoint(*problem, work_limit=quick).reached == pytest.approx(expected, rel=1e-8)
    assert quick.spent < slow.spent / 2


def test_work_at_the_threshold_of_a_ring_grows_with_its_length():
    short, long = WorkLimit(), WorkLimit()
    for nodes, work_limit in ((5_000, short), (20_000, long)):
        FixedPoint(*prepare(nx.circulant_graph(nodes, [1, 2]), seeds=[0]), work_limit=work_limit)
    assert long.spent < 5 * short.spent


def test_a_front_is_not_waited_for_on_a_grid_of_any_size():
    sweeps = []
    for side in (180, 316):
        work_limit = WorkLimit()
        LocalInfluence(*grid(side, 0.3), 0, TRACKING_TOLERANCE, work_limit)
        sweeps.append(work_limit.spent / (5 * side**2))
    assert max(sweeps) < 60  # crossing the larger takes 190


def test_a_solve_that_cannot_converge_says_so():
    with pytest.raises(ConvergenceError, match="threshold"):
        solved(FixedPoint, grid(80), NEWTON | {"iteration.NEWTON_STEPS": 1})

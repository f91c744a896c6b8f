import numpy as np
from scipy import sparse

from siree.theory.solvers import krylov
from siree.theory.work_limit import WorkLimit


def work_to_solve(side, drift):
    """For each node of a grid, on which a walk is lost only at the border."""
    line = sparse.diags_array([0.25 - drift, 0.25 + drift], offsets=[-1, 1], shape=(side, side))
    coupling, work_limit = sparse.kronsum(line, line, format="csr"), WorkLimit()
    expected = np.random.default_rng(0).random(side**2)
    found = krylov.solve(coupling, expected - coupling @ expected, 1e-10, work_limit)
    assert abs(found - expected).max() < 1e-6
    return work_limit.spent / side**2


def test_work_is_in_proportion_to_the_nodes():
    assert work_to_solve(300, 0) < 1.5 * work_to_solve(100, 0)  # without multigrid it would triple


def test_a_drift_costs_more_but_converges():
    assert work_to_solve(150, 0.02) < 3 * work_to_solve(150, 0)

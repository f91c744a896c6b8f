import numpy as np
import pytest
from scipy import sparse

from siree.theory import krylov
from siree.theory.allowance import Allowance


@pytest.mark.parametrize("drift", [0, 0.02])
def test_a_walk_on_a_grid_is_solved_with_work_in_proportion_to_its_nodes(drift):
    work = []
    for side in (100, 300):
        line = sparse.diags_array([0.25 - drift, 0.25 + drift], offsets=[-1, 1], shape=(side, side))
        coupling, allowance = sparse.kronsum(line, line, format="csr"), Allowance()
        expected = np.random.default_rng(0).random(side**2)
        found = krylov.solve(coupling, expected - coupling @ expected, 1e-10, allowance)
        assert abs(found - expected).max() < 1e-6
        work.append(allowance.spent / side**2)
    assert work[1] < 1.5 * work[0]  # without multigrid it would triple

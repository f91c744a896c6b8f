"""The linear solve of a Newton step, in a number of steps that does not grow with the network.

It is GCR, which allows multigrid's corrections to differ from step to step. SciPy's solvers
would round differently on different numbers of threads.
"""

import math

import numpy as np
from scipy import sparse

from siree.core.network import Floats
from siree.theory.solvers.dot import dot, norm
from siree.theory.solvers.multigrid import Multigrid
from siree.theory.work_limit import WorkLimit

_MAX_STEPS = 200
_REMEMBERED = 12  # directions
_NUDGE = 1e-12  # keeps a part that is exactly at its threshold from being singular


def solve(
    coupling: sparse.csr_array, right: Floats, reduction: float, work_limit: WorkLimit
) -> Floats:
    """x = right + coupling·x, to a `reduction` of the residual or as near to it as it gets."""
    work = 2 * coupling.nnz + 8 * len(right)  # of a step, in messages
    work_limit.spend(4 * work)
    matrix = (1 + _NUDGE) * sparse.eye_array(len(right), format="csr") - coupling
    multigrid = Multigrid(matrix, np.ones(len(right)))
    x, residual, goal = np.zeros(len(right)), right.copy(), reduction**2 * dot(right, right)
    earlier: list[tuple[Floats, Floats]] = []
    for _ in range(_MAX_STEPS):
        if dot(residual, residual) <= goal:
            break
        work_limit.spend(work)
        direction = multigrid.solve(residual)
        image = matrix @ direction
        for other, its_image in earlier:
            share = dot(image, its_image)
            direction -= share * other
            image -= share * its_image
        if not 0 < (length := norm(image)) < math.inf:
            break
        direction, image = direction / length, image / length
        share = dot(residual, image)
        x += share * direction
        residual -= share * image
        earlier = [*earlier[1 - _REMEMBERED :], (direction, image)]
    return x

"""Solves the linear system of a Newton step, in a number of steps that does not grow with its size.

The method is generalised conjugate residuals (GCR), which allows the multigrid preconditioner to
vary from step to step. SciPy's solvers would round differently on different numbers of threads.
"""

import math

import numpy as np
from scipy import sparse

from siree.core.pairs import Floats
from siree.theory.solvers.banded import DIAGONAL_SHIFT
from siree.theory.solvers.dot import dot, norm
from siree.theory.solvers.multigrid import Multigrid
from siree.theory.work_limit import WorkLimit

_MAX_STEPS = 200
_KEPT_DIRECTIONS = 12


def solve(
    coupling: sparse.csr_array, right: Floats, reduction: float, work_limit: WorkLimit
) -> Floats:
    """Solve x = right + coupling·x, until the residual shrinks by `reduction` or stalls."""
    work = 2 * coupling.nnz + 8 * len(right)  # of a step, in messages
    work_limit.spend(4 * work)
    matrix = (1 + DIAGONAL_SHIFT) * sparse.eye_array(len(right), format="csr") - coupling
    multigrid = Multigrid(matrix, np.ones(len(right)))
    x, residual, goal = np.zeros(len(right)), right.copy(), reduction**2 * dot(right, right)
    earlier: list[tuple[Floats, Floats]] = []
    for _ in range(_MAX_STEPS):
        if dot(residual, residual) <= goal:
            break
        work_limit.spend(work)
        direction = multigrid.solve(residual)
        image = matrix @ direction
        for other, other_image in earlier:
            coefficient = dot(image, other_image)
            direction -= coefficient * other
            image -= coefficient * other_image
        if not 0 < (length := norm(image)) < math.inf:
            break
        direction, image = direction / length, image / length
        coefficient = dot(residual, image)
        x += coefficient * direction
        residual -= coefficient * image
        earlier = [*earlier[1 - _KEPT_DIRECTIONS :], (direction, image)]
    return x

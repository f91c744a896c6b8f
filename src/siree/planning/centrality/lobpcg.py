"""Finds the leading eigenvector where the second eigenvalue is close, as on a lattice or a strip.

There the number of Lanczos steps grows with the network's length. SciPy's LOBPCG, preconditioned by
multigrid, needs about the same number at any length.
"""

import warnings

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import lobpcg

from siree.core.errors import ConvergenceError
from siree.core.pairs import Floats
from siree.planning.centrality.matrix import TOLERANCE
from siree.theory.solvers.dot import dot, norm
from siree.theory.solvers.multigrid import Multigrid
from siree.theory.work_limit import WorkLimit

_ROUNDS = 100
_STEPS = 30  # in a round, after which a closer shift is worth a new multigrid
_FLOOR = 1e-3  # of the largest entry: smaller ones are mostly error, and no guide to the shape
_CLEARANCE = 1e-10  # keeps the shifted matrix from being singular


def refine(matrix: sparse.csr_array, vector: Floats, work_limit: WorkLimit) -> Floats:
    """Improve `vector` until it has converged."""
    largest_row_sum = float(matrix.sum(axis=1).max())
    for _ in range(_ROUNDS):
        vector = np.abs(vector) / norm(vector)
        image = matrix @ vector
        eigenvalue = dot(image, vector)
        residual = norm(image - eigenvalue * vector)
        # Both lie just above the eigenvalue. On a regular lattice the row sum is the closer.
        shift = min(eigenvalue + residual, largest_row_sum) * (1 + _CLEARANCE)
        if residual <= TOLERANCE * shift:
            return vector
        shifted = shift * sparse.eye_array(len(vector), format="csr") - matrix
        vector = _lowest_eigenvector(shifted, vector, TOLERANCE * shift / 2, work_limit)
    raise ConvergenceError(f"eigenvector centrality did not converge in {_ROUNDS * _STEPS} steps")


def _lowest_eigenvector(
    matrix: sparse.csr_array, guess: Floats, tolerance: float, work_limit: WorkLimit
) -> Floats:
    work = 2 * matrix.nnz + 8 * len(guess)  # of a step, in messages
    work_limit.spend(4 * work)
    multigrid = Multigrid(matrix, guess + _FLOOR * guess.max())

    def precondition(column: Floats) -> Floats:
        work_limit.spend(work)
        return multigrid.solve(column[:, 0])[:, None]

    with warnings.catch_warnings(action="ignore"):  # SciPy warns whenever a round ends unconverged
        _, vectors = lobpcg(
            matrix, guess[:, None], M=precondition, tol=tolerance, maxiter=_STEPS, largest=False
        )
    return vectors[:, 0]

"""The leading eigenvector where the second eigenvalue is close, as on a lattice or a long strip.

There the steps of Lanczos and ARPACK grow with the network's length, and these do not.
Each step takes the best vector in the span of the last one, the last move, and a correction by
multigrid (LOBPCG). SciPy's sums with BLAS, whose rounding depends on its threads.
"""

import numpy as np
from scipy import sparse

from siree.core.errors import ConvergenceError
from siree.core.network import Floats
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
    identity = sparse.eye_array(len(vector), format="csr")
    work = 2 * matrix.nnz + 8 * len(vector)  # of a step, in messages
    for _ in range(_ROUNDS):
        work_limit.spend(4 * work)
        vector = _unit(np.abs(vector))
        shift = _just_above(matrix, vector)
        shifted = shift * identity - matrix
        multigrid = Multigrid(shifted, vector + _FLOOR * vector.max())
        moves: list[Floats] = []
        for _ in range(_STEPS):
            work_limit.spend(work)
            residual = _without(shifted @ vector, vector)
            if norm(residual) <= TOLERANCE * shift:
                return np.abs(vector)
            vector, move = _lowest(shifted, vector, [multigrid.solve(residual), *moves])
            moves = [move]
    raise ConvergenceError(f"eigenvector centrality did not converge in {_ROUNDS * _STEPS} steps")


def _just_above(matrix: sparse.csr_array, vector: Floats) -> float:
    """A close bound on the eigenvalue. On a regular lattice the largest row sum is the closer."""
    image = matrix @ vector
    by_residual = dot(image, vector) + norm(_without(image, vector))
    return min(by_residual, float(matrix.sum(axis=1).max())) * (1 + _CLEARANCE)


def _lowest(
    shifted: sparse.csr_array, vector: Floats, directions: list[Floats]
) -> tuple[Floats, Floats]:
    """The unit vector of least xᵀ·shifted·x in their span, and its part across `vector`."""
    basis = [vector]
    for direction in directions:
        for earlier in basis:
            direction = _without(direction, earlier)
        if direction.any():
            basis.append(_unit(direction))
    lower = np.zeros((len(basis), len(basis)))
    for row, direction in enumerate(basis):
        image = shifted @ direction
        lower[row, : row + 1] = [dot(image, other) for other in basis[: row + 1]]
    shares = np.linalg.eigh(lower)[1][:, 0]
    move = np.zeros(len(vector))
    for share, direction in zip(shares[1:], basis[1:], strict=True):
        move += share * direction
    return _unit(shares[0] * vector + move), move


def _without(vector: Floats, unit: Floats) -> Floats:
    return vector - dot(vector, unit) * unit


def _unit(vector: Floats) -> Floats:
    return vector * (1 / norm(vector))

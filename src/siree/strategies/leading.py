"""The leading eigenvector of a sparse matrix with no negative entry.

ARPACK restarts, and so stalls on a lattice, where the second eigenvalue is close to the first.
"""

import math
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from scipy import linalg, sparse

from siree.errors import ConvergenceError
from siree.network import Floats
from siree.theory.allowance import Allowance
from siree.theory.krylov import dot

TOLERANCE = 1e-13
_KEPT_ENTRIES = 20_000_000  # of Lanczos vectors; any beyond these are computed a second time
_INVERSE_STEPS = 200
_INVERSE_TOLERANCE = 1e-9
_LONGEST_WALK = 1_000


def of_symmetric(matrix: Any, guess: Floats, allowance: Allowance) -> Floats:
    """By Lanczos. `guess` is non-negative, and not zero where the answer lies."""
    enough = 500 + 8 * math.isqrt(len(guess))  # for a square lattice, but not for a long strip
    kept: list[Floats] = []
    diagonal, beside, next_check = [], [], 6
    for vector, alpha, beta in islice(_lanczos(matrix, guess, allowance), enough):
        if len(kept) * len(guess) < _KEPT_ENTRIES:
            kept.append(vector)
        diagonal.append(alpha)
        beside.append(beta)
        steps = len(diagonal)
        if steps < next_check and beta > TOLERANCE * diagonal[0]:
            continue
        next_check = steps + max(3, steps // 16)
        value, mixture = _leading_pair(diagonal, beside[:-1])
        if abs(beta * mixture[-1]) <= TOLERANCE * value:
            again = (vector for vector, _, _ in _lanczos(matrix, guess, allowance))
            total = np.zeros(len(guess))
            for share, vector in zip(mixture, kept if len(kept) == steps else again, strict=False):
                total += share * vector
            return np.abs(total)
    return _inverse_iteration(sparse.csc_array(matrix), allowance)


def _lanczos(
    matrix: Any, start: Floats, allowance: Allowance
) -> Iterator[tuple[Floats, float, float]]:
    """Each vector of the basis, with its entries of the tridiagonal matrix.

    They stay orthogonal until the first eigenvector has converged, which is all that is asked.
    """
    previous, vector, beta = start, start / math.sqrt(dot(start, start)), 0.0
    while True:
        image = _multiply(matrix, vector, allowance)
        image -= beta * previous
        alpha = dot(image, vector)
        image -= alpha * vector
        beta = math.sqrt(dot(image, image))
        yield vector, alpha, beta
        image *= 1 / beta
        previous, vector = vector, image


def _leading_pair(diagonal: list[float], beside: list[float]) -> tuple[float, Floats]:
    last = len(diagonal) - 1
    values, vectors = linalg.eigh_tridiagonal(
        diagonal, beside, select="i", select_range=(last, last), check_finite=False
    )
    return values[0], vectors[:, 0]


def _inverse_iteration(matrix: sparse.csc_array, allowance: Allowance) -> Floats:
    """Noda's iteration, for paths and strips: Lanczos is slow on them, but they factorise cheaply.

    The shift max (Ax)_i / x_i never falls below the leading eigenvalue, so x stays positive.
    """
    from scipy.sparse.linalg import splu

    vector = np.ones(matrix.shape[0])
    identity = sparse.eye_array(len(vector), format="csc")
    for _ in range(_INVERSE_STEPS):
        shift = (matrix @ vector / vector).max() * (1 + TOLERANCE)
        factors = splu(shift * identity - matrix, permc_spec="MMD_AT_PLUS_A")
        allowance.spend(20 * factors.nnz)
        previous, vector = vector, factors.solve(vector)
        vector = np.maximum(vector / vector.max(), 1e-200)
        if np.abs(vector - previous).max() < _INVERSE_TOLERANCE:
            return vector
    raise ConvergenceError(f"eigenvector centrality did not converge in {_INVERSE_STEPS} steps")


def by_walks(matrix: Any, allowance: Allowance) -> Floats:
    """The weight of the long walks from each node, by power iteration from equal weights.

    A directed network need not have one leading eigenvector, as when it has no cycle. Walks still
    rank its nodes, so where they have not settled by `_LONGEST_WALK` they count as they stand.
    """
    vector = np.ones(matrix.shape[0])
    for _ in range(_LONGEST_WALK):
        image = _multiply(matrix, vector, allowance)
        if not (growth := image.max()):
            break
        image += 0.25 * growth * vector  # a walk may pause, or it could circle for ever
        previous, vector = vector, image / image.max()
        vector[vector < 1e-200] = 0.0  # subnormal numbers are slow
        if np.abs(vector - previous).max() < 10 * TOLERANCE:
            break
    return vector


def _multiply(matrix: Any, vector: Floats, allowance: Allowance) -> Floats:
    allowance.spend(matrix.nnz // 4 + len(vector) // 2 + 2_000)  # in messages, which cost more
    return (matrix @ vector).reshape(-1)

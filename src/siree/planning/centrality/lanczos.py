"""Finds the leading eigenvector of a symmetric matrix by the Lanczos method, from a warm start.

ECP solves again after every added edge. With SciPy's `eigsh` (ARPACK), from the same start, it
gives the same plans but takes four times as long on the paper's nine real networks: 9.2 s of CPU
against 2.3 s. This version reuses its memory and does not reorthogonalise.
"""

import math

import numpy as np
from scipy.linalg import lapack

from siree.core.pairs import Floats
from siree.kernels.indices import Index, Slots
from siree.kernels.jit import helper, kernel
from siree.planning.centrality.matrix import TOLERANCE, CooMatrix, add_product
from siree.theory.solvers.dot import norm
from siree.theory.work_limit import WorkLimit

KEPT_ENTRIES = 20_000_000  # of the basis; vectors beyond these are computed a second time
MAX_STEPS = 300  # which cost about as much as a solve by multigrid
MIN_STEPS = 60  # before judging whether it will converge within those
_ACCEPTABLE = 1e-11  # an error that is accepted if rounding keeps it from falling further
_SCRATCH_ROWS = 3  # rows that are reused in turn for the vectors that are not kept
_BLOCK = 16


class Lanczos:
    """For matrices of up to `size` rows. All solves share one buffer, as allocating is slow."""

    def __init__(self, size: int, work_limit: WorkLimit) -> None:
        rows = min(max(KEPT_ENTRIES // size, 2), MAX_STEPS) + _SCRATCH_ROWS
        self._memory, self._work_limit = np.empty(rows * size), work_limit

    def solve(self, matrix: CooMatrix, guess: Floats) -> tuple[Floats, bool]:
        """The best vector found, and whether it has converged. It gives up if progress is slow.

        `guess` is non-negative, and not zero where the answer lies.
        """
        rows = len(self._memory) // len(guess)
        basis = _LanczosBasis(
            matrix, self._memory[: rows * len(guess)].reshape(rows, -1), self._work_limit
        )
        basis[0][:] = guess / norm(guess)
        steps, next_check, least, best = 0, 8, math.inf, np.ones(1)
        while True:
            beta = basis.extend(steps)
            steps += 1
            if steps < next_check and beta > TOLERANCE * basis.diagonal[0]:
                continue
            next_check = steps + max(3, steps // 16)
            value, coefficients = _leading_eigenpair(
                basis.diagonal[:steps], basis.off_diagonal[: steps - 1]
            )
            error = abs(beta * coefficients[-1]) / value
            if error < least:
                least, best = error, coefficients
            slow = steps >= MIN_STEPS and least > TOLERANCE ** (steps / MAX_STEPS)
            if least <= TOLERANCE or least < _ACCEPTABLE < error or slow:
                return np.abs(basis.combine(best)), least < _ACCEPTABLE


class _LanczosBasis:
    """The Lanczos vectors. They lose orthogonality only after the leading pair has converged."""

    def __init__(self, matrix: CooMatrix, rows: Floats, work_limit: WorkLimit) -> None:
        self._matrix, self._rows, self._work_limit = matrix, rows, work_limit
        self._kept, self._work = len(rows) - _SCRATCH_ROWS, matrix.work(rows.shape[1])
        self.diagonal, self.off_diagonal = np.zeros((2, 2 * MAX_STEPS))  # of the tridiagonal matrix

    def __getitem__(self, k: int) -> Floats:
        return self._rows[k if k < self._kept else self._kept + k % _SCRATCH_ROWS]

    def extend(self, k: int) -> float:
        """Compute the vector after the k-th. Returns the entry that joins the two."""
        self._work_limit.spend(self._work)
        before = (self[k - 1], self.off_diagonal[k - 1]) if k else (self[0], 0.0)
        alpha, beta = _step(*self._matrix, *before, self[k], self[k + 1])
        self.diagonal[k], self.off_diagonal[k] = alpha, beta
        return beta

    def combine(self, coefficients: Floats) -> Floats:
        kept = min(self._kept, len(coefficients))
        total = np.einsum("k,ki->i", coefficients[:kept], self._rows[:kept])
        for k in range(kept, len(coefficients)):
            self.extend(k - 1)
            total += coefficients[k] * self[k]
        return total


@helper
def _dot(a: Floats, b: Floats) -> float:
    """Summed by blocks: on a lattice, one long sum rounds the same way at every term."""
    total = 0.0
    for first in range(0, len(a), _BLOCK):
        block = 0.0
        for i in range(Index(first), Index(min(first + _BLOCK, len(a)))):
            block += a[i] * b[i]
        total += block
    return total


@kernel
def _step(
    row: Slots,
    column: Slots,
    entry: Floats,
    previous: Floats,
    beta: float,
    vector: Floats,
    image: Floats,
) -> tuple[float, float]:
    """Write the next vector into `image`. Returns α and the next β."""
    for i in range(len(image)):
        image[i] = -beta * previous[i]
    add_product(row, column, entry, vector, image)
    alpha = _dot(image, vector)
    for i in range(len(image)):
        image[i] -= alpha * vector[i]
    beta = math.sqrt(_dot(image, image))
    for i in range(len(image)):
        image[i] *= 1.0 / beta
    return alpha, beta


def _leading_eigenpair(diagonal: Floats, off_diagonal: Floats) -> tuple[float, Floats]:
    """The tridiagonal matrix's leading eigenpair, without `eigh_tridiagonal`'s slow checks."""
    size = len(diagonal)
    if size == 1:
        return diagonal[0], np.ones(1)
    _, values, block, split, _ = lapack.dstebz(
        diagonal, off_diagonal, 2, 0.0, 0.0, size, size, 0.0, "B"
    )
    return values[0], lapack.dstein(diagonal, off_diagonal, values[:1], block, split)[0][:, 0]

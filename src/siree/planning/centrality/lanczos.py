"""The leading eigenvector of a symmetric matrix, by the quickest method on most networks."""

import math

import numpy as np
from scipy.linalg import lapack

from siree.core.network import Floats
from siree.kernels.adjacency import Index, Slots
from siree.kernels.jit import helper, kernel
from siree.planning.centrality.matrix import TOLERANCE, Matrix, add_product
from siree.theory.solvers.dot import norm
from siree.theory.work_limit import WorkLimit

KEPT_ENTRIES = 20_000_000  # of the basis; vectors beyond these are computed a second time
MOST_STEPS = 300  # which cost about as much as a solve by multigrid
STEPS_TO_WATCH = 60  # before judging whether those will do
_NEARLY = 1e-11  # will do, if rounding keeps it from getting any closer
_PASSING = 3  # rows that the vectors which are not kept take in turn
_BLOCK = 16


class Lanczos:
    """For matrices of up to `size` rows. Their bases share memory, as fresh pages cost the most."""

    def __init__(self, size: int, work_limit: WorkLimit) -> None:
        rows = min(max(KEPT_ENTRIES // size, 2), MOST_STEPS) + _PASSING
        self._memory, self._allowance = np.empty(rows * size), work_limit

    def solve(self, matrix: Matrix, guess: Floats) -> tuple[Floats, bool]:
        """The best vector found, and whether it has converged. It gives up where it is slow.

        `guess` is non-negative, and not zero where the answer lies.
        """
        rows = len(self._memory) // len(guess)
        basis = _Basis(matrix, self._memory[: rows * len(guess)].reshape(rows, -1), self._allowance)
        basis[0][:] = guess / norm(guess)
        steps, next_check, least, best = 0, 8, math.inf, np.ones(1)
        while True:
            beta = basis.extend(steps)
            steps += 1
            if steps < next_check and beta > TOLERANCE * basis.diagonal[0]:
                continue
            next_check = steps + max(3, steps // 16)
            value, mixture = _leading_pair(basis.diagonal[:steps], basis.beside[: steps - 1])
            error = abs(beta * mixture[-1]) / value
            if error < least:
                least, best = error, mixture
            slow = steps >= STEPS_TO_WATCH and least > TOLERANCE ** (steps / MOST_STEPS)
            if least <= TOLERANCE or least < _NEARLY < error or slow:
                return np.abs(basis.mixed(best)), least < _NEARLY


class _Basis:
    """It stays orthogonal until the first eigenvector has converged, which is all that is asked."""

    def __init__(self, matrix: Matrix, rows: Floats, work_limit: WorkLimit) -> None:
        self._matrix, self._rows, self._allowance = matrix, rows, work_limit
        self._kept, self._work = len(rows) - _PASSING, matrix.work(rows.shape[1])
        self.diagonal, self.beside = np.zeros((2, 2 * MOST_STEPS))  # of the tridiagonal matrix

    def __getitem__(self, k: int) -> Floats:
        return self._rows[k if k < self._kept else self._kept + k % _PASSING]

    def extend(self, k: int) -> float:
        """Compute the vector after the k-th. Returns the entry that joins the two."""
        self._allowance.spend(self._work)
        before = (self[k - 1], self.beside[k - 1]) if k else (self[0], 0.0)
        alpha, beta = _step(*self._matrix, *before, self[k], self[k + 1])
        self.diagonal[k], self.beside[k] = alpha, beta
        return beta

    def mixed(self, shares: Floats) -> Floats:
        kept = min(self._kept, len(shares))
        total = np.einsum("k,ki->i", shares[:kept], self._rows[:kept])
        for k in range(kept, len(shares)):
            self.extend(k - 1)
            total += shares[k] * self[k]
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


def _leading_pair(diagonal: Floats, beside: Floats) -> tuple[float, Floats]:
    """Of the tridiagonal matrix. On a small network, `eigh_tridiagonal`'s checks cost the most."""
    size = len(diagonal)
    if size == 1:
        return diagonal[0], np.ones(1)
    _, values, block, split, _ = lapack.dstebz(diagonal, beside, 2, 0.0, 0.0, size, size, 0.0, "B")
    return values[0], lapack.dstein(diagonal, beside, values[:1], block, split)[0][:, 0]

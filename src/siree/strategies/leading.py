"""The leading eigenvector of a sparse matrix with no negative entry.

ARPACK restarts, and so stalls on a lattice, where the second eigenvalue is close to the first.
"""

import math
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from siree.adjacency import Index, Slots
from siree.errors import ConvergenceError
from siree.jit import helper, kernel
from siree.network import Floats
from siree.theory.allowance import Allowance
from siree.theory.krylov import dot

TOLERANCE = 1e-13
KEPT_ENTRIES = 20_000_000  # of Lanczos vectors; any beyond these are computed a second time
_NEARLY = 1e-11  # will do, if rounding keeps Lanczos from getting any closer
_BLOCK = 64
_INVERSE_STEPS = 200
_INVERSE_TOLERANCE = 1e-9
_LONGEST_WALK = 1_000


class Matrix(NamedTuple):
    """Its entries, in any order."""

    row: Slots
    column: Slots
    entry: Floats

    def transposed(self) -> "Matrix":
        return Matrix(self.column, self.row, self.entry)

    def compressed(self, size: int) -> sparse.csc_array:
        places = (self.row.astype(np.int32), self.column.astype(np.int32))
        return sparse.csc_array((self.entry, places), shape=(size, size))


def _step_work(size: int, entries: int) -> int:
    """What one product with a vector costs, in messages."""
    return entries // 6 + size // 2 + 1_000


def of_symmetric(matrix: Matrix, guess: Floats, allowance: Allowance) -> Floats:
    """By Lanczos. `guess` is non-negative, and not zero where the answer lies."""
    enough = 500 + 8 * math.isqrt(len(guess))  # for a square lattice, but not for a long strip
    kept: list[Floats] = []
    diagonal, beside, next_check = [], [], 8
    least, best = math.inf, np.ones(1)
    for vector, alpha, beta in islice(_lanczos(matrix, guess, allowance), enough):
        if len(kept) * len(guess) < KEPT_ENTRIES:
            kept.append(vector)
        diagonal.append(alpha)
        beside.append(beta)
        steps = len(diagonal)
        if steps < next_check and beta > TOLERANCE * diagonal[0]:
            continue
        next_check = steps + max(3, steps // 16)
        value, mixture = _leading_pair(diagonal, beside)
        error = abs(beta * mixture[-1]) / value
        if error < least:
            least, best = error, mixture
        if least <= TOLERANCE or least < _NEARLY < error:
            break
    if least >= _NEARLY:
        return _inverse_iteration(matrix.compressed(len(guess)), allowance)
    again = (vector for vector, _, _ in _lanczos(matrix, guess, allowance))
    total = np.zeros(len(guess))
    for share, vector in zip(best, kept if len(kept) >= len(best) else again, strict=False):
        total += share * vector
    return np.abs(total)


def _lanczos(
    matrix: Matrix, start: Floats, allowance: Allowance
) -> Iterator[tuple[Floats, float, float]]:
    """Each vector of the basis, with its entries of the tridiagonal matrix.

    They stay orthogonal until the first eigenvector has converged, which is all that is asked.
    """
    previous, vector, beta = start, start / math.sqrt(dot(start, start)), 0.0
    work = _step_work(len(start), len(matrix.entry))
    while True:
        allowance.spend(work)
        image = previous * -beta
        alpha, beta = _lanczos_step(*matrix, vector, image)
        yield vector, alpha, beta
        previous, vector = vector, image


@helper
def _add_product(row: Slots, column: Slots, entry: Floats, vector: Floats, image: Floats) -> None:
    for k in range(len(entry)):
        image[row[k]] += entry[k] * vector[column[k]]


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
def _lanczos_step(
    row: Slots, column: Slots, entry: Floats, vector: Floats, image: Floats
) -> tuple[float, float]:
    """Turn `image`, which holds −β times the last vector, into the next. Returns α and β."""
    _add_product(row, column, entry, vector, image)
    alpha = _dot(image, vector)
    for i in range(len(image)):
        image[i] -= alpha * vector[i]
    beta = math.sqrt(_dot(image, image))
    for i in range(len(image)):
        image[i] *= 1.0 / beta
    return alpha, beta


def _leading_pair(diagonal: list[float], beside: list[float]) -> tuple[float, Floats]:
    """Of the tridiagonal matrix. On a small network, `eigh_tridiagonal`'s checks cost the most."""
    size = len(diagonal)
    if size == 1:
        return diagonal[0], np.ones(1)
    bands = (np.array(diagonal), np.array(beside[:-1]))
    _, values, block, split, _ = lapack.dstebz(*bands, 2, 0.0, 0.0, size, size, 0.0, "B")
    return values[0], lapack.dstein(*bands, values[:1], block, split)[0][:, 0]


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


def by_walks(matrix: Matrix, size: int, allowance: Allowance) -> Floats:
    """The weight of the long walks from each node, by power iteration from equal weights.

    A directed network need not have one leading eigenvector, as when it has no cycle. Walks still
    rank its nodes, so where they have not settled by `_LONGEST_WALK` they count as they stand.
    """
    vector, work = np.ones(size), _step_work(size, len(matrix.entry))
    for _ in range(_LONGEST_WALK):
        allowance.spend(work)
        if _walk_on(*matrix, vector, np.zeros(size)) < 10 * TOLERANCE:
            break
    return vector


@kernel
def _walk_on(row: Slots, column: Slots, entry: Floats, vector: Floats, image: Floats) -> float:
    """Move `vector` on by a step, scaled to a largest entry of 1. Returns its largest change."""
    _add_product(row, column, entry, vector, image)
    growth = largest = change = 0.0
    for i in range(len(image)):
        growth = max(growth, image[i])
    if growth == 0.0:
        return 0.0
    for i in range(len(image)):
        image[i] += 0.25 * growth * vector[i]  # a walk may pause, or it could circle for ever
        largest = max(largest, image[i])
    for i in range(len(image)):
        share = image[i] * (1.0 / largest)
        change = max(change, abs(share - vector[i]))
        vector[i] = share if share > 1e-200 else 0.0  # subnormal numbers are slow
    return change


@kernel
def add_product(row: Slots, column: Slots, entry: Floats, vector: Floats, image: Floats) -> None:
    _add_product(row, column, entry, vector, image)

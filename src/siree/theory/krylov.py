"""BiCGSTAB (van der Vorst 1992).

SciPy's sums its products with BLAS, whose rounding depends on the number of threads, and our
results must not.
"""

from typing import Any

import numpy as np

from siree.network import Floats
from siree.theory.allowance import Allowance

_MAX_STEPS = 5_000


def dot(a: Floats, b: Floats) -> float:
    return float(np.einsum("i,i", a, b))


def solve(coupling: Any, right: Floats, reduction: float, allowance: Allowance) -> Floats:
    """x = right + coupling·x, to a `reduction` of the residual or as near to it as it gets."""
    x, best, residual, direction = np.zeros(len(right)), right, right.copy(), right.copy()
    least = alignment = dot(right, right)
    goal = reduction**2 * least
    for _ in range(_MAX_STEPS):
        allowance.spend(coupling.nnz // 2 + len(right))
        image = direction - coupling @ direction
        if least <= goal or not (alignment and (slant := dot(right, image))):
            break
        alpha = alignment / slant
        residual -= alpha * image
        x += alpha * direction
        second = residual - coupling @ residual
        if not (length := dot(second, second)) or not (omega := dot(second, residual) / length):
            return x
        x += omega * residual
        residual -= omega * second
        if (size := dot(residual, residual)) < least:
            best, least = x.copy(), size
        alignment = dot(right, residual)
        direction -= omega * image
        direction *= alignment / slant / omega
        direction += residual
    return best

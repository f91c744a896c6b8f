"""Computes centrality by power iteration, for networks whose weights differ by direction."""

import numpy as np

from siree.core.pairs import Floats
from siree.kernels.indices import Slots
from siree.kernels.jit import kernel
from siree.planning.centrality.matrix import TOLERANCE, CooMatrix, add_product
from siree.theory.work_limit import WorkLimit

_LONGEST_WALK = 1_000


def by_walks(matrix: CooMatrix, size: int, work_limit: WorkLimit) -> Floats:
    """The weight of the long walks from each node, by power iteration from equal weights.

    A directed network need not have one leading eigenvector, as when it has no cycle. Walks still
    rank its nodes, so the vector after `_LONGEST_WALK` steps is used even if it has not converged.
    """
    vector, work = np.ones(size), matrix.work(size)
    for _ in range(_LONGEST_WALK):
        work_limit.spend(work)
        if _power_step(*matrix, vector, np.zeros(size)) < 10 * TOLERANCE:
            break
    return vector


@kernel
def _power_step(row: Slots, column: Slots, entry: Floats, vector: Floats, image: Floats) -> float:
    """Advance `vector` by a step, scaled to a largest entry of 1. Returns its largest change."""
    add_product(row, column, entry, vector, image)
    growth = largest = change = 0.0
    for i in range(len(image)):
        growth = max(growth, image[i])
    if growth == 0.0:
        return 0.0
    for i in range(len(image)):
        image[i] += 0.25 * growth * vector[i]  # a lazy walk converges on a cycle too
        largest = max(largest, image[i])
    for i in range(len(image)):
        share = image[i] * (1.0 / largest)
        change = max(change, abs(share - vector[i]))
        vector[i] = share if share > 1e-200 else 0.0  # subnormal numbers are slow
    return change

"""A dot product that does without BLAS, whose rounding depends on the number of threads."""

import numpy as np

from siree.network import Floats


def dot(a: Floats, b: Floats) -> float:
    return float(np.einsum("i,i", a, b))

"""A dot product that does without BLAS, whose rounding depends on the number of threads."""

import math

import numpy as np

from siree.core.pairs import Floats


def dot(a: Floats, b: Floats) -> float:
    return float(np.einsum("i,i", a, b))


def norm(vector: Floats) -> float:
    return math.sqrt(dot(vector, vector))

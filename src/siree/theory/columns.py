"""A SIMD vector of floats, with one column for each of the problems that are solved side by side.

`+`, `-` and `*` act on every column, and may have a plain number on their left.
"""

import operator
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types

from siree.core.pairs import Floats
from siree.kernels.vectors import Vector, aligned_zeros

COLUMNS = 16

Row: TypeAlias = Any


class _ColumnVector(Vector):
    layout = ir.VectorType(ir.DoubleType(), COLUMNS)


_VECTOR = _ColumnVector()
load, store = _VECTOR.accessors()

for _symbol, _emit in (
    (operator.add, ir.IRBuilder.fadd),
    (operator.sub, ir.IRBuilder.fsub),
    (operator.mul, ir.IRBuilder.fmul),
):
    _VECTOR.define(_symbol, _emit, _ColumnVector, _ColumnVector)
    _VECTOR.define(_symbol, _emit, types.Float, _ColumnVector)


def zero_rows(rows: int) -> Floats:
    """Rows for `load` and `store`."""
    return aligned_zeros(rows, COLUMNS, np.float64)

"""A SIMD vector of floats, with one column for each of the problems that are solved side by side.

`+`, `-` and `*` act on every column, and may have a plain number on their left.
"""

import operator
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types

from siree.kernels.vectors import Vector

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

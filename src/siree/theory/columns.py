"""A compiled row of numbers, one for each of the problems that are solved side by side.

`+`, `-` and `*` act on every column, and may have a plain number on their left.
"""

import operator
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types

from siree.kernels.vectors import Vector

COLUMNS = 16

Row: TypeAlias = Any


class _Row(Vector):
    layout = ir.VectorType(ir.DoubleType(), COLUMNS)


_ROW = _Row()
load, store = _ROW.accessors()

for _symbol, _emit in (
    (operator.add, ir.IRBuilder.fadd),
    (operator.sub, ir.IRBuilder.fsub),
    (operator.mul, ir.IRBuilder.fmul),
):
    _ROW.define(_symbol, _emit, _Row, _Row)
    _ROW.define(_symbol, _emit, types.Float, _Row)

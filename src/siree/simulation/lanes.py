"""A compiled value of 512 bits, held as eight 64-bit words: one bit for each outbreak in a batch.

`&`, `|`, `^`, `~`, `+`, `<<` and `>>` act on every word.
"""

import operator
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from siree.kernels.jit import helper
from siree.kernels.vectors import Vector, aligned_zeros

WORDS = 8
WIDTH = 64 * WORDS

Lanes: TypeAlias = Any
Words = NDArray[np.uint64]
_VECTOR = ir.VectorType(ir.IntType(64), WORDS)


class _Lanes(Vector):
    layout = _VECTOR


_LANES = _Lanes()
load, store = _LANES.accessors()


def _constant(word: int) -> Any:
    return ir.Constant(_VECTOR, [word] * WORDS)


@intrinsic
def every(_: Any, bit: Any) -> Any:
    """The same truth value in every lane."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(args[0], _constant(-1), _constant(0))

    return _LANES(types.boolean), emit


@intrinsic
def first_lanes(_: Any, count: Any) -> Any:
    """Only the first `count` lanes are set, from 1 to WIDTH of them."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        whole = ir.IntType(WIDTH)
        unused = builder.sub(whole(WIDTH), builder.zext(args[0], whole))
        return builder.bitcast(builder.lshr(whole(-1), unused), _VECTOR)

    return _LANES(types.int64), emit


@intrinsic
def any_set(_: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        whole = ir.IntType(WIDTH)
        return builder.icmp_unsigned("!=", builder.bitcast(args[0], whole), whole(0))

    return types.boolean(value), emit


@intrinsic
def ones(_: Any, value: Any) -> Any:
    """The number of set bits in each word."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _call(builder, "llvm.ctpop.v8i64", _VECTOR, args[0])

    return _LANES(value), emit


@intrinsic
def total(_: Any, value: Any) -> Any:
    """The sum of the words."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _call(builder, "llvm.vector.reduce.add.v8i64", ir.IntType(64), args[0])

    return types.int64(value), emit


@helper
def count(lanes: Lanes) -> int:
    return total(ones(lanes))


def aligned_rows(rows: int) -> Words:
    """Rows with no lane set, for `load` and `store`."""
    return aligned_zeros(rows, WORDS, np.uint64)


def _call(builder: Any, name: str, result: Any, value: Any) -> Any:
    declared = ir.FunctionType(result, [_VECTOR])
    return builder.call(builder.module.declare_intrinsic(name, fnty=declared), [value])


_LANES.define(operator.invert, lambda builder, a: builder.xor(a, _constant(-1)), _Lanes)
_LANES.define(operator.and_, ir.IRBuilder.and_, _Lanes, _Lanes)
_LANES.define(operator.or_, ir.IRBuilder.or_, _Lanes, _Lanes)
_LANES.define(operator.xor, ir.IRBuilder.xor, _Lanes, _Lanes)
_LANES.define(operator.add, ir.IRBuilder.add, _Lanes, _Lanes)
_LANES.define(operator.add, ir.IRBuilder.add, _Lanes, types.Integer)
_LANES.define(operator.lshift, ir.IRBuilder.shl, _Lanes, types.Integer)
_LANES.define(operator.rshift, ir.IRBuilder.lshr, _Lanes, types.Integer)

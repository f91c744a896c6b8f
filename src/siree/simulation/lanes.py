"""A compiled value of 512 bits, held as eight 64-bit words: one bit for each outbreak in a batch.

It is LLVM's portable vector type, so it runs on whatever vector unit the processor has and gives
the same bits on all of them. `&`, `|`, `^`, `~`, `+`, `<<` and `>>` act on every word.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

from siree.jit import helper

WORDS = 8
WIDTH = 64 * WORDS

Lanes: TypeAlias = Any
Words = NDArray[np.uint64]
_VECTOR = ir.VectorType(ir.IntType(64), WORDS)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _constant(word: int) -> Any:
    return ir.Constant(_VECTOR, [word] * WORDS)


def _row_address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, args[0]).data
    row = context.cast(builder, args[1], signature.args[1], types.intp)
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [row])


@intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    """A row of a contiguous uint64 array with WORDS columns."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_row_address(context, builder, signature, args), align=8)

    return _LANES(array, row), emit


@intrinsic
def store(_: Any, array: Any, row: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _row_address(context, builder, signature, args), align=8)

    return types.void(array, row, value), emit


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
    """Zeroed rows that each fill one cache line, rather than straddling two."""
    words = np.zeros((rows + 1) * WORDS, np.uint64)
    skip = -words.ctypes.data // 8 % WORDS
    return words[skip : skip + rows * WORDS].reshape(rows, WORDS)


def _call(builder: Any, name: str, result: Any, value: Any) -> Any:
    declared = ir.FunctionType(result, [_VECTOR])
    return builder.call(builder.module.declare_intrinsic(name, fnty=declared), [value])


def _define(symbol: Callable[..., Any], emit: Callable[..., Any], *operands: Any) -> None:
    """Give `symbol` its meaning for these operand types."""

    def result_type(*given: Any) -> Any:
        matches = all(isinstance(*pair) for pair in zip(given, operands, strict=True))
        return _LANES if matches else None

    def typer(_: Any) -> Callable[..., Any]:
        return (lambda a: result_type(a)) if len(operands) == 1 else lambda a, b: result_type(a, b)

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return emit(builder, *(_spread(builder, value) for value in args))

    type_callable(symbol)(typer)
    lower_builtin(symbol, *operands)(lower)


def _spread(builder: Any, value: Any) -> Any:
    """A 64-bit integer stands for itself in every word."""
    if value.type == _VECTOR:
        return value
    first = builder.insert_element(_constant(0), value, ir.IntType(32)(0))
    zeros = ir.Constant(ir.VectorType(ir.IntType(32), WORDS), None)
    return builder.shuffle_vector(first, first, zeros)


_define(operator.invert, lambda builder, a: builder.xor(a, _constant(-1)), _LanesType)
_define(operator.and_, ir.IRBuilder.and_, _LanesType, _LanesType)
_define(operator.or_, ir.IRBuilder.or_, _LanesType, _LanesType)
_define(operator.xor, ir.IRBuilder.xor, _LanesType, _LanesType)
_define(operator.add, ir.IRBuilder.add, _LanesType, _LanesType)
_define(operator.add, ir.IRBuilder.add, _LanesType, types.Integer)
_define(operator.lshift, ir.IRBuilder.shl, _LanesType, types.Integer)
_define(operator.rshift, ir.IRBuilder.lshr, _LanesType, types.Integer)

"""Lets kernels compute with LLVM's portable SIMD vectors, as if they were numbers.

A vector stays in registers, and gives the same bits on whatever vector unit the processor has.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

_CACHE_LINE = 64  # bytes


def aligned_zeros(rows: int, width: int, dtype: type) -> np.ndarray:
    """An array that starts on a cache line. Vectors that straddle two are slower to load."""
    size = rows * width * np.dtype(dtype).itemsize
    memory = np.zeros(size + _CACHE_LINE, np.uint8)
    skip = -memory.ctypes.data % _CACHE_LINE
    return memory[skip : skip + size].view(dtype).reshape(rows, width)


class Vector(types.Type):
    """A Numba type. Each kind of vector is a subclass that sets `layout`."""

    layout: Any

    def __init_subclass__(cls) -> None:
        register_model(cls)(lambda manager, own: models.PrimitiveModel(manager, own, cls.layout))

    def __init__(self) -> None:
        super().__init__(name=type(self).__name__)

    def accessors(self) -> tuple[Callable[..., Any], Callable[..., Any]]:
        """`load(array, row)` and `store(array, row, value)`, for a contiguous array of vectors."""

        def load(_: Any, array: Any, row: Any) -> Any:
            def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
                return builder.load(self._address(context, builder, signature, args), align=8)

            return self(array, row), emit

        def store(_: Any, array: Any, row: Any, value: Any) -> Any:
            def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
                builder.store(args[2], self._address(context, builder, signature, args), align=8)

            return types.void(array, row, self), emit

        return intrinsic(load), intrinsic(store)

    def define(self, symbol: Callable[..., Any], emit: Callable[..., Any], *operands: Any) -> None:
        """Define the operator `symbol` for these operand types. A number is broadcast."""

        def result(*given: Any) -> Any:
            return self if all(map(isinstance, given, operands)) else None

        def typer(_: Any) -> Callable[..., Any]:
            return (lambda a: result(a)) if len(operands) == 1 else lambda a, b: result(a, b)

        def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            return emit(builder, *(self._broadcast(builder, value) for value in args))

        type_callable(symbol)(typer)
        lower_builtin(symbol, *operands)(lower)

    def _broadcast(self, builder: Any, value: Any) -> Any:
        if value.type == self.layout:
            return value
        first = builder.insert_element(self.layout(None), value, ir.IntType(32)(0))
        zeros = ir.VectorType(ir.IntType(32), self.layout.count)(None)
        return builder.shuffle_vector(first, first, zeros)

    def _address(self, context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, args[0]).data
        row = context.cast(builder, args[1], signature.args[1], types.intp)
        return builder.gep(builder.bitcast(data, self.layout.as_pointer()), [row])

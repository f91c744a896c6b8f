"""The decorators that compile our kernels with Numba, and two hints to the compiler.

With NUMBA_DISABLE_JIT=1 every decorated function stays plain Python, which suits a debugger.
"""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any

import numba
from llvmlite import ir
from numba.core import event
from numba.extending import intrinsic, register_jitable

from siree.kernels.cache import attach_cache


def _if_supported(**options: bool) -> dict[str, bool]:
    """Those of some private options that this version of Numba knows. They only save time."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


# Kernels allocate nothing, so they can do without reference counts, which dominate short loops.
_OPTIONS = {"nogil": True, "error_model": "numpy"} | _if_supported(
    _nrt=False, no_cfunc_wrapper=True
)


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile and cache a function that Python calls, once for each set of argument types."""
    compiled = numba.njit(**_OPTIONS)(function)
    attach_cache(compiled, function)
    return compiled


def helper(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function into the kernels that call it, with no costly entry for Python."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


def subroutine(function: Callable[..., Any]) -> Callable[..., Any]:
    """A helper that is called rather than copied, so that a long one is compiled once."""
    return numba.njit(**_OPTIONS, **_if_supported(no_cpython_wrapper=True))(function)


@contextlib.contextmanager
def on_compiling(announce: Callable[[], None]) -> Iterator[None]:
    """Call `announce` once, as the first kernel that is not in the cache starts to compile."""

    class Listener(event.Listener):
        announced = False

        def on_start(self, _: event.Event) -> None:
            if not self.announced:
                self.announced = True
                announce()

        def on_end(self, _: event.Event) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield


def _hint(definition: Callable[..., Any]) -> Callable[..., Any]:
    """An intrinsic that changes no result, so that plain Python can skip it."""
    if numba.config.DISABLE_JIT:
        return lambda *_: None
    return intrinsic(definition)


@_hint
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Have the processor start loading `array[index]`. Harmless out of range, or on a number."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        if not isinstance(array, numba.types.Array):
            return
        data = context.make_array(array)(context, builder, args[0]).data
        address = builder.gep(data, [context.cast(builder, args[1], index, numba.intp)])
        pointer, word = ir.IntType(8).as_pointer(), ir.IntType(32)
        declared = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
        function = builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=declared)
        read, keep, as_data = word(0), word(3), word(1)
        builder.call(function, [builder.bitcast(address, pointer), read, keep, as_data])

    return numba.void(array, index), emit


@_hint
def short_loops(_: Any) -> Any:
    """Keep the calling function's loops from being unrolled, which slows those over short rows."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.function.attributes.add("optsize")

    return numba.void(), emit

"""The decorators that compile our kernels with Numba, and two hints to the compiler."""

import contextlib
import threading
from collections.abc import Callable, Iterator
from typing import Any

import numba
from llvmlite import ir
from numba.core.compiler import Compiler
from numba.extending import intrinsic, register_jitable

import siree.kernels.compiling  # noqa: F401 (it shows the progress)
from siree.kernels.cache import attach_cache


def _if_supported(**options: bool) -> dict[str, bool]:
    """Those of some private options that this version of Numba knows. They only save time."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


class _QuickOrPlain(Compiler):
    """Numba's own compiler takes over wherever this version of it does not fit the quick one."""

    def __init__(self, *settings: Any) -> None:
        super().__init__(*settings)
        self._settings = settings

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        if numba.version_info.short >= (0, 62):  # earlier ones drive LLVM in another way
            with contextlib.suppress(Exception):
                from siree.kernels.quick_compiler import QuickCompiler

                return QuickCompiler(*self._settings).compile_extra(function)
        return super().compile_extra(function)


# Kernels allocate nothing, so they can do without reference counts, which dominate short loops.
_OPTIONS = {"nogil": True, "error_model": "numpy", "pipeline_class": _QuickOrPlain}
_OPTIONS |= _if_supported(_nrt=False, no_cfunc_wrapper=True)


_CONFIG_LOCK = threading.RLock()


@contextlib.contextmanager
def _jit_enabled() -> Iterator[None]:
    """Suspend NUMBA_DISABLE_JIT, which then applies only to the user's own functions.

    Our kernels cannot run as plain Python, because they use LLVM's vector types.
    """
    with _CONFIG_LOCK:
        disabled, numba.config.DISABLE_JIT = numba.config.DISABLE_JIT, 0
        try:
            yield
        finally:
            numba.config.DISABLE_JIT = disabled


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile and cache a function that Python calls, once for each set of argument types."""
    with _jit_enabled():
        compiled = numba.njit(**_OPTIONS)(function)
    if numba.config.DISABLE_JIT:
        compiled.compile = _jit_enabled()(compiled.compile)
    attach_cache(compiled, function)
    return compiled


def helper(function: Callable[..., Any]) -> Callable[..., Any]:
    """Inline a function into the kernels that call it. Python calls the uncompiled function."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


def subroutine(function: Callable[..., Any]) -> Callable[..., Any]:
    """Like `helper`, for a long function, which is inlined only if LLVM finds that it pays."""
    return register_jitable(forceinline=False, **_OPTIONS)(function)


@intrinsic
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


@intrinsic
def short_loops(_: Any) -> Any:
    """Keep the calling function's loops from being unrolled, which slows those over short rows."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.function.attributes.add("optsize")

    return numba.void(), emit

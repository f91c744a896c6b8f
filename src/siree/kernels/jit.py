"""Compiles kernels with Numba, into a cache that is never stale and needs no writable install.

Numba notices a change only in the file of the function it caches, not in the helpers that function
calls. So the cache folder is named after the source of every compiled module. It is also named
after the processor, so that unlike cluster nodes never race to write one index file. Where the
source lies does not matter, so all copies of one version share their kernels.
"""

import contextlib
import functools
import hashlib
import os
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from types import FunctionType
from typing import Any

import llvmlite.binding as llvm
import numba
from llvmlite import ir
from numba.core import caching, event
from numba.core.runtime import rtsys
from numba.extending import intrinsic, register_jitable

# Kernels allocate nothing, so they can do without reference counts, which dominate short loops.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile and cache a function that Python calls, always with the same argument types."""
    compiled = numba.njit(**_OPTIONS)(function)
    if cache_folder() is not None:
        compiled._cache = _Cache(function)
    return compiled


def kernel_by_first_type(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel whose first argument is a number or an array. Each form is compiled when needed.

    Each has a cache entry of its own too, or two processes could mix up their files.
    """

    def form(name: str) -> Callable[..., Any]:
        copy = FunctionType(function.__code__, function.__globals__)
        copy.__qualname__ += f"_{name}"
        return kernel(copy)

    for_number, for_array = form("number"), form("array")

    @functools.wraps(function)
    def call(first: Any, *rest: Any) -> Any:
        return (for_number if isinstance(first, float) else for_array)(first, *rest)

    return call


def helper(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function into the kernels that call it, with no costly entry for Python."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


def subroutine(function: Callable[..., Any]) -> Callable[..., Any]:
    """A helper that is called rather than copied, so that a long one is compiled once."""
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)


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


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start loading `array[index]` into the cache. Harmless out of range, or on a number."""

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


class _Locator:
    """Tells Numba where a kernel is kept. Its own locators go by the path of the source."""

    def __init__(self, function: FunctionType, file: str) -> None:
        self._place = f"{function.__module__}-{function.__code__.co_firstlineno}"
        self._py_file = file  # for Numba's warnings

    @classmethod
    def from_function(cls, function: FunctionType, file: str) -> "_Locator":
        return cls(function, file)

    def get_cache_path(self) -> str:
        return str(cache_folder())

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)

    def get_disambiguator(self) -> str:
        return self._place

    def get_source_stamp(self) -> None:
        """The folder's name stands for the source."""


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class _Cache(caching.FunctionCache):
    """Numba's own first imports all that compiling needs, which takes a third of a short run."""

    _impl_class = _Storage

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        except (AttributeError, OSError):  # another version of Numba, or a busy file
            return super().load_overload(signature, context)


def _fingerprint() -> str:
    digest = hashlib.sha256(f"{numba.__version__} {llvm.get_host_cpu_name()}".encode())
    digest.update(llvm.get_host_cpu_features().flatten().encode())
    for module in sorted(Path(__file__).parents[1].rglob("*.py")):
        source = module.read_bytes()
        if b"siree.kernels.jit" in source or b"numba" in source:
            digest.update(source)
    return digest.hexdigest()[:16]


@functools.cache
def cache_folder() -> Path | None:
    """The first writable place; without one, kernels are compiled anew in each process."""
    home_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    for root in filter(None, (os.environ.get("NUMBA_CACHE_DIR"), home_cache)):
        folder = Path(root, "siree", _fingerprint())
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None

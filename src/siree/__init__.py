"""Which links should be added to a network so that something spreads furthest?"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from siree.api import predict, promote, simulate
    from siree.errors import ConvergenceError, InputError
    from siree.files.read import read_network
    from siree.model import SIR

__all__ = [
    "SIR",
    "ConvergenceError",
    "InputError",
    "predict",
    "promote",
    "read_network",
    "simulate",
]

# Loaded on first use, so that `siree --help` and light workflow steps do not wait for Numba.
_HOMES = {
    "SIR": "model",
    "ConvergenceError": "errors",
    "InputError": "errors",
    "predict": "api",
    "promote": "api",
    "read_network": "files.read",
    "simulate": "api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'siree' has no attribute {name!r}")
    return getattr(import_module(f"siree.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

"""What to add to a network so that something spreads furthest, and what to remove to contain it."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from siree.api.functions import contain, predict, promote, simulate
    from siree.api.model import SIR
    from siree.api.results.containment import Containment
    from siree.api.results.outbreaks import Prediction, Simulation
    from siree.api.results.plan import Confirmation
    from siree.api.results.promotion import Promotion
    from siree.api.statistics import stats
    from siree.core.errors import ConvergenceError, InputError, SireeWarning
    from siree.core.network import Network
    from siree.files.read import read_network

__all__ = [
    "SIR",
    "Confirmation",
    "Containment",
    "ConvergenceError",
    "InputError",
    "Network",
    "Prediction",
    "Promotion",
    "Simulation",
    "SireeWarning",
    "contain",
    "predict",
    "promote",
    "read_network",
    "simulate",
    "stats",
]

# Loaded on first use, so that `siree --help` and light workflow steps do not wait for Numba.
_HOMES = {
    "api.results.containment": ("Containment",),
    "api.functions": ("contain", "predict", "promote", "simulate"),
    "api.results.outbreaks": ("Prediction", "Simulation"),
    "api.results.plan": ("Confirmation",),
    "api.results.promotion": ("Promotion",),
    "api.statistics": ("stats",),
    "core.errors": ("ConvergenceError", "InputError", "SireeWarning"),
    "files.read": ("read_network",),
    "api.model": ("SIR",),
    "core.network": ("Network",),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"siree.{home}"), name)
    raise AttributeError(f"module 'siree' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__

"""Where to start something and what to add so that it spreads furthest, or what to remove."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from siree.api.choosing import choose_seeds, contain, promote
    from siree.api.comparing import compare
    from siree.api.influence import edge_influence, node_influence
    from siree.api.model import SIR
    from siree.api.results.comparison import Comparison
    from siree.api.results.confirmation import Confirmation
    from siree.api.results.containment import Containment
    from siree.api.results.influence import NodeInfluence
    from siree.api.results.outbreaks import Prediction
    from siree.api.results.prevalence_curve import PrevalenceCurve
    from siree.api.results.promotion import Promotion
    from siree.api.results.seed_choice import SeedChoice
    from siree.api.results.simulation import Simulation
    from siree.api.spreading import predict, simulate
    from siree.api.statistics import stats
    from siree.api.thresholds import threshold
    from siree.core.errors import ConvergenceError, InputError, SireeWarning
    from siree.core.network import Network
    from siree.files.read import read_network

__all__ = [
    "SIR",
    "Comparison",
    "Confirmation",
    "Containment",
    "ConvergenceError",
    "InputError",
    "Network",
    "NodeInfluence",
    "Prediction",
    "PrevalenceCurve",
    "Promotion",
    "SeedChoice",
    "Simulation",
    "SireeWarning",
    "choose_seeds",
    "compare",
    "contain",
    "edge_influence",
    "node_influence",
    "predict",
    "promote",
    "read_network",
    "simulate",
    "stats",
    "threshold",
]

# Loaded on first use, so that `siree --help` and light workflow steps do not wait for Numba.
_HOMES = {
    "api.choosing": ("choose_seeds", "contain", "promote"),
    "api.comparing": ("compare",),
    "api.influence": ("edge_influence", "node_influence"),
    "api.model": ("SIR",),
    "api.results.comparison": ("Comparison",),
    "api.results.confirmation": ("Confirmation",),
    "api.results.containment": ("Containment",),
    "api.results.influence": ("NodeInfluence",),
    "api.results.outbreaks": ("Prediction",),
    "api.results.prevalence_curve": ("PrevalenceCurve",),
    "api.results.promotion": ("Promotion",),
    "api.results.seed_choice": ("SeedChoice",),
    "api.results.simulation": ("Simulation",),
    "api.spreading": ("predict", "simulate"),
    "api.statistics": ("stats",),
    "api.thresholds": ("threshold",),
    "core.errors": ("ConvergenceError", "InputError", "SireeWarning"),
    "core.network": ("Network",),
    "core.storable": ("_restore",),
    "files.read": ("read_network",),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"siree.{home}"), name)
    raise AttributeError(f"module 'siree' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__


# Loaded by name, as no result depends on it: the workflow reruns a job when its imports change.
import_module("siree.old_pickles")

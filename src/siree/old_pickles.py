"""Opens earlier pickles: formats 1 (commit 8bc02ab), 2 (commit cd313ad) and 3 (commit a02e0ee).

Those of formats 1 and 2 name private modules that no longer exist. Importing this module lets
Python find a stand-in for each. The stand-ins collect the old attributes, and the public objects
then turn themselves into today's, by way of plain data.

It is loaded with the package, so it imports the rest only once an old pickle is opened.
"""

import sys
from collections.abc import Callable, Mapping
from enum import Enum
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType, SimpleNamespace
from typing import Any

import siree

State = dict[str, Any]

_PACKAGES = ("siree.strategies",)
_MODULES = (
    *("siree.action", "siree.attributes", "siree.dynamics", "siree.errors", "siree.model"),
    *("siree.network", "siree.node_table", "siree.strategies.registry"),
    *("siree.api.candidates", "siree.api.containment", "siree.api.outbreaks", "siree.api.plan"),
    *("siree.api.problem", "siree.api.promotion", "siree.api.request", "siree.api.sampling"),
    *("siree.files.tables.table", "siree.files.tables.columns.extras"),
    *("siree.files.tables.cells.delimited", "siree.files.text.source"),
    "siree.simulation.monte_carlo",
)
_TUPLES = ("Candidates", "Field", "Survey")


def from_format_3(data: State) -> State:
    """It did not store the λ of an R0. In time order, it found it with T = x / (1 + x), where x is
    the hazard in one mean infectious period if a pair's contacts were spread evenly.
    """
    network, model = data.get("network"), data.get("model")
    if network is None or model is None or network.contacts is None or model.r0 is None:
        return data
    import numpy as np

    from siree.core.dynamics import by_arc
    from siree.core.reproduction import Reproduction, transmission_for
    from siree.core.times import length_of
    from siree.core.timing import contact_hazards

    contacts, reproduction = network.contacts, Reproduction(network)
    period = length_of("the infectious period", model.infectious_period, contacts)
    cycle = length_of("repeat every", model.repeat_every or 0, contacts) or np.ptp(contacts.time)

    def r0_at(chance: float) -> float:
        hazard = np.bincount(contacts.edge, contact_hazards(network, chance), len(network.pairs))
        with np.errstate(divide="ignore"):
            return reproduction(by_arc(network, 1 / (1 + cycle / (hazard * period))))

    return data | {"transmission": transmission_for(float(model.r0), r0_at)}


class _Finder:
    """Python asks it last, for modules that it could not find."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name not in (*_PACKAGES, *_MODULES):
            return None
        return ModuleSpec(name, self, is_package=name in _PACKAGES)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """The usual empty module will do."""

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = _stand_in
        if module.__name__ == "siree.files.tables.table":
            # This old class lay in a module that still exists, so it must be put there by hand.
            vars(import_module("siree.files.tables.frames"))["_Frame"] = _stand_in("_Frame")
        if module.__name__ == "siree.model":  # format 1 names these two by their public names
            for kind in ("Prediction", "Promotion"):
                getattr(siree, kind).__setstate__ = _turning_into(kind)


class _OldAction(Enum):
    ADD_EDGES = "add edges"
    REMOVE_EDGES = "remove edges"
    REMOVE_NODES = "remove nodes"


def _stand_in(name: str) -> Any:
    if name.startswith("__"):
        raise AttributeError(name)
    if name in _CONVERTERS:
        return type(name, (), {"__setstate__": _turning_into(name)})
    if name in _TUPLES:
        return type(name, (tuple,), {"__new__": lambda cls, *parts: tuple.__new__(cls, parts)})
    if name == "Action":
        return _OldAction
    return getattr(siree, name) if name in siree.__all__ else type(name, (), {})


def _turning_into(kind: str) -> Callable[[Any, State], None]:
    def set_state(self: Any, state: State) -> None:
        restored = getattr(siree, kind)._from_plain(_CONVERTERS[kind](SimpleNamespace(**state)))
        object.__setattr__(self, "__class__", type(restored))
        vars(self).update(vars(restored))

    return set_state


def _network(old: Any) -> State:
    data = {name: value for name, value in vars(old).items() if not name.startswith("_")}
    if "attributes" in data:
        attributes = data["attributes"] = dict(vars(old.attributes))
        for name in ("node_values", "link_values"):
            attributes[name] = _columns(attributes[name])
    return data


def _columns(old: Any) -> dict[str, Any]:
    if isinstance(old, Mapping):
        return dict(old)
    if type(old).__name__ == "Extras":
        return _columns_of_table(old)
    columns = {}
    for name, (rows, values) in old._filled.items():
        columns[name] = [old._defaults.get(name)] * old.rows
        for row, value in zip(rows, values, strict=True):
            columns[name][row] = value
    return columns


def _columns_of_table(old: Any) -> dict[str, Any]:
    """Format 2 kept the whole table, and parsed a column only when it was asked for."""
    from siree.files.tables.cells.values import as_attribute, as_weights
    from siree.files.tables.columns.fields import Field

    wanted = sorted({column for _, column, _ in old.fields})
    cells = dict(zip(wanted, _cells(old.table.body, wanted), strict=True)) if wanted else {}
    columns = {}
    for field in old.fields:
        name, column, _ = field
        if field == old.weight and old.weight_cells is not None:
            columns[name] = as_weights(old.weight_cells[old.kept])
        else:
            columns[name] = as_attribute(Field(*field).pick(cells[column])[old.kept])
    return columns


def _cells(body: Any, wanted: list[int]) -> list[Any]:
    from dataclasses import replace

    from siree.files.tables.cells.table import block_of
    from siree.files.tables.cells.text import Delimited
    from siree.files.tables.frames import block_of_frame
    from siree.files.text.contents import Source

    if hasattr(body, "frame"):
        return block_of_frame(body.frame, wanted).columns
    if hasattr(body, "rows"):
        return block_of(body.rows, wanted).columns
    old = body.text.source
    text = Delimited(Source(old.name, old.suffix, old.data, replace(old.options)))
    vars(text).update(as_data=body.text.as_data, delimiter=body.text.delimiter)
    return block_of((row for row in text.rows() if row[0] >= body.first), wanted).columns


def _model(old: Any) -> State:
    data = {name: getattr(old, name, None) for name in ("transmission", "recovery", "seeds")}
    data["immune"] = getattr(old, "immune", ())
    # Format 1 did not record whether the usual seed fraction was given or assumed.
    assumed = vars(old).get("_start", "default") == "default" and old.seed_fraction == 0.05
    data["seed_fraction"] = None if assumed else old.seed_fraction
    if table := getattr(old, "nodes", None):
        data["nodes"] = dict(vars(table))
    return data


def _scenario(old: Any) -> State:
    if hasattr(old, "_problem"):
        return {"network": old._problem.network, "model": old._problem.model}
    # Format 1 kept only each node's chance of being a seed.
    dynamics, labels = old._dynamics, old._network.labels
    start: State = {"seeds": [labels[node] for node in dynamics.seed.nonzero()[0].tolist()]}
    if dynamics.seed.all():
        start = {"seed_fraction": float(dynamics.seed[0])}
    model = siree.SIR(transmission=dynamics.transmission, recovery=dynamics.recovery, **start)
    return {"network": old._network, "model": model}


def _settings(old: Any) -> State:
    return {"runs": old.runs, "threads": old.threads, "rng": old._first_state}


def _prediction(old: Any) -> State:
    return _scenario(old) | {"prevalence": old.prevalence, "reached": old._reached}


def _simulation(old: Any) -> State:
    data = {"prevalence": old.prevalence, "standard_error": old.standard_error, "runs": old.runs}
    if hasattr(old, "_origin"):
        sizes, hits = old._origin.survey
        data |= _scenario(old) | _settings(old._origin.sampling) | {"sizes": sizes, "hits": hits}
        if (course := old._origin.course) is not None:
            states = dict(zip(("susceptible", "infected", "recovered"), course.T, strict=True))
            data["course"] = list(range(len(course))), states, "step"
    return data


def _plan(old: Any) -> State:
    from siree.core.confidence import Z_95

    if hasattr(old, "_plan"):
        return _promotion_of_format_1(old)
    request = old._request
    data = _scenario(old) | _settings(request.sampling)
    data |= {"action": request.action.value.replace(" ", "-"), "budget": request.budget}
    data |= dict(zip(("candidates", "candidate_weights"), request.candidates, strict=True))
    data |= {"effort": request.effort, "strategy": old.strategy, "label": old._chooser.label}
    data |= {"items": old._items, "judgement": old._judgement}
    data["sampled"] = old._chooser.plans_on == "samples"
    if hasattr(old, "_predicted"):
        data["predicted"] = old._predicted
    if curve := getattr(old, "_own_curve", None):
        band = Z_95 * curve.standard_error
        data["curve"] = vars(curve) | {"spent": curve.steps.astype(float)}
        data["curve"] |= {"low": curve.benefit - band, "high": curve.benefit + band}
    return data


def _promotion_of_format_1(old: Any) -> State:
    import numpy as np

    data = _scenario(old) | {"runs": 10_000, "threads": None, "rng": np.random.default_rng(0)}
    data |= {"action": "add-edges", "budget": len(old._plan), "effort": 10, "items": old._plan}
    data |= {"candidates": None, "candidate_weights": None, "judgement": None, "sampled": False}
    data |= {"strategy": "an unrecorded strategy", "label": "plan"}
    return data | {"predicted": (old.prevalence_before, old.prevalence_after)}


_CONVERTERS: dict[str, Callable[[Any], State]] = {
    "Network": _network,
    "SIR": _model,
    "Prediction": _prediction,
    "Simulation": _simulation,
    "Promotion": _plan,
    "Containment": _plan,
}

sys.meta_path.append(_Finder())

"""What a user says of the process: its rates, its periods and how it starts."""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import InitVar, dataclass, field, fields
from numbers import Real
from typing import Any

import numpy as np

from siree.core.defaults import RECOVERY, SEED_FRACTION
from siree.core.errors import InputError, require_count, warn
from siree.core.node_table import NodeTable
from siree.core.times import GivenDuration, GivenMoment, parse_duration, parse_moment

BETA_NEEDS_STEPS = (
    "beta is transmission / recovery for the steps of a fixed network: "
    "in real time, give --transmission (`transmission=`) or --r0 (`r0=`)"
)

_DEFAULTS = {"recovery": RECOVERY, "seed_fraction": SEED_FRACTION}
# The arguments in a group say the same thing in different ways. Each has its name in messages.
_ALTERNATIVES = (
    {"transmission": "a transmission", "r0": "an R0", "beta": "a beta"},
    {"recovery": "a recovery", "infectious_period": "an infectious period"},
    {"seeds": "seeds", "seed_fraction": "a seed fraction", "seed_count": "a seed count"},
)


class _Omitted(float):
    """A default that can be told from the same number given on purpose."""


class _FromBeta(float):
    """λ = βγ. A variation of the model works it out again, as its β or γ may differ."""


_OMITTED_RECOVERY = _Omitted(RECOVERY)


@dataclass(frozen=True, kw_only=True)
class Model:
    """The fields of `siree.SIR`, checked as far as they can be without a network."""

    transmission: float | None = None
    recovery: float | None = _OMITTED_RECOVERY
    seed_fraction: float | None = None
    seeds: Iterable[Hashable] | None = None
    immune: Iterable[Hashable] = ()
    nodes: NodeTable | None = None
    r0: float | None = None
    infectious_period: GivenDuration | None = None
    latent_period: GivenDuration | None = None
    start: GivenMoment | None = None
    repeat_every: GivenDuration | None = None
    seed_count: int | None = None
    beta: float | None = None
    deadline: GivenDuration | None = None
    # The name of an attribute of the nodes, or a mapping by label.
    susceptibility: Any = field(default=None, hash=False)
    infectiousness: Any = field(default=None, hash=False)
    # For each field with a value, whether it was "given" or is a "default". `dataclasses.replace`
    # passes the original's on, so that a new R0, say, displaces the old transmission.
    _sources: InitVar[dict[str, str] | None] = None

    def __post_init__(self, _sources: dict[str, str] | None) -> None:
        given = self._given(_sources or {})
        vars(self).update(dict.fromkeys(own.name for own in fields(self)) | given)
        if self.infectious_period is None and self.recovery is None:
            vars(self)["recovery"] = RECOVERY
        self._check_rates()
        if self.beta is not None:
            vars(self)["transmission"] = self._transmission_at(self.beta)
        self._settle_seeding()
        defaults = [name for name in _DEFAULTS if getattr(self, name) is not None]
        vars(self)["_sources"] = dict.fromkeys(defaults, "default") | dict.fromkeys(given, "given")

    def _is_default(self, name: str) -> bool:
        """Whether a field holds a value that the user did not give."""
        return getattr(self, name) is not None and vars(self)["_sources"].get(name) != "given"

    def _given(self, sources_before: dict[str, str]) -> dict[str, Any]:
        """The arguments that count, with at most one from each group of alternatives."""
        given = {}
        for name in (own.name for own in fields(self)):
            value = getattr(self, name)
            if value is None or isinstance(value, _Omitted):
                continue
            if isinstance(value, _FromBeta) and self.beta is not None:
                continue
            if sources_before.get(name) == "default" and value == _DEFAULTS[name]:
                continue
            given[name] = value
        for group in _ALTERNATIVES:
            present = [name for name in group if name in given]
            new = [name for name in present if sources_before.get(name) != "given"]
            if len(new) > 1:
                raise InputError(f"give either {group[new[0]]} or {group[new[1]]}, not both")
            if new:
                for name in set(present) - set(new):
                    del given[name]
        return given

    def _check_rates(self) -> None:
        if self.transmission is not None:
            require_probability("transmission", self.transmission, zero_allowed=True)
        elif self.r0 is not None:
            require_amount("R0", self.r0)
        elif self.beta is not None:
            require_amount("beta", self.beta)
        else:
            raise InputError("give a transmission (`transmission=`) or an R0 (`r0=`), or `beta=`")
        if self.recovery is not None:
            require_probability("recovery", self.recovery)
        if self.infectious_period is not None:
            parse_duration("the infectious period", self.infectious_period)
        if self.latent_period is not None:
            parse_duration("the latent period", self.latent_period, zero_allowed=True)
        if self.repeat_every is not None:
            parse_duration("repeat every", self.repeat_every)
        if self.deadline is not None:
            parse_duration("the deadline", self.deadline, zero_allowed=True)
        if self.start is not None and not isinstance(self.start, str):  # text is `SIR`'s to check
            parse_moment("the start", self.start)

    def _transmission_at(self, beta: float) -> float:
        recovery = self.recovery
        if recovery is None:
            steps, has_unit = parse_duration("the infectious period", self.infectious_period)
            if has_unit:
                raise InputError(BETA_NEEDS_STEPS)
            recovery = 1 / steps
        if beta * recovery > 1:
            raise InputError(
                f"a beta of {beta:g} with a recovery of {recovery:g} is a transmission above 1: "
                f"beta can be at most {1 / recovery:g}"
            )
        return _FromBeta(beta * recovery)

    def _settle_seeding(self) -> None:
        table_has_seeds = self.nodes is not None and self.nodes.has_seeds
        if self.seeds is not None:
            vars(self)["seeds"] = labels_of("seeds", self.seeds)
            if not self.seeds:
                raise InputError("seeds must name at least one node")
        elif self.seed_fraction is not None:
            require_probability("seed fraction", self.seed_fraction)
        elif self.seed_count is not None:
            require_count("the seed count", self.seed_count, 1)
            if table_has_seeds:
                raise InputError("give either a seed count or seeds in the node table, not both")
        elif not table_has_seeds:
            vars(self)["seed_fraction"] = SEED_FRACTION
        vars(self)["immune"] = () if self.immune is None else labels_of("immune", self.immune)


def labels_of(name: str, given: Any) -> tuple[Hashable, ...]:
    """A list of labels. A mask is refused, since True and False would find the nodes 1 and 0."""
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(f"{name} must be a list of labels, such as [{given!r}]")
    if len(shape := getattr(given, "shape", (0,))) != 1:
        raise InputError(f"{name} must be a list of labels, not a table of shape {shape}")
    labels = tuple(given.tolist() if isinstance(given, np.ndarray) else given)
    flags = given.values() if isinstance(given, Mapping) else ()
    if any(map(_is_flag, labels)) or any(_is_flag(flag) and not flag for flag in flags):
        raise InputError(f"{name} must be labels, not a boolean mask: list the nodes that it marks")
    if any(isinstance(value, Real) and value != 1 for value in flags):
        warn(f"every key of {name} counts, and its values are not used; `nodes=` takes chances")
    for label in labels:
        if not isinstance(label, Hashable):
            raise InputError(f"{name} must be a list of labels, and {label!r} is not a label")
    return labels


def _is_flag(value: object) -> bool:
    return isinstance(value, bool | np.bool_)


def require_amount(name: str, value: object) -> None:
    if _is_flag(value) or not isinstance(value, Real) or not 0 <= float(value) < math.inf:
        raise InputError(f"{name} must be a number, 0 or more, not {value!r}")


def require_probability(name: str, value: object, *, zero_allowed: bool = False) -> None:
    valid = isinstance(value, Real) and (0 < float(value) <= 1 or (zero_allowed and value == 0))
    if not valid:
        interval = "from 0 to 1" if zero_allowed else "above 0 and at most 1"
        raise InputError(f"{name} must be a probability {interval}, not {value!r}")

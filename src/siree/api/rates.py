"""One model at each rate of a list: `transmission=`, `r0=` or `beta=`."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from siree.api.model import SIR
from siree.core.errors import InputError

Rates = Iterable[float] | None
_NAMES = {"r0": "R0", "beta": "beta", "transmission": "transmission"}


def at_each_rate(model: SIR, **lists: Any) -> list[SIR]:
    """There are none if all the `lists` are None."""
    given = {option: rates for option, rates in lists.items() if rates is not None}
    if not given:
        return []
    if not isinstance(model, SIR):
        raise InputError(f"the model must be a siree.SIR, not {type(model).__name__}")
    if len(given) > 1:
        raise InputError("give either {} or {}, not both".format(*given))
    ((option, rates),) = given.items()
    rates = list(dict.fromkeys(rates)) if isinstance(rates, Iterable) else [rates]
    if not rates:
        raise InputError(f"{option} must list at least one rate")
    return [replace(model, **{option: rate}) for rate in rates]


def rate_of(model: SIR) -> tuple[str, float]:
    """The rate as the user gave it, with its name."""
    option = next(option for option in _NAMES if getattr(model, option) is not None)
    return _NAMES[option], float(getattr(model, option))


def varied_rate(models: list[SIR]) -> tuple[str, list[float]] | None:
    """If the models differ in one kind of rate and nothing else: its name, and its values."""
    names, rates = zip(*map(rate_of, models), strict=True)
    first, *others = (replace(model, transmission=0) for model in models)
    alike = len(set(names)) == 1 and all(other == first for other in others)
    return (names[0], list(rates)) if alike else None

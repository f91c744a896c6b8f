"""When an outbreak on timed contacts starts, how long its stages last, and how contacts repeat."""

from dataclasses import dataclass

import numpy as np

from siree.core.contacts import Contacts
from siree.core.errors import InputError, warn
from siree.core.model import BETA_NEEDS_STEPS, Model
from siree.core.network import Network
from siree.core.pairs import Floats
from siree.core.times import length_of, show_length, show_time, time_of

_LONG_WAIT = 5  # times the mean length of a case: few cases last longer


@dataclass(frozen=True)
class Timing:
    """All in the unit of the contacts' times. The periods are means of exponential times."""

    infectious_period: float
    latent_period: float = 0.0
    start: float | None = None  # None for a random time between the first and the last contact
    repeat_every: float | None = None

    @classmethod
    def of(cls, model: Model, contacts: Contacts) -> "Timing":
        if not len(contacts.time):
            raise InputError("the timed network has no contacts")
        if model.beta is not None:
            raise InputError(BETA_NEEDS_STEPS)
        if model.infectious_period is None:
            problem = "recovery is a chance for each step, and timed contacts have no steps"
            if model._is_default("recovery"):
                problem = "timed contacts need an infectious period"
            raise InputError(f"{problem}: give --infectious-period (`infectious_period=`), as 3d")
        if model.nodes is not None:
            rows = np.flatnonzero(~np.isnan(model.nodes.recovery))
            if len(rows):
                raise model.nodes.error(
                    rows[0], "has a recovery for each step, and timed contacts have no steps"
                )
        if model.r0 is not None and model.repeat_every is None and not np.ptp(contacts.time):
            raise InputError("an R0 needs contacts at more than one time, or --repeat-every")
        start, repeat = model.start, model.repeat_every
        timing = cls(
            length_of("the infectious period", model.infectious_period, contacts),
            length_of("the latent period", model.latent_period or 0, contacts),
            None if start is None else time_of("the start", start, contacts),
            None if repeat is None else length_of("repeat every", repeat, contacts),
        )
        timing._check_against(contacts)
        return timing

    def _check_against(self, contacts: Contacts) -> None:
        first, last = contacts.time[[0, -1]]
        if self.repeat_every is not None and self.repeat_every < last - first:
            raise InputError(
                f"the recording cannot repeat every {show_length(self.repeat_every, contacts)}, "
                f"as it lasts {show_length(last - first, contacts)}"
            )
        if self.start is None:
            return
        start = f"the start, {show_time(self.start, contacts)},"
        if self.start >= last and self.repeat_every is None:
            raise InputError(
                f"{start} is not before the last contact, at {show_time(last, contacts)}: "
                "start earlier, or give --repeat-every (`repeat_every=`)"
            )
        if first - self.start > _LONG_WAIT * (self.latent_period + self.infectious_period):
            warn(
                f"{start} is long before the first contact, at {show_time(first, contacts)}, "
                "so nearly all seeds recover before they meet anyone"
            )


def contact_hazards(network: Network, transmission: float) -> Floats:
    """−ln(1 − p) for each contact, where p is its chance to transmit. Hazards add up."""
    contacts = network.contacts
    assert contacts is not None
    hazards = hazards_of_weights(contacts.weights, network.weighting, transmission)
    return np.broadcast_to(hazards, len(contacts))


def hazards_of_weights(
    weights: Floats | None, weighting: str | None, transmission: float, factor: float | Floats = 1.0
) -> Floats:
    """The hazard of contacts with these weights; or without weights, the one hazard of all."""
    with np.errstate(divide="ignore", invalid="ignore"):
        hazard = -np.log1p(-np.array([transmission], float) * factor)
        if weights is None:
            return hazard
        if weighting == "probability":
            return -np.log1p(-weights * factor)
        return np.where(weights > 0, weights * hazard, 0.0)

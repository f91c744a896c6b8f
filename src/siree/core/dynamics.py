"""A model laid over one network: λ for each arc, and γ and the chance of seeding for each node."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.core.errors import InputError, counted
from siree.core.intervention import REMOVAL, Intervention
from siree.core.meetings import Meetings
from siree.core.model import Model
from siree.core.network import Network, arcs_of, cascade_weights, locate
from siree.core.pairs import Floats, Indices, pair_keys
from siree.core.reproduction import Reproduction, transmission_for
from siree.core.times import length_of, parse_duration
from siree.core.timing import Timing

_MOST_STEPS = 1e15  # that floats count exactly
_ONLY_TIMED = {
    "latent_period": "a latent period",
    "start": "a start",
    "repeat_every": "a repeating recording",
}


def transmissibility(chance: Any, recovery: Any) -> Any:
    """T = λ / (1 − (1 − λ)(1 − γ)): the chance of transmitting along an arc at some time.

    It takes numbers or arrays. The denominator is rearranged to stay exact for small λ and γ.
    """
    return chance / (chance + (1 - chance) * recovery)


@dataclass(frozen=True, eq=False)
class Dynamics:
    """It knows λ for arcs that are yet to be added too, so it stays true as the network changes.

    On a timed network, λ is the chance for one contact, or the factor on a contact's own
    probability. Nodes have no γ there, so `recovery` and `transmissibility` are NaN.
    """

    transmission: float  # λ of every arc that has none of its own
    recovery: Floats
    seed: Floats  # 0 for the immune
    immune: NDArray[np.bool_]
    seed_count: int = 0  # if above 0, exactly so many nodes are drawn, and not each by itself
    timing: Timing | None = None  # None on a fixed network
    deadline: float = math.inf  # after the start: in steps, or in the unit of the contacts' times
    intervention: Intervention = REMOVAL  # what a plan does to the arcs that it shuts
    # By node, or None if all are 1: the factors on each try at it, and by it.
    susceptibility: Floats | None = None
    infectiousness: Floats | None = None
    # The arcs with a λ of their own, sorted by key.
    _keys: Indices = field(default_factory=lambda: np.empty(0, np.int64))
    _own: Floats = field(default_factory=lambda: np.empty(0))
    _own_are_tries: bool = False  # they count the tries in a step, and each has the usual λ
    _known_r0: dict[float, float] = field(default_factory=dict)  # in time order, by λ

    @classmethod
    def of(
        cls,
        model: Model,
        network: Network,
        *,
        default_seeds: bool = True,
        transmission: float | None = None,
    ) -> "Dynamics":
        """Without `default_seeds`, a model that names no seeds has none.

        A stored result gives the `transmission` that was once found for the model's R0.
        """
        if not isinstance(model, Model):
            raise InputError(f"the model must be a siree.SIR, not {type(model).__name__}")
        if network.contacts is None:
            timing, recovery = None, _recovery_in_steps(model)
        elif network.weighting == "cascade":
            raise InputError("cascade weights have no meaning for timed contacts: leave one out")
        else:
            timing, recovery = Timing.of(model, network.contacts), np.nan
        by_node = _node_values(model, network, recovery, default_seeds)
        plain = cls(float(model.transmission or 0), *by_node, int(model.seed_count or 0), timing)
        if model.deadline is not None:
            plain = replace(plain, deadline=length_on(network, "the deadline", model.deadline))
        if transmission is not None:
            plain = replace(plain, transmission=transmission)
        elif model.r0 is not None:
            plain = plain._with_r0(network, float(model.r0))
        if timing is not None:
            if network.weighting != "probability":
                return plain
            arcs = arcs_of(network, network.pairs)
            return plain.with_chances(arcs, np.ones(len(arcs)))
        if network.weighting == "cascade":
            return plain.with_chances(arcs_of(network, network.pairs), cascade_weights(network))
        if network.weights is None:
            return plain
        return plain.with_weights(network, network.pairs, network.weights)

    def with_weights(self, network: Network, pairs: Indices, weights: Floats) -> "Dynamics":
        """Give distinct edges or candidates their own λ: by a count of contacts, or as given."""
        weighted = self.with_chances(arcs_of(network, pairs), by_arc(network, weights))
        return replace(weighted, _own_are_tries=network.weighting == "contacts")

    def with_chances(self, arcs: Indices, chance: Floats) -> "Dynamics":
        """Give distinct arcs their own λ, in place of any that they had."""
        new = pair_keys(arcs, len(self.seed), directed=True)
        kept = ~np.isin(self._keys, new, assume_unique=True)
        keys = np.concatenate([self._keys[kept], new])
        order = np.argsort(keys)
        own = np.concatenate([self._own[kept], chance])
        return replace(self, _keys=keys[order], _own=own[order])

    def usual_weight(self, network: Network) -> float:
        """The weight with which a new edge transmits with λ: one contact, or else λ itself."""
        return 1.0 if network.weighting == "contacts" else self.transmission

    @property
    def uniform(self) -> bool:
        """Whether every arc has the same λ, and every node the same γ."""
        same_recovery = bool((self.recovery == self.recovery[0]).all())
        return same_recovery and not (len(self._keys) or self.immune.any() or self.has_factors)

    @property
    def has_factors(self) -> bool:
        return self.susceptibility is not None or self.infectiousness is not None

    @property
    def is_simple(self) -> bool:
        """Whether it has neither a clock nor factors."""
        return self.deadline == math.inf and self.intervention.is_removal and not self.has_factors

    def without_factors(self) -> "Dynamics":
        return replace(self, susceptibility=None, infectiousness=None)

    def without_clock(self) -> "Dynamics":
        """With no deadline, and with plans that remove their items before the first case."""
        return replace(self, deadline=math.inf, intervention=REMOVAL)

    def along(self, arcs: Indices, factor: float | Floats = 1.0) -> Floats:
        """λ of each arc (source, target), were the chance of each try multiplied by a `factor`.

        Nothing passes to or from an immune node.
        """
        factor = self._with_factors_of(arcs, factor)
        chance = np.full(len(arcs), self.transmission * factor)
        if len(self._keys):
            keys, own = pair_keys(arcs, len(self.seed), directed=True), np.empty(len(arcs))
            order = np.argsort(keys)  # a search in order is several times faster
            keys = keys[order]
            at = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
            own[order] = np.where(self._keys[at] == keys, self._own[at], np.nan)
            tries = self._own_are_tries
            weighted = _at_least_once(self.transmission * factor, own) if tries else own * factor
            chance = np.where(np.isnan(own), chance, weighted)
        if self.immune.any():
            chance[self.immune[arcs[:, 0]] | self.immune[arcs[:, 1]]] = 0.0
        return chance

    def transmissibility(self, arcs: Indices) -> Floats:
        """T of each arc (source, target)."""
        return transmissibility(self.along(arcs), self.recovery[arcs[:, 0]])

    def r0(self, network: Network) -> float:
        if self.transmission in self._known_r0:
            return self._known_r0[self.transmission]
        return self.without_factors().r_with_factors(network)

    def r_with_factors(self, network: Network) -> float:
        """What is left of R0 with the nodes' susceptibility and infectiousness."""
        return Reproduction(network)(self.basic_transmissibility(network))

    def basic_transmissibility(self, network: Network) -> Floats:
        """T of each of the network's arcs as R0 takes it: with nobody immune, and any start."""
        arcs = arcs_of(network, network.pairs)
        if self.timing is None:
            return replace(self, immune=np.zeros_like(self.immune)).transmissibility(arcs)
        meetings = Meetings(network, self.timing)
        if not self.has_factors:
            return by_arc(network, meetings.transmissibility(self.transmission))
        ways = np.reshape(self._with_factors_of(arcs, 1.0), (len(network.pairs), -1)).T
        return np.ravel([meetings.transmissibility(self.transmission, way) for way in ways], "F")

    def _with_factors_of(self, arcs: Indices, factor: float | Floats) -> float | Floats:
        if self.infectiousness is not None:
            factor = factor * self.infectiousness[arcs[:, 0]]
        if self.susceptibility is not None:
            factor = factor * self.susceptibility[arcs[:, 1]]
        return factor

    def _with_r0(self, network: Network, r0: float) -> "Dynamics":
        """With the λ that gives this R0."""
        if network.weighting in ("probability", "cascade"):
            raise InputError(
                f"an R0 cannot set the transmission, as the weights ({network.weighting}) already "
                "give every chance: leave out the R0 or the weights"
            )
        reproduction = Reproduction(network)
        recovery = self.recovery[arcs_of(network, network.pairs)[:, 0]]
        meetings = self.timing and Meetings(network, self.timing)

        @cache  # the search comes back to its bounds and its answer
        def r0_at(chance: float) -> float:
            if not chance:
                return 0.0
            if meetings:
                return reproduction(by_arc(network, meetings.transmissibility(chance)))
            if network.weights is None:
                return reproduction(transmissibility(chance, recovery))
            along = by_arc(network, _at_least_once(chance, network.weights))
            return reproduction(transmissibility(along, recovery))

        found = transmission_for(r0, r0_at)
        return replace(
            self, transmission=found, _known_r0={found: r0_at(found)} if meetings else {}
        )


def by_arc(network: Network, by_edge: Floats) -> Floats:
    return by_edge if network.directed else by_edge.repeat(2)


def _at_least_once(chance: float | Floats, tries: Floats) -> Floats:
    """1 − (1 − λ)^w."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.nan_to_num(-np.expm1(tries * np.log1p(-chance)))


def length_on(network: Network, name: str, given: object) -> float:
    """A length of time from the start: in whole steps, or in the unit of the contacts' times."""
    if network.contacts is not None:
        return length_of(name, given, network.contacts)
    steps, has_unit = parse_duration(name, given, zero_allowed=True)
    if has_unit or not steps.is_integer() or steps > _MOST_STEPS:
        raise InputError(
            f"on a fixed network {name} counts steps, so it must be a whole number up to "
            f"{_MOST_STEPS:.0e}, not {given}; real units need --timed (`timed=True`)"
        )
    return steps


def _recovery_in_steps(model: Model) -> float:
    """γ on a fixed network."""
    for name, described in _ONLY_TIMED.items():
        if getattr(model, name) is not None:
            raise InputError(
                f"{described} needs contacts in time order: read them with --timed "
                f"(`timed=True`), or leave out --{name.replace('_', '-')} (`{name}=`)"
            )
    if model.recovery is not None:
        return float(model.recovery)
    steps, has_unit = parse_duration("the infectious period", model.infectious_period)
    if has_unit or steps < 1:
        raise InputError(
            "on a fixed network the infectious period counts steps, so it must be a bare number "
            f"of at least 1, not {model.infectious_period}; real units need --timed (`timed=True`)"
        )
    return 1 / steps


def _node_values(
    model: Model, network: Network, usual_recovery: float, default_seeds: bool
) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Each node's recovery, chance of being a seed, and immunity."""
    nodes = network.number_of_nodes()
    recovery, immune = np.full(nodes, usual_recovery), np.zeros(nodes, bool)
    stated = np.full(nodes, np.nan)  # the seed chances that the user gave node by node
    if table := model.nodes:
        rows, listed = table.match(network)
        recovery[listed] = np.nan_to_num(table.recovery[rows], nan=usual_recovery)
        stated[listed], immune[listed] = table.seed[rows], table.immune[rows]
    stated[_locate_listed(network, model.seeds or (), "seed")] = 1.0
    immune[_locate_listed(network, model.immune, "immune node")] = True
    if (both := immune & (stated > 0)).any():
        raise InputError(f"node {network.labels[int(both.argmax())]!r} is both a seed and immune")
    usual_seed = _usual_seed_chance(model, nodes, default_seeds)
    seed = np.where(immune, 0.0, np.nan_to_num(stated, nan=usual_seed))
    if default_seeds and not seed.any():
        raise InputError("no node can be a seed: each is immune, or has a seed chance of 0")
    return recovery, seed, immune


def _usual_seed_chance(model: Model, nodes: int, default_seeds: bool) -> float:
    if model.seed_count is not None:
        if model.seed_count > nodes:
            raise InputError(
                f"the seed count of {model.seed_count:,} is more than the {counted(nodes, 'node')}"
            )
        return model.seed_count / nodes
    if model._is_default("seed_fraction") and not default_seeds:
        return 0.0
    return float(model.seed_fraction or 0)


def _locate_listed(network: Network, labels: Iterable[Hashable], role: str) -> Indices:
    labels = tuple(labels)
    if len(labels) == network.number_of_nodes() > 2 and set(labels) <= {0, 1}:
        raise InputError(f"give each {role} by its label, not by a mask of 0 and 1")
    return locate(network, labels, role)

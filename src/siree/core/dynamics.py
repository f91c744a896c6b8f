"""A model laid over one network: λ for each arc, and γ and the chance of seeding for each node."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.core.errors import InputError
from siree.core.model import SIR
from siree.core.network import Floats, Indices, Network, arcs_of, cascade_weights, locate, pair_keys
from siree.core.node_table import NodeTable


def transmissibility(chance: Any, recovery: Any) -> Any:
    """T = λ / (1 − (1 − λ)(1 − γ)): the chance of transmitting along an arc at some time.

    It takes numbers or arrays. The denominator is rearranged to stay exact for small λ and γ.
    """
    return chance / (chance + (1 - chance) * recovery)


@dataclass(frozen=True, eq=False)
class Dynamics:
    """It knows λ for arcs that are yet to be added too, so it stays true as the network changes."""

    transmission: float  # λ of every arc that has none of its own
    recovery: Floats
    seed: Floats  # 0 for the immune
    immune: NDArray[np.bool_]
    # The arcs with a λ of their own, sorted by key.
    _keys: Indices = field(default_factory=lambda: np.empty(0, np.int64))
    _own: Floats = field(default_factory=lambda: np.empty(0))

    @classmethod
    def of(cls, model: SIR, network: Network) -> "Dynamics":
        if not isinstance(model, SIR):
            raise InputError(f"the model must be a siree.SIR, not {type(model).__name__}")
        plain = cls(float(model.transmission), *_node_values(model, network))
        if network.weighting == "cascade":
            return plain._with_own(arcs_of(network, network.pairs), cascade_weights(network))
        if network.weights is None:
            return plain
        return plain.with_weights(network, network.pairs, network.weights)

    def with_weights(self, network: Network, pairs: Indices, weights: Floats) -> "Dynamics":
        """Give distinct edges or candidates their own λ: from contacts, or else as it stands."""
        if network.weighting == "contacts":
            with np.errstate(divide="ignore", invalid="ignore"):
                weights = np.nan_to_num(-np.expm1(weights * np.log1p(-self.transmission)))
        return self._with_own(arcs_of(network, pairs), weights.repeat(1 if network.directed else 2))

    @property
    def uniform(self) -> bool:
        """Whether every arc has the same λ, and every node the same γ."""
        same_recovery = bool((self.recovery == self.recovery[0]).all())
        return same_recovery and not len(self._keys) and not self.immune.any()

    def along(self, arcs: Indices) -> Floats:
        """λ of each arc (source, target). Nothing passes to or from an immune node."""
        chance = np.full(len(arcs), self.transmission)
        if len(self._keys):
            keys = pair_keys(arcs, len(self.seed), directed=True)
            order = np.argsort(keys)  # a search in order is several times faster
            keys = keys[order]
            at = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
            chance[order] = np.where(self._keys[at] == keys, self._own[at], self.transmission)
        if self.immune.any():
            chance[self.immune[arcs[:, 0]] | self.immune[arcs[:, 1]]] = 0.0
        return chance

    def transmissibility(self, arcs: Indices) -> Floats:
        """T of each arc (source, target)."""
        return transmissibility(self.along(arcs), self.recovery[arcs[:, 0]])

    def _with_own(self, arcs: Indices, chance: Floats) -> "Dynamics":
        keys = np.concatenate([self._keys, pair_keys(arcs, len(self.seed), directed=True)])
        order = np.argsort(keys)
        return replace(self, _keys=keys[order], _own=np.concatenate([self._own, chance])[order])


def _node_values(model: SIR, network: Network) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Each node's recovery, chance of being a seed, and immunity."""
    nodes = network.number_of_nodes()
    recovery, immune = np.full(nodes, float(model.recovery)), np.zeros(nodes, bool)
    stated = np.full(nodes, np.nan)  # the seed chances that the user gave node by node
    if table := model.nodes:
        rows = _locate_rows(network, table)
        recovery[rows] = np.where(np.isnan(table.recovery), model.recovery, table.recovery)
        stated[rows], immune[rows] = table.seed, table.immune
    stated[_locate_listed(network, model.seeds or (), "seed")] = 1.0
    immune[_locate_listed(network, model.immune, "immune node")] = True
    for node in np.flatnonzero(immune & (stated > 0)).tolist():
        raise InputError(f"node {network.labels[node]!r} is both a seed and immune")
    seed = np.where(immune, 0.0, np.nan_to_num(stated, nan=float(model.seed_fraction or 0)))
    if not seed.any():
        raise InputError("no node can be a seed: each is immune, or has a seed chance of 0")
    return recovery, seed, immune


def _locate_listed(network: Network, labels: Iterable[Hashable], role: str) -> Indices:
    labels = tuple(labels)
    if len(labels) == network.number_of_nodes() > 2 and set(labels) <= {0, 1}:
        raise InputError(f"give each {role} by its label, not by a mask of 0 and 1")
    return locate(network, labels, role)


def _locate_rows(network: Network, table: NodeTable) -> Indices:
    try:
        rows = locate(network, table.labels, "node")
    except InputError as error:
        raise InputError(f"{table.name}: {error}") from error
    order = np.argsort(rows, kind="stable")
    for row in order[1:][np.diff(rows[order]) == 0]:
        raise table.error(row, "is listed twice")
    return rows

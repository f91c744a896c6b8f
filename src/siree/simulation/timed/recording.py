"""Timed contacts as the kernels read them: in time order, and by the node that could transmit.

Every time here counts from the first contact.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from siree.core.dynamics import Dynamics
from siree.core.network import Network, arcs_of
from siree.core.pairs import Floats, Indices
from siree.core.timing import contact_hazards
from siree.kernels.groups import grouped
from siree.kernels.indices import Index, Slots
from siree.kernels.jit import helper, kernel
from siree.simulation.hazards import CERTAIN, Hazards

_FOREVER = 1e200  # longer periods are cut to this, so that no time overflows


class Clock(NamedTuple):
    latent_period: float
    infectious_period: float
    earliest_start: float
    latest_start: float
    repeat_every: float  # infinite if the recording does not repeat
    end: float  # of the recording: infinite if it repeats
    deadline: float  # after the start


class ContactsInOrder(NamedTuple):
    time: Floats
    hazard: Floats
    ends: Slots  # by contact: its two nodes, the source first if the network is directed
    edge: Indices
    slots: Slots  # by edge: its arc, and then the reverse arc if the network is undirected
    weight: Floats  # empty if they have none


class ContactsByNode(NamedTuple):
    """Entries `start[i]` to `start[i + 1]` are the contacts at which i could transmit, in order."""

    start: Slots
    time: Floats
    slot: Slots
    hazards: Hazards
    weight: Floats  # empty if they have none
    weights_are_counts: bool  # or else probabilities
    chance: float  # of the arcs for which the hazards hold. No arc has more.


class Recording:
    """Its slots are those of `lay_out(network, dynamics)`."""

    def __init__(self, network: Network, dynamics: Dynamics) -> None:
        contacts, timing = network.contacts, dynamics.timing
        assert contacts is not None and timing is not None
        self._network, self._edge = network, contacts.edge.astype(np.int64, copy=False)
        self._time = np.subtract(contacts.time, contacts.time[0], dtype=float)
        self._hazard = np.minimum(contact_hazards(network, dynamics.transmission), CERTAIN)
        self._slots = _slots_by_edge(network)
        self._weight = np.array(() if contacts.weights is None else contacts.weights, float)
        self.chance = 1.0 if network.weighting == "probability" else dynamics.transmission
        self.contacts, self.length = len(self._time), float(self._time[-1])
        start = None if timing.start is None else float(timing.start - contacts.time[0])
        self.clock = Clock(
            latent_period=min(float(timing.latent_period), _FOREVER),
            infectious_period=min(float(timing.infectious_period), _FOREVER),
            earliest_start=0.0 if start is None else start,
            latest_start=self.length if start is None else start,
            repeat_every=float(timing.repeat_every or math.inf),
            end=math.inf if timing.repeat_every else self.length,
            deadline=dynamics.deadline,
        )
        self.intervention = dynamics.intervention

    @cached_property
    def in_order(self) -> ContactsInOrder:
        ends = self._network.pairs.astype(Index, order="C")[self._edge]
        return ContactsInOrder(
            self._time, self._hazard, ends, self._edge, self._slots, self._weight
        )

    @cached_property
    def by_node(self) -> ContactsByNode:
        nodes, entries = self._network.number_of_nodes(), self.contacts * self._slots.shape[1]
        rows = ContactsByNode(
            np.zeros(nodes + 1, Index),
            np.empty(entries),
            np.empty(entries, Index),
            Hazards(np.empty(entries), np.zeros(nodes)),
            np.empty(entries if len(self._weight) else 0),
            self._network.weighting != "probability",
            self.chance,
        )
        _sort_by_node(self.in_order, rows, np.empty(nodes, Index))
        return rows


def _slots_by_edge(network: Network) -> Slots:
    sources = arcs_of(network, network.pairs)[:, 0].astype(Index)
    slots = np.empty(len(sources), Index)
    slots[grouped(sources, network.number_of_nodes()).slot] = np.arange(len(sources), dtype=Index)
    return slots.reshape(network.number_of_edges(), -1)


@kernel
def _sort_by_node(contacts: ContactsInOrder, rows: ContactsByNode, free: Slots) -> None:
    ways = contacts.slots.shape[1]
    for contact in range(len(contacts.time)):
        for way in range(ways):
            rows.start[contacts.ends[contact, way] + 1] += 1
    for node in range(len(free)):
        free[node] = rows.start[node]
        rows.start[node + 1] += rows.start[node]
    for contact in range(len(contacts.time)):
        for way in range(ways):
            node = contacts.ends[contact, way]
            entry = free[node]
            free[node] += 1
            rows.time[entry] = contacts.time[contact]
            rows.slot[entry] = contacts.slots[contacts.edge[contact], way]
            rows.hazards.whole[node] += contacts.hazard[contact]
            rows.hazards.up_to[entry] = rows.hazards.whole[node]
            if len(contacts.weight):
                rows.weight[entry] = contacts.weight[contact]


@helper
def chance_of(contacts: ContactsByNode, entry: int, along_arc: float) -> float:
    """The chance that a contact transmits, from that of one try along its arc."""
    if not len(contacts.weight):
        return along_arc
    if contacts.weights_are_counts:
        return -math.expm1(contacts.weight[entry] * math.log1p(-along_arc))
    return contacts.weight[entry] * along_arc


@helper
def first_from(
    times: Floats, low: int, high: int, clock: Clock, time: float
) -> tuple[np.int64, float]:
    """The first of the entries from `low` to `high` that happens at or after `time`, or `high`.

    It comes with the time by which its repetition of the recording is shifted.
    """
    shift = 0.0
    if time > times[high - 1] and clock.repeat_every < math.inf:
        shift = np.ceil((time - times[high - 1]) / clock.repeat_every) * clock.repeat_every
    entry, length = np.int64(low), np.int64(high - low)
    while length > 1:
        half = length >> 1
        entry += half * (times[Index(entry + half - 1)] + shift < time)  # no branch to mispredict
        length -= half
    return entry + (times[entry] + shift < time), shift

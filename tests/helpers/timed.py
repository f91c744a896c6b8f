"""Small timed networks, and two slow ways to find their outbreaks that share no code with ours."""

import itertools
import math
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.linalg import expm

from siree.core.contacts import Contacts
from siree.core.network import edge_keys, simple_network


def timed_network(rows, nodes=None, directed=False, weighting=None, **clock):
    """From rows (time, node, node), with a fourth column if there is a weighting."""
    rows = np.array(rows, float)
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    ends = rows[:, 1:3].astype(np.int64)
    network = simple_network(range(nodes or ends.max() + 1), ends, directed=directed)
    edge = np.searchsorted(edge_keys(network, network.pairs), edge_keys(network, ends))
    weights = rows[:, 3].copy() if weighting else None
    contacts = Contacts(rows[:, 0].copy(), edge, weights, **clock)
    return replace(network, weighting=weighting, contacts=contacts)


def chances(rows, transmission, directed=False, weighting=None):
    """Rows (time, source, target, chance), in time order."""
    for time, i, j, *weight in sorted(rows):
        chance = transmission
        if weighting:
            chance = weight[0] if weighting == "probability" else 1 - (1 - chance) ** weight[0]
        yield time, i, j, chance
        if not directed:
            yield time, j, i, chance


S, E, I, R = range(4)  # noqa: E741


def exact_states(tries, nodes, seedings, timing, start, until):
    """The chance of every joint state at `until`, with an axis for each node.

    `seedings` maps each set of seeds to its chance. Between contacts the nodes age independently.
    """
    caught = E if timing.latent_period else I
    rates = np.zeros((4, 4))
    rates[I, [I, R]] = np.array([-1, 1]) / timing.infectious_period
    if timing.latent_period:
        rates[E, [E, I]] = np.array([-1, 1]) / timing.latent_period

    step_of = cache(lambda length: expm(rates * length))

    def aged(states, length):
        for _ in range(nodes):  # each turn ages the first axis, and makes it the last
            states = states.reshape(4, -1).T @ step_of(length)
        return states.reshape((4,) * nodes)

    def moved(states, chance, before, after):
        before, after = (
            tuple(own.get(node, slice(None)) for node in range(nodes)) for own in (before, after)
        )
        states[after] += chance * states[before]
        states[before] *= 1 - chance

    states, now = np.zeros((4,) * nodes), start
    for seeds, chance in seedings.items():
        states[tuple(caught if node in seeds else S for node in range(nodes))] += chance
    period = timing.repeat_every or math.inf
    shifts = np.arange(0, until + 1, period) if timing.repeat_every else [0]
    later = [(t + s, *rest) for s in shifts for t, *rest in tries if start < t + s <= until]
    for time, together in itertools.groupby(later, key=lambda row: row[0]):
        states, now = aged(states, time - now), time
        for _, i, j, chance in together:
            moved(states, chance, {i: I, j: S}, {i: I, j: E})
        for node in range(nodes if caught == I else 0):
            moved(states, 1, {node: E}, {node: I})
    return aged(states, until - now)


def exact_outbreaks(tries, nodes, seedings, timing):
    """The chance of each set of cases, as a number with a bit for each node, and of an outbreak
    that outlasts the recording. A random start is integrated out between each two contacts.
    """
    times = np.unique([row[0] for row in tries])
    until = times[-1]
    if timing.repeat_every:
        until += (timing.start or 0) + 25 * (timing.infectious_period + timing.latent_period)
    starts = {timing.start: 1.0}
    if timing.start is None:
        points, weights = np.polynomial.legendre.leggauss(4)
        starts = {
            low + (high - low) * (point + 1) / 2: weight / 2 * (high - low) / np.ptp(times)
            for low, high in itertools.pairwise(times)
            for point, weight in zip(points, weights, strict=True)
        }
    states = sum(
        weight * exact_states(tries, nodes, seedings, timing, start, until)
        for start, weight in starts.items()
    ).ravel()
    own = np.indices((4,) * nodes).reshape(nodes, -1)
    cases = (1 << np.arange(nodes)) @ (own != S)
    return np.bincount(cases, states), states[np.isin(own, [E, I]).any(axis=0)].sum()


def plain_outbreak(tries, seeds, timing, rng):
    """The cases of one outbreak, from a look at every contact."""
    start = rng.uniform(tries[0][0], tries[-1][0]) if timing.start is None else timing.start

    def infectious_time(time):
        onset = time + rng.exponential(timing.latent_period)
        return onset, onset + rng.exponential(timing.infectious_period)

    cases, shift = {seed: infectious_time(start) for seed in seeds}, 0
    while shift + tries[0][0] <= max(recovery for _, recovery in cases.values()):
        for time, i, j, chance in tries:
            infectious = i in cases and cases[i][0] < time + shift <= cases[i][1]
            if infectious and j not in cases and rng.random() < chance:
                cases[j] = infectious_time(time + shift)
        shift += timing.repeat_every or math.inf
    return list(cases)

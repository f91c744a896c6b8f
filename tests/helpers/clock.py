"""Outbreaks with a deadline and a partial or late plan, by slow means that share no code with ours.

A plan is a set of nodes, or of edges as frozen sets.
"""

import itertools
import math
from collections import defaultdict
from functools import cache

import numpy as np


def factor_on(i, j, plan, efficacy, onward):
    at = j in plan or frozenset((i, j)) in plan
    return (1 - efficacy * at) * (1 - onward * (i in plan))


def subsets(chances):
    """Each set of the keys, which are in it independently, with its probability."""
    for taken in itertools.product((True, False), repeat=len(chances)):
        both = zip(chances.values(), taken, strict=True)
        if probability := math.prod(p if take else 1 - p for p, take in both):
            yield frozenset(itertools.compress(chances, taken)), probability


def seedings(seed, plan=(), efficacy=1, onward=0, delay=0, trigger=1, deadline=None):
    early = delay == 0 and trigger == 1
    hindered = [early and node in plan and chance < 1 for node, chance in enumerate(seed)]
    return subsets(dict(enumerate(seed * (1 - efficacy * np.array(hindered)))))


def exact_in_steps(tries, recovery, seed, plan=(), **clock):
    """The chance of each set of cases, as a number with a bit for each node.

    `tries` maps an arc to the chance of one try and their number in a step.
    """
    efficacy, onward = clock.get("efficacy", 1), clock.get("onward", 0)
    delay, trigger = clock.get("delay", 0), clock.get("trigger", 1)

    def wait_for(cases, wait):
        """The steps for which the plan does not act yet, or None before the trigger."""
        if wait is None:
            return delay if len(cases) >= trigger else None
        return max(wait - 1, 0)

    @cache
    def steps_from(cases, ill, wait):
        escapes = {node: 1.0 for node in range(len(seed)) if node not in cases}
        for (i, j), (chance, count) in tries.items():
            if i in ill and j in escapes:
                factor = factor_on(i, j, plan, efficacy, onward) if wait == 0 else 1
                escapes[j] *= (1 - chance * factor) ** count
        return [
            ((cases | new, still | new, wait_for(cases | new, wait)), p * q)
            for new, p in subsets({node: 1 - escape for node, escape in escapes.items()})
            for still, q in subsets({node: 1 - recovery[node] for node in ill})
        ]

    states = {(s, s, wait_for(s, None)): p for s, p in seedings(seed, plan, **clock)}
    for _ in range(clock.get("deadline", 45)):
        following = defaultdict(float)
        for state, probability in states.items():
            for after, chance in steps_from(*state):
                following[after] += probability * chance
        states = following
    chances = np.zeros(2 ** len(seed))
    for (cases, *_), probability in states.items():
        chances[sum(1 << node for node in cases)] += probability
    return chances


def plain_in_time_order(tries, seeds, timing, rng, plan=(), **clock):
    """One outbreak's cases, from a look at every row (time, source, target, chance, count)."""
    start = rng.uniform(tries[0][0], tries[-1][0]) if timing.start is None else timing.start
    efficacy, onward = clock.get("efficacy", 1), clock.get("onward", 0)
    delay, trigger = clock.get("delay", 0), clock.get("trigger", 1)
    cases, infections = {}, []

    def infect(node, time):
        onset = time + rng.exponential(timing.latent_period)
        cases[node] = onset, onset + rng.exponential(timing.infectious_period)
        infections.append(time)

    for seed in seeds:
        infect(seed, start)
    shift, end = 0, start + clock.get("deadline", math.inf)
    while cases and shift + tries[0][0] <= max(recovery for _, recovery in cases.values()):
        for time, i, j, chance, count in tries:
            time += shift
            if i in cases and j not in cases and cases[i][0] < time <= min(cases[i][1], end):
                acts = len(cases) >= trigger and time > infections[trigger - 1] + delay
                factor = factor_on(i, j, plan, efficacy, onward) if acts else 1
                if rng.random() > (1 - chance * factor) ** count:
                    infect(j, time)
        shift += timing.repeat_every or math.inf
    return list(cases)

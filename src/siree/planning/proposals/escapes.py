"""Prunes a cut around the seeds to the budget, so that as few outbreaks as possible escape it.

Following an escaped outbreak to its end costs too much to try every item of the cut. But one that
gets well clear of the cut seldom dies out, so each is followed only to the edge of a small region.
"""

import math

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.groups import Groups
from siree.planning.knapsack import least_loss
from siree.planning.regions import regions_around
from siree.planning.sampler import Sampler
from siree.planning.task import Task
from siree.simulation.arcs import Arcs
from siree.simulation.simulator import Variants

_MARGIN = 1_500  # arcs beyond the cut, at the least
_RUNS = 2_048
_MOST_STEPS = 6
_MOST_WORK = 600_000  # items × arcs in the region


def pruned(task: Task, sampler: Sampler, cut: Indices, enclosed: Indices) -> Indices:
    """The `cut` is left as it is if the nodes that it encloses are too many to follow."""
    arcs, slots, _ = sampler.tried(sampler.nothing, cut)
    degree = np.diff(arcs.start).astype(np.int64)
    most_arcs = 2 * degree[enclosed].sum() + _MARGIN
    if not len(enclosed) or len(cut) * most_arcs > _MOST_WORK:
        return cut
    region = next(regions_around(sampler.arcs, enclosed, np.zeros(len(degree)), most_arcs), None)
    if region is None:
        return cut
    beyond = np.ones(len(degree), bool)
    beyond[region] = beyond[-1] = False
    chance = np.where(beyond[arcs.source], 0, arcs.chance)
    arcs = arcs._replace(chance=chance, value=beyond.astype(np.int64))

    prices, kept = task.objective.cost_of(cut), np.arange(len(cut))
    for steps_left in range(_MOST_STEPS, 0, -1):
        if (excess := prices[kept].sum() - task.objective.limit) <= 0:
            break
        stopped = _escapes_stopped(task, sampler, arcs, slots, kept)
        weak = least_loss(stopped, prices[kept], excess)
        kept = np.delete(kept, weak[: math.ceil(len(weak) / steps_left)])
    return cut[kept]


def _escapes_stopped(
    task: Task, sampler: Sampler, arcs: Arcs, slots: Groups, kept: Indices
) -> Floats:
    """How much likelier an escape is without each of the `kept` items than with them all."""
    opened = np.ones((1 + len(kept), len(slots.start) - 1), bool)
    opened[:, kept] = np.eye(1 + len(kept), len(kept), k=-1)
    outcomes = task.process.run(
        Variants(arcs, slots, opened), _RUNS, sampler.rng, threads=task.threads
    )
    escapes = (outcomes.sizes > 0).mean(axis=1)
    return escapes[1:] - escapes[0]

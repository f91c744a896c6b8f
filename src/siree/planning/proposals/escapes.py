"""Prunes a cut around the seeds to the budget, so that as few outbreaks as possible escape it.

Following an escaped outbreak to its end costs too much to try every item of the cut. But one that
gets well clear of the cut seldom dies out, so each is followed only to the edge of a small region.
"""

import math

import numpy as np

from siree.core.pairs import Indices
from siree.planning.knapsack import least_loss
from siree.planning.regions import regions_around
from siree.planning.sampler import Sampler
from siree.planning.settings import Cuts, Rounds
from siree.planning.task import Task
from siree.simulation.simulator import Variants


def pruned(task: Task, sampler: Sampler, cut: Indices, enclosed: Indices) -> Indices:
    """The `cut` is left as it is if the nodes that it encloses are too many to follow."""
    arcs, slots, _ = sampler.tried(sampler.nothing, cut)
    degree = np.diff(arcs.start).astype(np.int64)
    most_arcs = 2 * degree[enclosed].sum() + Cuts.ESCAPE_MARGIN
    if not len(enclosed) or len(cut) * most_arcs > Cuts.ESCAPE_WORK:
        return cut
    region = next(regions_around(sampler.arcs, enclosed, np.zeros(len(degree)), most_arcs), None)
    if region is None:
        return cut
    beyond = np.ones(len(degree), bool)
    beyond[region] = beyond[-1] = False
    chance = np.where(beyond[arcs.source], 0, arcs.chance)
    arcs = arcs._replace(chance=chance, value=beyond.astype(np.int64))

    prices, kept = task.objective.cost_of(cut), np.arange(len(cut))
    for steps_left in range(Rounds.PRUNING_STEPS, 0, -1):
        if (excess := prices[kept].sum() - task.objective.limit) <= 0:
            break
        # The first variant has all the kept items shut, and each other opens one of them.
        opened = np.ones((1 + len(kept), len(cut)), bool)
        opened[:, kept] = np.eye(1 + len(kept), len(kept), k=-1)
        variants = Variants(arcs, slots, opened)
        outcomes = task.process.run(variants, Cuts.ESCAPE_RUNS, sampler.rng, threads=task.threads)
        escapes = (outcomes.sizes > 0).mean(axis=1)
        weak = least_loss(escapes[1:] - escapes[0], prices[kept], excess)
        kept = np.delete(kept, weak[: math.ceil(len(weak) / steps_left)])
    return cut[kept]

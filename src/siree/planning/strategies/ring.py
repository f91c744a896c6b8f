"""`ring`: remove the seeds' own edges or neighbours, as ring vaccination does.

The strongest go first: those by which the seeds are expected to pass on most infections. Among
equals, the one that leads to the node with most to pass on goes first. A random seed counts by its
chance of being one, so that with uniform seeding the ring is the whole network.

Removing the whole ring stops all spread, and the plan ends there. If the candidates leave a gap in
it, the nodes behind the gap are ringed next, and so on outward.
"""

import numpy as np

from siree.core.dynamics import transmissibility
from siree.core.pairs import Indices
from siree.planning.regions import slots_out_of
from siree.planning.task import Task


def ring(task: Task) -> Indices:
    guide, items = task.process.guide, task.allowed
    arcs, slots = task.action.with_items(guide.arcs, task.network, guide.dynamics, items)
    nobody = len(items)  # owns the arcs that no allowed item shuts
    owner = np.full(len(arcs.target), nobody)
    owner[slots.slot] = np.repeat(np.arange(len(items)), np.diff(slots.start))
    passes = transmissibility(arcs.chance, arcs.recovery[arcs.source])
    onward = np.bincount(arcs.source, passes, len(arcs.recovery))

    infected = np.append(task.dynamics.seed, 1.0)  # the chance of each node, and of the origin
    sources, plan = np.flatnonzero(infected), np.empty(0, np.int64)
    taken = np.zeros(nobody + 1, bool)
    while len(sources) and len(plan) < task.most_items:
        out = slots_out_of(arcs.start, sources)
        out = out[(passes[out] > 0) & (infected[arcs.target[out]] < 1) & ~taken[owner[out]]]
        flow = infected[arcs.source[out]] * passes[out]
        gap = owner[out] == nobody
        members, member = np.unique(owner[out[~gap]], return_inverse=True)
        strength = np.bincount(member, flow[~gap])
        tie_break = np.bincount(member, (flow * onward[arcs.target[out]])[~gap])
        plan = np.append(plan, members[np.lexsort((-tie_break, -strength))])
        taken[members] = True

        behind = gap & (infected[arcs.target[out]] == 0)
        sources, source = np.unique(arcs.target[out[behind]], return_inverse=True)
        infected[sources] = np.bincount(source, flow[behind]).clip(max=1)
    return items[np.concatenate([plan, np.flatnonzero(~taken[:nobody])])[: task.most_items]]

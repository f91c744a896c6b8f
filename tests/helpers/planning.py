"""Short ways to set a task and to judge a plan."""

from types import SimpleNamespace

import numpy as np

from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.planning.judging import judge
from siree.planning.objective import Objective
from siree.planning.task import Task
from siree.simulation.fixed import InBatches, Singly
from siree.simulation.selection import process_of
from siree.simulation.simulator import Variants, drive

EDITS = [ADD_EDGES, REMOVE_EDGES, REMOVE_NODES]  # the actions that change the network


def task_of(network, dynamics, budget, candidates=None, *, action=ADD_EDGES, **settings):
    objective = budget if isinstance(budget, Objective) else Objective(budget)
    return Task(network, dynamics, action, objective, candidates, **settings)


def compare(network, dynamics, action, plan, runs, rng, *, steps=None, **settings):
    """A row of sizes for the plan's first items at each of `steps`: by default, none and all."""
    plans = [plan[:step] for step in steps or (0, len(plan))]
    return judge(network, dynamics, action, plans, runs, rng, **settings).sizes


def outbreak_sizes(network, dynamics, runs, rng, **settings):
    return process_of(network, dynamics).run(None, runs, rng, **settings).sizes[0]


def by_both_simulators(arcs, runs):
    """The sizes and each node's hits, in batches and then singly."""
    variants = Variants.only(arcs)
    for simulator in InBatches(variants), Singly(arcs):
        found = drive(simulator, variants, runs, np.random.default_rng(0), count_hits=True)
        yield found.sizes[0], found.hits[0]


def survey(network, dynamics, runs, rng, **settings):
    """The size of each outbreak, and the number of them that reach each node."""
    found = process_of(network, dynamics).run(None, runs, rng, count_hits=True, **settings)
    return SimpleNamespace(sizes=found.sizes[0], reached=found.hits[0])

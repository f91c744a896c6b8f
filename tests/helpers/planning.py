"""Short ways to set a task and to judge a plan."""

from types import SimpleNamespace

from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.planning.judging import judge
from siree.planning.objective import Objective
from siree.planning.task import Task
from siree.simulation.arcs import lay_out
from siree.simulation.selection import simulator_for
from siree.simulation.simulator import Variants

EDITS = [ADD_EDGES, REMOVE_EDGES, REMOVE_NODES]  # the actions that change the network


def task_of(network, dynamics, budget, candidates=None, *, action=ADD_EDGES, **settings):
    objective = budget if isinstance(budget, Objective) else Objective(budget)
    return Task(network, dynamics, action, objective, candidates, **settings)


def compare(network, dynamics, action, plan, runs, rng, *, steps=None, **settings):
    """A row of sizes for the plan's first items at each of `steps`: by default, none and all."""
    plans = [plan[:step] for step in steps or (0, len(plan))]
    return judge(network, dynamics, action, plans, runs, rng, **settings).sizes


def survey(network, dynamics, runs, rng, **settings):
    """The size of each outbreak, and the number of them that reach each node."""
    variants = Variants.only(lay_out(network, dynamics))
    found = simulator_for(network, dynamics).run(variants, runs, rng, count_hits=True, **settings)
    return SimpleNamespace(sizes=found.sizes[0], reached=found.hits[0])

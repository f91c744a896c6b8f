"""The best seeds on a fixed network: those that hit most of a sample of reverse reachable sets."""

import numpy as np

from siree.core.pairs import Indices
from siree.planning.judging import judge
from siree.planning.seeds.bound import confidence_bound
from siree.planning.seeds.certainty import topped_up
from siree.planning.seeds.cover import Cover, NodeBudget
from siree.planning.seeds.reverse import ReversedArcs, ReverseSample, reverse
from siree.planning.seeds.sampling import ReverseSampler
from siree.planning.seeds.sets import times_hit
from siree.planning.settings import Seeds
from siree.planning.shortlist import best_first
from siree.planning.task import BoundedPlan, Task
from siree.simulation.lanes import WIDTH

_STEPS = 140  # of progress, of which sampling takes 100
_ROUNDING = 1e-9  # of a sum of prices


def best_seeds(task: Task) -> BoundedPlan:
    chooser = _SeedChooser(task)
    plans = chooser.plans()
    bound, runs, rng = chooser.upper_bound(plans[0]), chooser.race_runs, chooser.rng
    del chooser  # the race needs its memory
    plan = _race(task, plans, runs, rng)
    task.progress(_STEPS, _STEPS)
    return BoundedPlan(plan, bound)


def upper_bound(task: Task) -> float:
    """The bound alone, for a plan that another strategy made."""
    chooser = _SeedChooser(task)
    bound = chooser.upper_bound(chooser.plans()[0])
    task.progress(_STEPS, _STEPS)
    return bound


class _SeedChooser:
    """Draws one sample for a task, and answers from it."""

    def __init__(self, task: Task) -> None:
        self.rng, self._budget = task.planning_rng(), _node_budget(task)
        arcs = task.process.arcs
        self._graph = reverse(arcs, np.isfinite(self._budget.price), task.dynamics.deadline)
        self._hubs = _hubs(task, self._graph)

        sampler = ReverseSampler(self._graph, self.rng, task.threads)
        self._design = sampler.design(self._budget, self._hubs, task.effort)
        self._sample = sampler.sample(self._design, lambda done, _: task.progress(done, _STEPS))
        size = len(arcs.target) + len(arcs.recovery)
        batches = self._design.work / (Seeds.RACE_WORK * size)
        self.race_runs = WIDTH * int(np.clip(batches, 1, Seeds.MOST_RACE_BATCHES))

    def plans(self) -> list[Indices]:
        """The best plan on the sample, and any rivals that the sample cannot rule out.

        A few huge sets cannot show which seeds are sure to start a large outbreak. Where the sample
        rests on so few, the rivals begin with one hub, with some, and with as many as possible.
        """
        sample, hubs = self._sample, self._hubs
        cover = Cover(sample.sets, self._budget)
        work = Seeds.SWAP_WORK * self._design.most_work
        best = cover.best_of_all(work)
        plans = [cover.best_plan(work) if best is None else best]
        if len(hubs) and _too_coarse(sample, plans[0], len(self._budget.price)):
            counts = sorted({1, round(len(hubs) ** 0.5), len(hubs)})
            plans += [cover.best_plan(work=0, start=hubs[:count]) for count in counts]
        return [topped_up(self._graph, self._budget, plan) for plan in plans]

    def upper_bound(self, good_plan: Indices) -> float:
        tilt, work = self._design.tilt, Seeds.BOUND_WORK * self._design.most_work
        return confidence_bound(self._sample, tilt, self._budget, good_plan, work)


def _node_budget(task: Task) -> NodeBudget:
    """With a price for the origin too. Money that no plan can spend would only loosen the bound."""
    objective, price = task.objective, np.full(task.network.number_of_nodes() + 1, np.inf)
    price[task.allowed] = objective.cost_of(task.allowed)
    price[price > objective.limit] = np.inf
    dearest = np.sort(price[np.isfinite(price)])[::-1][: objective.most_items]
    return NodeBudget(price, float(min(objective.limit, dearest.sum() * (1 + _ROUNDING))))


def _hubs(task: Task, graph: ReversedArcs) -> Indices:
    """The allowed nodes that infect most others directly, as far as the budget goes."""
    infected = np.bincount(graph.backward.target, graph.backward.chance, len(graph.allowed))
    order = best_first(infected[task.allowed].astype(float), task.most_items)
    return task.objective.affordable(task.allowed[order])


def _too_coarse(sample: ReverseSample, plan: Indices, nodes: int) -> bool:
    """Whether the plan only just hits some very heavy set, or no such set survived the thinning."""
    hits = times_hit(sample.sets, plan, nodes)
    weight_hit = sample.sets.weight @ (hits > 0)
    heavy = (sample.thinning > Seeds.HEAVY * weight_hit)[sample.size_class]
    unaccounted = sample.drawn - sample.seeded.sum() - sample.unseeded.sum()
    return bool((hits[heavy] < Seeds.SAFE_HITS).any() or unaccounted > weight_hit)


def _race(task: Task, plans: list[Indices], runs: int, rng: np.random.Generator) -> Indices:
    """The first plan, unless another is ahead by two standard errors in simulated outbreaks."""
    if len(plans) == 1:
        return plans[0]
    problem, values = (task.network, task.dynamics, task.action), task.objective.values
    sizes = judge(*problem, plans, runs, rng, values=values, threads=task.threads).sizes
    lead = (sizes - sizes[0]).astype(float)
    return plans[int((lead.mean(axis=1) - 2 * lead.std(axis=1) / runs**0.5).argmax())]

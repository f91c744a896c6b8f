"""The exact mean size from every set of seeds on a tiny network, and random problems to try it on.

It shares no code with the simulators. For a set R of nodes, let F(u, R) be the chance that u, if it
is infected, transmits to no node outside R. If the seeds lie in R, then none of R's arcs leaving it
is the same as the outbreak ending as some Q within R, and the rest of R having no such arc either:

    Π F(u, R) over R  =  Σ P(Q) · Π F(u, R) over R less Q,  summed over the Q within R

These equations are triangular in P (Ball, Advances in Applied Probability, 1986).
"""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.linalg import solve_triangular
from scipy.special import comb

from siree.api.model import SIR
from siree.core.dynamics import Dynamics
from siree.core.network import arcs_of, simple_network
from siree.core.pairs import Floats, Indices
from siree.core.values import Values
from siree.planning.actions.choose_seeds import CHOOSE_SEEDS
from siree.planning.items import NODES
from siree.planning.objective import Objective, Prices
from siree.planning.task import Task

_OWN_SEEDS: list[dict[str, Any]] = [
    {},
    {},
    {"seeds": [0]},
    {"seed_fraction": 0.1},
    {"seed_count": 2},
]


def number_of(plan: Indices) -> int:
    """A set of nodes as the bits of a number."""
    return int((1 << plan).sum())


def exact_shares(task: Task) -> Floats:
    """By `number_of` the seeds added: the mean share of the value that is reached."""
    dynamics, nodes = task.dynamics, task.network.number_of_nodes()
    holds = _subsets(nodes)
    links, escapes = arcs_of(task.network, task.network.pairs), np.ones((nodes, nodes))
    escapes[tuple(links.T)] = 1 - dynamics.along(links)
    in_one_step = np.where(holds[:, None, :], 1, escapes).prod(axis=2)
    contained = dynamics.recovery * in_one_step / (1 - (1 - dynamics.recovery) * in_one_step)
    within = ~(holds[None] & ~holds[:, None]).any(axis=2)  # [R, Q]
    matrix = within * np.where(holds[:, None] & ~holds[None], contained[:, None], 1).prod(axis=2)
    value = (task.objective.values or Values.equal(nodes)).by_node
    worth = solve_triangular(matrix.T, holds @ value / value.sum())
    if count := dynamics.seed_count:
        own_seeds_within = comb((holds | dynamics.immune).sum(axis=1), count) / comb(nodes, count)
    else:
        own_seeds_within = np.where(holds, 1, 1 - dynamics.seed).prod(axis=1)
    return (worth * matrix[:, 0] * own_seeds_within) @ within


def optimum(task: Task, shares: Floats) -> float:
    """The highest of the `shares` that allowed seeds within the budget reach."""
    price = np.full(task.network.number_of_nodes(), np.inf)
    price[task.allowed] = task.objective.cost_of(task.allowed)
    cost = np.where(_subsets(len(price)), price, 0).sum(axis=1)
    return float(shares[cost <= task.objective.limit].max())


def random_task(rng: np.random.Generator, nodes: int, effort: int) -> Task:
    """Any mixture of direction, rates, immunity, its own seeds, values, candidates and prices."""

    def sometimes() -> bool:
        return bool(rng.random() < 0.5)

    pairs = rng.integers(nodes, size=(rng.integers(nodes, 4 * nodes), 2))
    network = simple_network(range(nodes), pairs, directed=sometimes())
    strength = rng.choice([0.05, 0.15, 0.4])
    model = SIR(
        transmission=strength,
        recovery=rng.choice([0.1, 0.3, 0.6, 1]),
        immune=[nodes - 1] if sometimes() else [],
        **_OWN_SEEDS[rng.integers(len(_OWN_SEEDS))],
    )
    dynamics = Dynamics.of(model, network, default_seeds=False)
    if sometimes():
        chances = rng.uniform(0, 2 * strength, network.number_of_edges())
        chances[rng.random(len(chances)) < 0.1] = 1
        dynamics = dynamics.with_weights(network, network.pairs, chances)
    if sometimes():
        dynamics = replace(dynamics, recovery=rng.uniform(0.1, 1, nodes))

    allowed = CHOOSE_SEEDS.possible_items(network, dynamics)
    if sometimes():
        allowed = np.sort(rng.choice(allowed, len(allowed) - 2, replace=False))
    objective = Objective(int(rng.integers(1, 4)))
    if sometimes():
        value = rng.lognormal(0, 1.5, nodes) * (rng.random(nodes) < 0.7)
        value[1] += 0.1
        objective = replace(objective, values=Values(value, "value"))
    if sometimes():
        amounts = rng.lognormal(0, 0.8, len(allowed)) * (rng.random(len(allowed)) < 0.95)
        budget = amounts.min() + rng.uniform(0.5, 3)
        objective = Objective(budget, objective.values, Prices(network, NODES, allowed, amounts))
    return Task(network, dynamics, CHOOSE_SEEDS, objective, allowed, rng.spawn(1)[0], effort)


def _subsets(nodes: int) -> np.ndarray:
    """[number of a set, node]: whether the set holds the node."""
    return (np.arange(2**nodes)[:, None] >> np.arange(nodes)) % 2 == 1

"""One step of LEI on web-EPA, against the printed equations with a dense matrix of scores."""

from collections.abc import Iterator
from functools import partial
from statistics import fmean

import numpy as np

from benchmarks.judging import task_of
from benchmarks.timing import Row, seconds
from benchmarks.workloads import Workloads
from siree.api.model import SIR
from siree.core.absent_edges import with_edges
from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.planning.strategies.by_influence import lei
from siree.theory.edge_equations import EdgeEquations

_SAMPLES = 8  # of the plain step, evenly spaced along the plan


def measure(workloads: Workloads) -> Iterator[Row]:
    network = workloads.web_epa
    budget = network.number_of_nodes() // 2
    for transmission in (0.05, 0.1, 0.2, 0.5):
        dynamics = Dynamics.of(SIR(transmission=transmission), network)
        task = task_of(network, dynamics, budget)
        plan = lei(task)
        fast = seconds(partial(lei, task)) / budget
        stages = (with_edges(network, plan[:k]) for k in range(0, budget, -(-budget // _SAMPLES)))
        plain = fmean(seconds(partial(_plain_step, stage, dynamics), 2) for stage in stages)
        yield {
            "λ": f"{transmission:g}",
            "siree": f"{1e3 * fast:.2f} ms",
            "Printed equations": f"{1e3 * plain:.0f} ms",
            "Ratio": f"{plain / fast:,.0f}",
        }


def _plain_step(network: Network, dynamics: Dynamics) -> int:
    reached, influence = EdgeEquations(network, dynamics).final_state()
    one_way = np.outer(reached, dynamics.transmission * (1 - reached) * influence)
    scores = one_way + one_way.T
    i, j = network.pairs.T
    scores[i, j] = scores[j, i] = -1
    np.fill_diagonal(scores, -1)
    return int(scores.argmax())

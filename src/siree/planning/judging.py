"""Judges plans by fresh outbreaks, which are the same outbreaks for all of them."""

from collections.abc import Sequence

import numpy as np

from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.core.pairs import Indices
from siree.core.progress import Progress, silent
from siree.core.values import Values
from siree.planning.actions.base import Action
from siree.simulation.selection import process_of
from siree.simulation.simulator import Outcomes, Variants


def judge(
    network: Network,
    dynamics: Dynamics,
    action: Action,
    plans: Sequence[Indices],
    runs: int,
    rng: np.random.Generator,
    *,
    values: Values | None = None,
    count_hits: bool = False,
    threads: int = 1,
    progress: Progress = silent,
) -> Outcomes:
    """The outcomes have a row for each plan. An empty plan gives the outbreaks as they are."""
    items = action.kind.union(network, list(plans))
    process = process_of(network, dynamics, values)
    arcs, slots = action.with_items(process.arcs, network, dynamics, items)
    held = np.array([action.kind.among(network, items, plan) for plan in plans])
    variants = Variants(arcs, slots, opened=held if action.opens_arcs else ~held)
    return process.run(
        variants, runs, rng, count_hits=count_hits, threads=threads, progress=progress
    )

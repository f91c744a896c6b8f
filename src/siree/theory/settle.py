"""Brings a field of messages to rest, by the cheapest means that works."""

from collections.abc import Callable

import numpy as np

from siree.adjacency import Adjacency, Index, Slots
from siree.errors import ConvergenceError
from siree.theory.allowance import Allowance
from siree.theory.extrapolate import Extrapolator
from siree.theory.messages import Field

SMALLEST_SWEEP = 100_000  # small networks can afford more sweeps than large ones
FIRST_EXTRAPOLATED = 2  # most edits settle sooner
SWEEPS_BEFORE_NEWTON = 300
NEWTON_STEPS = 60
_SWEEPS_BETWEEN_STEPS = 3
_CROWDED = 0.1  # the share of the nodes that must be queued for extrapolation to pay
_CALL = 10_000  # what Python spends around one call of a kernel, in messages
_NOBODY = np.empty(0, Index)

# Queues some nodes and works up to a quota. Returns the work done and the nodes still queued.
Relax = Callable[[Slots, int], tuple[int, int]]


def settle(
    adjacency: Adjacency,
    field: Field,
    due: Slots,
    relax: Relax,
    highest: float,
    start_newton: Callable[[], Callable[[], None]],
    allowance: Allowance,
) -> None:
    """Relax from the nodes `due` until nothing is queued. No message can pass `highest`.

    No call of a kernel does more than a sweep, so an interrupt is soon heard.
    """
    sweep = max(adjacency.arcs + adjacency.nodes, SMALLEST_SWEEP)

    def run(nodes: Slots, quota: int) -> int:
        work, queued = relax(nodes, quota)
        allowance.spend(work + _CALL)
        return queued

    queued, extrapolator, sweeps = run(due, sweep), None, 1
    last_affordable = allowance.spent + SWEEPS_BEFORE_NEWTON * sweep
    while queued and allowance.spent < last_affordable:
        if sweeps >= FIRST_EXTRAPOLATED and queued > _CROWDED * adjacency.nodes:
            extrapolator = extrapolator or Extrapolator(field.message, highest)
            extrapolator.before_sweep()
            field.queue_all()
            queued = run(_NOBODY, int(adjacency.rows.degree.sum()) + adjacency.nodes)
        else:
            extrapolator, queued = None, run(_NOBODY, sweep)
        sweeps += 1
    if not queued:
        return
    step = start_newton()
    for _ in range(NEWTON_STEPS):
        step()
        field.queue_all()
        if not all(run(_NOBODY, sweep) for _ in range(_SWEEPS_BETWEEN_STEPS)):
            return
    raise ConvergenceError(
        f"the equations did not converge in {NEWTON_STEPS} Newton steps: the network is at its "
        "epidemic threshold; use more seeds or another transmission probability"
    )

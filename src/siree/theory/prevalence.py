"""The size at the end, or at a deadline, by the equations, with and without added edges."""

import math

import numpy as np

from siree.core.absent_edges import with_edges
from siree.core.dynamics import Dynamics
from siree.core.errors import ConvergenceError
from siree.core.network import Network
from siree.core.pairs import Floats, Indices
from siree.core.values import Values
from siree.theory.course import reached_by_deadline
from siree.theory.fixed_point import FULL_TOLERANCE, TRACKING_TOLERANCE, FixedPoint
from siree.theory.work_limit import WorkLimit

_AFFORDABLE = 50_000_000  # edges × steps, for which solving every step in full takes seconds


def prevalence(
    network: Network,
    dynamics: Dynamics,
    added: Indices | None = None,
    *,
    work_limit: WorkLimit | None = None,
    values: Values | None = None,
) -> float:
    """A full solve from scratch, which does not depend on the order of the `added` edges."""
    if added is not None:
        network = with_edges(network, added)
    if dynamics.deadline < math.inf:
        reached = reached_by_deadline(network, dynamics)
        return float(reached.mean()) if values is None else values.share_of(reached)
    return _share(FixedPoint(network, dynamics, work_limit=work_limit), values)


def prevalence_curve(
    network: Network,
    dynamics: Dynamics,
    added: Indices,
    *,
    work_limit: WorkLimit | None = None,
    values: Values | None = None,
) -> Floats:
    """The prevalence after each of 0, 1, ... of the `added` edges.

    Both ends are full solves. On large networks the steps between have the tracking tolerance.
    """
    affordable = network.number_of_edges() * len(added) <= _AFFORDABLE
    if dynamics.deadline < math.inf:
        if not affordable:
            raise ConvergenceError("with a deadline, each edge would need a solve of its own")
        plans = (added[:count] for count in range(len(added) + 1))
        return np.array([prevalence(network, dynamics, plan, values=values) for plan in plans])
    tolerance = FULL_TOLERANCE if affordable else TRACKING_TOLERANCE
    state = FixedPoint(network, dynamics, len(added), tolerance, work_limit)
    curve = [_share(state, values)]
    for i, j in added.tolist():
        state.add(i, j)
        curve.append(_share(state, values))
    first, last = (
        prevalence(network, dynamics, plan, work_limit=work_limit, values=values)
        for plan in (None, added)
    )
    # Spread the difference from the full solves over all steps, not just the first and last.
    steps = np.array(curve) + np.linspace(first - curve[0], last - curve[-1], len(curve))
    steps[0], steps[-1] = first, last
    return steps


def _share(state: FixedPoint, values: Values | None) -> float:
    return state.prevalence if values is None else values.share_of(state.reached)

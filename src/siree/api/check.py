"""Compares the equations' answers with a short simulation, and warns where they mislead."""

import math

import numpy as np

from siree.api.scenario import Scenario
from siree.core.errors import warn
from siree.core.network import arcs_of
from siree.core.pairs import Indices
from siree.simulation.arcs import with_links
from siree.simulation.process import lay_out
from siree.simulation.quick_estimate import quick_estimate
from siree.simulation.selection import process_of
from siree.simulation.simulator import Estimate, estimate

# A difference matters when it is beyond noise, and a good part of the simulated value.
_STANDARD_ERRORS = 4
_SHARE_OF_SIZE = 0.1
_SHARE_OF_GAIN = 0.25
_FEWEST_NODES = 0.5
_SHORTER_BY = 10  # than the simulation that judges a plan
_FEWEST_RUNS_FOR_GAIN = 30  # a small difference of two sizes needs standard errors that are sure

_WHY = "the equations miss short loops and outbreaks that die out"

Sizes = tuple[Estimate, Estimate, Estimate]  # before a plan, after it, and the gain


def check_prediction(scenario: Scenario, predicted: float) -> None:
    process, rng = process_of(scenario.network, scenario.dynamics), np.random.default_rng(0)
    if process.is_own_guide:
        simulated = quick_estimate(process.arcs, rng).size
    else:
        runs = process.affordable_runs() // _SHORTER_BY
        simulated = estimate(process.run(None, runs, rng).sizes[0], scenario.nodes)
    if doubt := _doubt(scenario, "a prevalence", predicted, simulated, _SHARE_OF_SIZE):
        warn(f"{doubt}: {_WHY}, so trust `simulate`")


def check_plan(scenario: Scenario, before: float, after: float, simulated: Sizes) -> None:
    size = _doubt(scenario, "a prevalence", before, simulated[0], _SHARE_OF_SIZE)
    size = size or _doubt(scenario, "a new prevalence", after, simulated[1], _SHARE_OF_SIZE)
    gain = _doubt(scenario, "a gain", after - before, simulated[2], _SHARE_OF_GAIN)
    if doubts := "; ".join(filter(None, (size, gain))):
        warn(f"{doubts}: {_WHY}, so the strategy `sampled` may do much better")


def estimate_plan_quickly(scenario: Scenario, added: Indices) -> Sizes:
    network, dynamics, rng = scenario.network, scenario.dynamics, np.random.default_rng(0)
    links = arcs_of(network, added)
    before = quick_estimate(arcs := lay_out(network, dynamics), rng)
    after = quick_estimate(with_links(arcs, links, dynamics.along(links)), rng)
    error = math.hypot(before.size.standard_error, after.size.standard_error)
    if min(before.whole_runs, after.whole_runs) < _FEWEST_RUNS_FOR_GAIN:
        error = math.inf
    return before.size, after.size, Estimate(after.size.mean - before.size.mean, error)


def _doubt(
    scenario: Scenario, name: str, predicted: float, simulated: Estimate, share: float
) -> str:
    mean, error = simulated
    allowed = max(_STANDARD_ERRORS * error, share * mean, _FEWEST_NODES / scenario.nodes)
    if not abs(predicted - mean) > allowed:  # as with the NaN of a single run
        return ""
    return (
        f"the equations give {name} of {predicted:.3g}, but simulation {mean:.3g} +/- {error:.2g}"
    )

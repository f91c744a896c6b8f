"""Holds the equations' answers against a short simulation, and warns where they mislead."""

from siree.api.plan import Confirmation
from siree.errors import warn

RUNS = 512  # one batch of the simulator, which costs less than a solve of the equations

# A difference matters when it is beyond noise, and a good part of the simulated value.
_STANDARD_ERRORS = 4
_SHARE_OF_SIZE = 0.1
_SHARE_OF_GAIN = 0.25
_FEWEST_NODES = 0.5

_WHY = "the equations miss short loops and outbreaks that die out"

Estimate = tuple[float, float]  # a mean and its standard error


def check_prediction(predicted: float, simulated: Estimate, nodes: int) -> None:
    if _matters(predicted, simulated, _SHARE_OF_SIZE, nodes):
        both = _both("a prevalence", predicted, simulated)
        warn(f"{both}: {_WHY}, so trust `simulate`")


def check_plan(before: float, after: float, simulated: Confirmation, nodes: int) -> None:
    size = before, (simulated.before, simulated.standard_error_before)
    gain = after - before, (simulated.gain, simulated.standard_error)
    found = [_both("a prevalence", *size)] * _matters(*size, _SHARE_OF_SIZE, nodes)
    found += [_both("a gain", *gain)] * _matters(*gain, _SHARE_OF_GAIN, nodes)
    if found:
        warn(f"{'; '.join(found)}: {_WHY}, so the strategy `sampled` may do much better")


def _matters(predicted: float, simulated: Estimate, share: float, nodes: int) -> bool:
    mean, error = simulated
    return abs(predicted - mean) > max(
        _STANDARD_ERRORS * error, share * mean, _FEWEST_NODES / nodes
    )


def _both(name: str, predicted: float, simulated: Estimate) -> str:
    mean, error = simulated
    return (
        f"the equations give {name} of {predicted:.3g}, but simulation {mean:.3g} +/- {error:.2g}"
    )

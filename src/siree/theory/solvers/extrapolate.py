"""Aitken's extrapolation of a slow iteration.

Near the epidemic threshold, one mode of the error outlives the rest. Each sweep then moves the
messages by r times the move before, so all the moves to come add up to r / (1 − r) times the last.
"""

from siree.core.pairs import Floats
from siree.theory.solvers.dot import dot

_SAMPLE = 20_000  # messages from which r is estimated
_MAX_MISFIT = 0.7  # the largest share of the error that a jump may leave


class Extrapolator:
    """Watches `values` from one sweep to the next, and jumps ahead once the moves are geometric.

    A jump may overshoot. The map is concave, so the sweeps that follow come back to the same point.
    """

    def __init__(self, values: Floats, largest: float) -> None:
        self._values, self._largest = values, largest
        self._before = values.copy()
        self._sample = slice(None, None, len(values) // _SAMPLE | 1)  # odd, to see both directions
        self._last_move: Floats | None = None

    def before_sweep(self) -> None:
        move = self._values[self._sample] - self._before[self._sample]
        ratio = 0.0 if self._last_move is None else _common_ratio(self._last_move, move)
        if ratio:
            self._values += ratio / (1 - ratio) * (self._values - self._before)
            self._values.clip(0.0, self._largest, out=self._values)
        self._last_move = None if ratio else move
        self._before[:] = self._values


def _common_ratio(first: Floats, second: Floats) -> float:
    """The r in (0, 1) for which second ≈ r·first, or 0 if there is none."""
    if not (scale := dot(first, first)):
        return 0.0
    ratio = dot(first, second) / scale
    misfit = second - ratio * first
    fits = dot(misfit, misfit) < (_MAX_MISFIT * (1 - ratio)) ** 2 * dot(second, second)
    return ratio if fits and 0 < ratio < 1 else 0.0

"""How many standard errors make an interval, or a clear difference."""

import functools
import math

Z_95 = 1.96
Z_99 = 2.58

_Z_CLEAR = 2


def is_within_noise(difference: float, standard_error: float, among: int = 2) -> bool:
    """Whether it cannot be told from zero, if it is between the best of `among` means and another.

    A single run has an error of NaN, and so never can.
    """
    return not abs(difference) > errors_for_clear_difference(among) * standard_error


@functools.cache
def errors_for_clear_difference(means: int, freedom: float = math.inf) -> float:
    """Tukey's test: of so many equal means, some two are further apart than this 5% of the time.

    The degrees of `freedom` are few if the errors were estimated from a few draws.
    """
    if means <= 2 and freedom == math.inf:
        return _Z_CLEAR
    from scipy.stats import studentized_range  # SciPy loads slowly

    return float(studentized_range.ppf(0.95, max(means, 2), freedom)) / math.sqrt(2)

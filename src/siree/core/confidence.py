"""How many standard errors make an interval, or a clear difference."""

Z_95 = 1.96
Z_99 = 2.58

_Z_CLEAR = 2


def is_within_noise(difference: float, standard_error: float) -> bool:
    """Whether it cannot be told from zero. A single run has an error of NaN, and so never can."""
    return not abs(difference) > _Z_CLEAR * standard_error

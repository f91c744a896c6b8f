"""The chances that go with the binary digits of an infectious period d, kept while rates repeat."""

import math
from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.jit import helper

MOST_DIGITS = 1023  # of d − 1: as many as a float can count
_LOG_NEVER = math.log(2.0**-100)  # no number of runs could show a rarer digit


class DigitChances(NamedTuple):
    by_digit: Floats
    rate: Floats  # a single entry: the rate that the table was last filled for
    length: Indices  # a single entry


def new_table() -> DigitChances:
    return DigitChances(np.zeros(MOST_DIGITS), np.full(1, np.nan), np.zeros(1, np.int64))


@helper
def fill_digits(table: DigitChances, recovery: float) -> None:
    """P(digit k of d − 1 is set), for every digit that can be."""
    if table.rate[0] != recovery:
        table.rate[0], k = recovery, 0
        log_lasts = math.log1p(-recovery)  # of P(d > 2^k)
        while k < MOST_DIGITS and log_lasts > _LOG_NEVER:
            lasts = math.exp(log_lasts)
            table.by_digit[k] = lasts / (1.0 + lasts)
            log_lasts, k = 2.0 * log_lasts, k + 1
        table.length[0] = k


@helper
def fill_tries(table: DigitChances, chance: float, length: int) -> None:
    """P(at least one of 2^k tries transmits), for at least `length` digits."""
    if length and (table.rate[0] != chance or table.length[0] < length):
        table.rate[0], table.length[0] = chance, length
        log_fails = math.log1p(-chance)
        for k in range(length):
            table.by_digit[k] = -math.expm1(log_fails)
            log_fails *= 2.0

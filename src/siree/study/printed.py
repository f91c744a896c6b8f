"""Compares computed statistics with the paper's printed table."""

from decimal import Decimal
from pathlib import Path

import pandas as pd

STATISTICS = ("nodes", "edges", "max_degree", "mean_degree", "second_moment")


def read_printed(path: str | Path) -> pd.DataFrame:
    """As text, which keeps the number of digits that were printed."""
    return pd.read_csv(path, dtype=str, index_col="network")


def error_in_last_digit(computed: float, printed: str) -> float:
    """At most 0.5 if `printed` is `computed`, rounded."""
    return abs(computed - float(printed)) / 10 ** int(Decimal(printed).as_tuple().exponent)

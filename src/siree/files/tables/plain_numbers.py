"""Reads the commonest large edge lists in bulk: whole numbers, in rows of one width."""

import io
import re

import numpy as np

from siree.files.tables.table import BLANKS
from siree.network import Indices

WORTH_IT = 1_000_000  # characters; fewer are read row by row before pandas has loaded
_LEADING_ZERO = re.compile(rb"0(?<![\d.]0)\d")  # 007 is not the label 7


def read_plain_numbers(
    text: str, delimiter: str, ends: tuple[int, int], width: int
) -> tuple[dict[str, int], Indices] | None:
    """The position of each label and the ends of each edge, or None if any row needs more care."""
    if len(text) < WORTH_IT:
        return None
    import pandas as pd

    data = text.encode()
    other = data.translate(None, b"0123456789. \t\n" + delimiter.encode())
    if other or delimiter not in " \t,;|" or max(ends) >= width or _LEADING_ZERO.search(data):
        return None
    columns = [(str(k), np.int64 if k in ends else float) for k in range(width)]
    try:
        rows = np.loadtxt(
            io.BytesIO(data), columns, delimiter=None if delimiter == BLANKS else delimiter, ndmin=1
        )
    except ValueError:
        return None
    numbers = np.column_stack([rows[str(k)] for k in ends]).ravel()
    links, distinct = pd.factorize(numbers)
    return dict(zip(map(str, distinct.tolist()), range(len(distinct)), strict=True)), links

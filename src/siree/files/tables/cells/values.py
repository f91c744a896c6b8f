"""What cells say: labels, numbers, or nothing."""

import contextlib
import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.core.pairs import Floats, Indices
from siree.files.tables.cells.table import Cells, Table
from siree.files.text.contents import NUMBER

MISSING = frozenset(
    ["", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N"]
)
STAND_INS = frozenset(  # which mean "nobody" in some files, and are labels in others
    ["-", "--", "?", ".", "-1", "-9", "-99", "-999", "na", "none", "NONE", "unknown", "Unknown"]
)
TRUTH = {"true": 1.0, "false": 0.0, "yes": 1.0, "no": 0.0}
DATE = re.compile(
    r"\d{1,4}[-/.](\d\d?|[A-Za-z]{3})[-/.]\d{1,4}([T ]\d\d?:.*)?|(\d\d?:|\d{8}T\d\d)\d\d.{0,16}"
)

_THOUSANDS = re.compile(r"0|[1-9]\d{0,2}(\.\d{3})?")
_DECIMAL_COMMA = re.compile(r"-?\d+,\d+")
_HASH_FROM = 1_500_000  # cells; fewer are sorted before pandas has loaded


def number(cell: object) -> float | None:
    """NaN for a missing value, and None for what is no number."""
    if not isinstance(cell, str):
        with contextlib.suppress(TypeError, ValueError, OverflowError):
            return float(cell)  # type: ignore[arg-type]
        return None
    if NUMBER.fullmatch(cell):
        return float(cell.replace(",", "."))
    return math.nan if cell in MISSING else TRUTH.get(cell.lower())


def missing_words(option: str | None) -> set[str]:
    """Those that --missing gives, or else the usual ones."""
    if option is None:
        return set(MISSING)
    return {""} if option == "none" else {"", *option.split(",")}


def as_weights(cells: Cells) -> Floats | list[Any]:
    """Numbers if all the cells plainly are. Otherwise text stays as it is, to be judged later."""
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        return cells.astype(float)
    codes, distinct = factorize(cells)
    distinct = [
        None if cell in MISSING else TRUTH.get(str(cell).lower(), cell) for cell in distinct
    ]
    return _spread(distinct, codes)


def as_attribute(cells: Cells) -> NDArray[Any] | list[Any]:
    """Numbers if all the cells are, and otherwise text with None for a blank."""
    if cells.dtype.kind not in "SO":
        return cells
    codes, distinct = factorize(cells)
    given = [cell for cell in distinct if cell not in MISSING]
    if given and all(map(_is_quantity, given)):
        values = np.array([number(cell) for cell in distinct], float)
        whole = all(cell.lstrip("+-").isdigit() for cell in distinct)
        return (values.astype(np.int64) if whole else values)[codes]
    return _spread([None if cell == "" else cell for cell in distinct], codes)


def _spread(distinct: list[Any], codes: Indices) -> list[Any]:
    return list(np.fromiter(distinct, object, len(distinct))[codes])


def _is_quantity(cell: object) -> bool:
    """Not a code such as 007, an id too long for a float, or 1,234, which has two meanings."""
    if not (isinstance(cell, str) and NUMBER.fullmatch(cell)):
        return False
    return not re.fullmatch(r"0\d+|[-+]?\d{16,}|[-+]?[1-9]\d*,\d{3}", cell)


def doubts_on_points(table: Table, column: int) -> list[str]:
    """Beside 900, or in a table with semicolons or decimal commas, 1.200 may be twelve hundred."""
    cells = set(table.sampled(column)) - MISSING
    dotted = {cell for cell in cells if "." in cell}
    if not (table.source.data and dotted and all(map(_THOUSANDS.fullmatch, cells))):
        return []
    has_commas = any(_DECIMAL_COMMA.fullmatch(cell) for row in table.sample for cell in row)
    if dotted == cells and not (has_commas or ";" in table.source.opening):
        return []
    return [
        f"took the point in {min(dotted)} in column {table.title(column)} for a decimal point; "
        "remove it if it marks thousands"
    ]


def zeros(cells: Cells) -> NDArray[np.bool_]:
    """Which cells say 0 or false."""
    if cells.dtype.kind not in "SO":
        return np.asarray(cells == 0)
    unsure = np.ones(len(cells), bool)
    if cells.dtype.kind == "S":  # parsing is slow, and a cell with a digit from 1 to 9 is not 0
        digits = cells.view(np.uint8) - np.uint8(ord("1")) < 9
        unsure[:] = ~digits.view(np.uint64).reshape(-1, cells.itemsize // 8).any(axis=1)
    codes, distinct = factorize(cells[unsure])
    found = np.zeros(len(cells), bool)
    found[unsure] = np.array([number(cell) == 0 for cell in distinct], bool)[codes]
    return found


def equal(cells: Cells, text: str) -> NDArray[np.bool_]:
    if cells.dtype.kind not in "SO":
        return np.zeros(len(cells), bool)
    return np.asarray(cells == (text.encode() if cells.dtype.kind == "S" else text))


def listed(cells: Cells) -> list[Any]:
    return [cell.decode() for cell in cells.tolist()] if cells.dtype.kind == "S" else cells.tolist()


def whole(labels: Sequence[Any]) -> list[Any]:
    """A gap turns a column of whole numbers into floats. As keys, 1.0 and 1 are the same."""
    return [int(x) if isinstance(x, float) and x.is_integer() else x for x in labels]


def factorize(cells: Cells) -> tuple[Indices, list[Any]]:
    """The number of each cell's value, and the values, in order of appearance."""
    if cells.dtype.kind == "O":
        position: dict[Any, int] = {}
        found = [position.setdefault(cell, len(position)) for cell in cells.tolist()]
        return np.array(found, np.int64), list(position)
    if cells.dtype.kind != "S":
        codes, distinct = renumber(cells)
        return codes, distinct.tolist()
    if not len(cells):
        return np.zeros(0, np.int64), []
    first, *further = cells.view(np.uint64).reshape(len(cells), -1).T
    codes, distinct = renumber(first)
    for word in further:
        more, values = renumber(word)
        codes, distinct = renumber(codes * len(values) + more)
    if further:
        distinct = np.empty(len(distinct), cells.dtype)
        distinct[codes] = cells
    return codes, b"\n".join(distinct.view(cells.dtype).tolist()).decode().split("\n")


def renumber(keys: NDArray[Any]) -> tuple[Indices, NDArray[Any]]:
    """As `factorize`, for an array of numbers."""
    if len(keys) >= _HASH_FROM:
        import pandas as pd

        return pd.factorize(keys, use_na_sentinel=False, size_hint=1024)
    distinct, codes = np.unique(keys, return_inverse=True)
    first = np.full(len(distinct), len(keys))
    np.minimum.at(first, codes, np.arange(len(keys)))
    order = np.argsort(first)
    return np.argsort(order)[codes], distinct[order]

"""An Excel sheet, as the CSV that Excel would save of it."""

import csv
import io
import re
import warnings
from dataclasses import replace
from itertools import islice
from typing import Any

from siree.core.errors import InputError
from siree.files import limits
from siree.files.text.contents import Source, some_of

_MOST_ROWS = 2**20  # Excel's own limit
_COLUMN_OPTIONS = ("weight_column", "time_column", "end_column", "duration_column", "place_column")
_EDGES = re.compile(r"edge|link|\btie|connection|contact|relation", re.I)
_NOT_EDGES = re.compile(
    r"read ?me|notes?$|about|codebook|metadata|nodes?$|vertices|group edges", re.I
)


def is_workbook(members: list[str]) -> bool:
    return "xl/workbook.xml" in members


def sheet_as_text(source: Source) -> Source:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
            sheet = _choose(source, book.worksheets)
            rows = _rows(source, sheet)
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever the damaged part makes it meet
        raise source.error(f"the workbook is damaged ({type(error).__name__})") from error
    margin = min((next(k for k, cell in enumerate(row) if cell) for row in rows if row), default=0)
    width = max(map(len, rows), default=0)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        row and row[margin:] + [""] * (width - len(row)) for row in rows
    )
    if len(book.worksheets) > 1:
        source.notes.append(f"took the sheet {sheet.title!r}; --member names another")

    def shifted(column: Any) -> Any:
        """Numbers count from the sheet's column A, also where + joins them."""
        if not all(map(str.isdecimal, numbers := str(column).split("+"))):
            return column
        return "+".join(str(int(number) - margin) for number in numbers)

    options = source.options
    moved = {name: shifted(getattr(options, name)) for name in _COLUMN_OPTIONS}
    moved["columns"] = options.columns and list(map(shifted, options.columns))
    options = replace(options, delimiter=",", encoding="utf-8", member=None, **moved)
    return replace(source, data=text.getvalue().encode(), options=options, unit="row")


def _choose(source: Source, sheets: list[Any]) -> Any:
    for sheet in sheets:
        sheet.reset_dimensions()  # some programs declare them wrongly
    named = [sheet for sheet in sheets if sheet.title == source.options.member]
    filled = named or [
        sheet for sheet in sheets if any(map(any, islice(sheet.iter_rows(values_only=True), 1000)))
    ]
    if not filled:
        raise source.error("the workbook is empty")
    if source.options.member is not None and not named:
        found = []
    else:
        found = [sheet for sheet in filled if not _NOT_EDGES.match(sheet.title)] or filled
        found = [sheet for sheet in found if _EDGES.search(sheet.title)] or found
    if len(found) != 1:
        listed = some_of(sheet.title for sheet in filled)
        raise source.error(f"name the sheet with --member; it holds {listed}")
    return found[0]


def _rows(source: Source, sheet: Any) -> list[list[str]]:
    rows, width = list[list[str]](), 0
    for values in sheet.iter_rows(values_only=True):
        row = [_text(value) for value in values]
        width = max(width, len(row))
        while row and not row[-1]:
            row.pop()
        rows.append(row)
        if len(rows) > _MOST_ROWS or len(rows) * width > limits.MAX_SHEET_CELLS:
            raise source.error(f"the sheet is above the limit of {limits.MAX_SHEET_CELLS:,} cells")
    return rows


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return "" if value is None else re.sub(r"[\r\n]+", " ", str(value)).strip()

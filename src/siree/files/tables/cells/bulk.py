"""Cuts whole columns out of large text with array operations. Its plain twin is `split`.

Cells stay bytes, exactly as typed. CSV libraries would turn 007 into 7, or make a Python object of
each cell, and none of them knows NetworkX's attributes.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siree.core.pairs import Indices
from siree.files.tables.cells.split import BLANKS, MARKERS
from siree.files.tables.cells.table import Block, Cells

CHUNK = 2**19  # bytes at a time, so that the work stays in the cache
_MOST_PADDING = 8  # times the text's size, when one long cell sets the width of all
_LONGEST_CELL = 1000
_NEWLINE, _SPACE, _QUOTE = b'\n "'
_LOW_BYTES = np.array([2 ** (8 * count) - 1 for count in range(9)], np.uint64)
_OTHER_SPACE = re.compile(r"[^\S \t\n]")

Bytes = NDArray[np.uint8]


class _TooIntricate(Exception):
    """The text has something that only `split` reads rightly."""


class _Spans(NamedTuple):
    """Where each cell is."""

    start: Indices
    end: Indices
    row: Indices

    def only(self, kept: NDArray[np.bool_]) -> "_Spans":
        return self if kept.all() else _Spans(*(part[kept] for part in self))


def read_in_bulk(
    data: bytes, start: int, line: int, delimiter: str, columns: Sequence[int], comments: bool
) -> Block | None:
    """The rows from offset `start`, which is on `line`, or None if any is too intricate."""
    if delimiter not in " \t,;|" or start >= len(data):
        return None
    blocks = []
    try:
        while start < len(data):
            end = data.find(b"\n", start + CHUNK) + 1 or len(data)
            chunk = data[start:end]
            blocks.append(_read_chunk(chunk, line, delimiter, columns, comments))
            start, line = end, line + chunk.count(b"\n")
        lines = np.concatenate([block.lines for block in blocks])
        _limit_padding(len(lines), max(c.itemsize for b in blocks for c in b.columns), len(data))
    except _TooIntricate:
        return None
    widths = np.concatenate([block.widths for block in blocks])
    whole = [np.concatenate([block.columns.pop(0) for block in blocks]) for _ in columns]
    return Block(lines, widths, whole)


def _read_chunk(
    chunk: bytes, line: int, delimiter: str, columns: Sequence[int], comments: bool
) -> Block:
    if b"\v" in chunk or b"\f" in chunk:
        raise _TooIntricate
    if not chunk.isascii() and _OTHER_SPACE.search(chunk.decode()):
        raise _TooIntricate
    text = np.frombuffer(chunk.removesuffix(b"\n") + b"\n" + bytes(8), np.uint8)
    spans = _find_cells(chunk, text[:-8], delimiter)
    if b"{" in chunk:
        spans = _join_attributes(text, spans)
    widths = np.bincount(spans.row)
    first = np.cumsum(widths) - widths
    if any(mark in chunk for mark in b"([#%"):
        openers = text[spans.start]
        anywhere = "([" + MARKERS if delimiter.isspace() else "(["
        leading = MARKERS if comments else ""
        if _among(openers, anywhere).any() or _among(openers[first[widths > 0]], leading).any():
            raise _TooIntricate
    if _QUOTE in chunk:
        spans = _unquoted(text, spans, chunk.count(_QUOTE))
    rows = np.flatnonzero(np.bincount(spans.row[spans.end > spans.start]))
    first, widths = first[rows], widths[rows]
    found = []
    for column in columns:
        cell = first + np.minimum(column, widths - 1)
        start = spans.start[cell]
        found.append(_gather(text, start, (spans.end[cell] - start) * (column < widths)))
    return Block(line + rows, widths.astype(np.int32), found)


def _find_cells(chunk: bytes, text: Bytes, delimiter: str) -> _Spans:
    breaks = (
        text <= _SPACE if delimiter == BLANKS else (text == ord(delimiter)) | (text == _NEWLINE)
    )
    if _QUOTE in chunk:
        quoted = np.logical_xor.accumulate(text == _QUOTE)
        if b"{" in chunk or (text[quoted] < _SPACE).any():
            raise _TooIntricate
        breaks &= ~quoted
    end = np.flatnonzero(breaks)
    start, row = np.zeros_like(end), np.zeros_like(end)
    start[1:] = end[:-1] + 1
    np.cumsum(text[end[:-1]] == _NEWLINE, out=row[1:])
    spans = _Spans(start, end, row)
    if delimiter == BLANKS:
        return spans.only(end > start)
    padded = _SPACE in chunk or (delimiter != "\t" and b"\t" in chunk)
    return _trimmed(text, spans) if padded else spans


def _trimmed(text: Bytes, spans: _Spans) -> _Spans:
    start, end, _ = spans
    for bound, step, inside in ((start, 1, 0), (end, -1, -1)):
        cells = np.arange(len(start))
        for _round in range(_LONGEST_CELL):
            cells = cells[(start[cells] < end[cells]) & (text[bound[cells] + inside] <= _SPACE)]
            if not len(cells):
                break
            bound[cells] += step
        if len(cells):
            raise _TooIntricate
    return spans


def _unquoted(text: Bytes, spans: _Spans, quotes: int) -> _Spans:
    start, end, row = spans
    wrapped = (text[start] == _QUOTE) & (text[end - 1] == _QUOTE) & (end - start >= 2)
    if 2 * np.count_nonzero(wrapped) != quotes:
        raise _TooIntricate
    return _trimmed(text, _Spans(start + wrapped, end - wrapped, row))


def _join_attributes(text: Bytes, spans: _Spans) -> _Spans:
    """NetworkX's {'weight': 2, 'kind': 'a'} is one cell, to the end of its row."""
    opening = np.flatnonzero(text[spans.start] == ord("{"))
    opening = opening[np.diff(spans.row[opening], prepend=-1) > 0]
    closing = np.searchsorted(spans.row, spans.row[opening], side="right") - 1
    plain = (
        _among(text[spans.start[opening] + 1], "}'")
        & (text[spans.end[closing] - 1] == ord("}"))
        & (spans.row[opening - 1] == spans.row[opening])
        & (opening > 0)
    )
    if not plain.all():
        raise _TooIntricate
    spans.end[opening] = spans.end[closing]
    depth = np.zeros(len(spans.row) + 1, np.int64)
    depth[opening + 1] += 1
    depth[closing + 1] -= 1
    return spans.only(np.cumsum(depth[:-1]) == 0)


def _gather(text: Bytes, start: Indices, length: Indices) -> Cells:
    """The cells as byte strings of one width, copied eight bytes at a time."""
    count = max(-(-int(length.max(initial=0)) // 8), 1)
    _limit_padding(len(start), 8 * count, len(text))
    words = np.ndarray(len(text) - 7, "<u8", text, strides=(1,))
    cells = np.empty((len(start), count), "<u8")
    for k in range(count):
        at = np.minimum(start + 8 * k, len(words) - 1)
        cells[:, k] = words[at] & _LOW_BYTES[np.clip(length - 8 * k, 0, 8)]
    return cells.view(f"S{8 * count}").ravel()


def _limit_padding(rows: int, width: int, size: int) -> None:
    if rows * width > _MOST_PADDING * size or width > _LONGEST_CELL:
        raise _TooIntricate


def _among(text: Bytes, characters: str) -> NDArray[np.bool_]:
    return np.isin(text, list(characters.encode()))

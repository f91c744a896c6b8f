"""Stops tables that only look like edge lists, with the option that settles each doubt."""

import re
import unicodedata
from collections import Counter
from collections.abc import Container

import numpy as np

from siree.files.tables.layout import Layout, names_columns
from siree.files.tables.table import Row
from siree.files.text.source import INTEGER, NUMBER, Source, excerpt
from siree.network import Indices

_ENOUGH_EDGES = 8  # for a first row to stand out from the rest
_SHORT_DECIMAL = re.compile(r"\d{1,15}(\.\d*)?(e[-+]\d+)?", re.ASCII)


def usual_width(rows: list[Row]) -> int:
    return Counter(len(row) for _, row in rows).most_common(1)[0][0] if rows else 2


def is_labelled_matrix(sample: list[Row]) -> bool:
    """A row of labels that recur down the first column, beside numbers."""
    for at, (_, top) in enumerate(sample[:10]):
        body = [row for _, row in sample[at + 1 :]]
        size = len(body[0]) - 1 if body else 0
        labels = top[-size:] if size >= 2 and len(top) - size in (0, 1) else []
        if labels and [row[0] for row in body] == labels[: max(len(body), min(size, 1000))]:
            edge_like = len(top) > size and INTEGER.fullmatch(top[0])
            cells = (cell for row in body[:50] for cell in row[1:] if cell)
            return not edge_like and all(map(NUMBER.fullmatch, cells))
    return False


def refuse_matrix(source: Source, body: list[Row], layout: Layout) -> None:
    rows = [row for _, row in body]
    named = layout.header is not None and names_columns(layout.header[1:])
    blank_corner = bool(rows) and not rows[0][0]
    if not named and _looks_like_matrix(rows[blank_corner:]):
        raise source.error(
            "this looks like an adjacency matrix, not an edge list; "
            "say which with --format adjacency or --format edgelist"
        )


def _looks_like_matrix(rows: list[list[str]]) -> bool:
    if len(rows) < 2 or len(rows[0]) < 3 or any(len(row) != len(rows[0]) for row in rows):
        return False
    values = [cell for row in rows[:50] for cell in row[1:] if cell]
    if not all(map(NUMBER.fullmatch, values)):
        return False
    if len(rows) > 2 and all(float(cell.replace(",", ".")) in (0, 1) for cell in values):
        return True
    no_labels = not all(INTEGER.fullmatch(row[1]) for row in rows)
    repeats = len({(row[0], row[1]) for row in rows}) < len(rows)
    if len(rows) != len(rows[0]):
        return len(rows[0]) > 10 and (no_labels or repeats)
    hollow = all(re.fullmatch(r"[0.,e+]*", row[k]) for k, row in enumerate(rows))
    mirrored = rows == [list(column) for column in zip(*rows, strict=True)]
    return hollow or mirrored or no_labels or repeats or len(rows) > 10


def refuse_ragged(
    source: Source, body: list[Row], odd_rows: list[Row], layout: Layout, labels: Container[str]
) -> None:
    """Rows of unequal width may be lists of neighbours, or labels split at their own spaces."""
    named_width = len(layout.header or ())
    if len(odd_rows) == 1 and len(body) > 2 and not source.text.endswith("\n"):
        line, row = odd_rows[0]
        if len(row) < usual_width(body) and line > source.text.count("\n"):
            raise source.error("the last row is cut short; --columns reads it as it is", line)
    for line, row in sorted(odd_rows + body) if odd_rows else ():
        extras = [cell for cell in row[max(named_width, 2) :] if cell]
        numbered = INTEGER.fullmatch(row[0])
        for cell in extras:
            if cell in labels or not NUMBER.fullmatch(cell) or (numbered and cell.isdigit()):
                raise source.error(
                    "rows differ in their number of columns; use --format adjlist for lists of "
                    "neighbours, --columns 1,2 to ignore the rest, --skip-rows for a title, or "
                    "quote labels that hold the delimiter",
                    line,
                )
    listed = {(row[0], cell) for _, row in body for cell in row[1:]}
    if not layout.header and usual_width(body) > 2 and listed == {(b, a) for a, b in listed}:
        raise source.error(
            "this looks like lists of neighbours; say so with --format adjlist or --format edgelist"
        )


def question_first_row(source: Source, first: Row, labels: list[str], pairs: Indices) -> None:
    """With no header recognised, the first row may still be one, or may give the network's size."""
    line, row = first
    if len(pairs) < 3 or all(cell in source.options.known_labels for cell in row[:2]):
        return
    degree = np.bincount(pairs.ravel())
    lone = (degree[pairs] == 1).all(axis=1)
    shapes = {_shape(label) for label in labels[2:1000]}
    unlike = [node for node in set(pairs[0]) if _shape(labels[node]) not in shapes]
    stray_word = shapes == {"0"} and any(degree[node] == 1 for node in unlike)
    stray_pair = lone[0] and len(unlike) == 2
    sizes = row[1:] == [str(len(pairs) - 1)] and row[0] == str(
        np.count_nonzero(np.bincount(pairs[1:].ravel()))
    )
    if len(pairs) >= _ENOUGH_EDGES and (stray_word or sizes or (stray_pair and lone.sum() == 1)):
        raise source.error(
            f"{excerpt(' '.join(row))} could be a header or an edge; use --header or --no-header",
            line,
        )
    if stray_word or stray_pair or sizes:
        source.notes.append(f"read {excerpt(' '.join(row))} as an edge; --header skips it")


def note_lookalikes(source: Source, labels: list[str]) -> None:
    """Labels stay as typed, so Ann and ann, or 1 and 1.0, are two nodes. That may be a slip."""
    if (joined := "".join(labels)).isascii() and joined.isdigit():
        return
    seen: dict[object, str] = {}
    for label in labels:
        folded = unicodedata.normalize("NFKC", label).casefold()
        key = float(folded) if _SHORT_DECIMAL.fullmatch(folded) else folded
        if (other := seen.setdefault(key, label)) != label:
            source.notes.append(
                f"kept labels apart that look alike, such as {other!r} and {label!r}"
            )
            return


def _shape(label: str) -> str:
    return re.sub(r"[-+]?\d+", "0", label)

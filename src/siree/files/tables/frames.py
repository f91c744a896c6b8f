"""pandas tables, of edges or of a labelled adjacency matrix. Labels keep their types."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from siree.files.listing import Listing
from siree.files.matrices import array_listing, dense_listing
from siree.files.tables.cells.table import SAMPLE, Block, Cells, Table, sample_positions
from siree.files.tables.columns.labels import doubt_mixed_types, renamed, whole
from siree.files.tables.columns.names import is_total, is_usual_pair, labelled_axis
from siree.files.tables.columns.profile import Profile
from siree.files.tables.shapes import neighbours, reshape
from siree.files.tables.shapes.edge_list import read_edges
from siree.files.tables.shapes.matrix import MAY_BE_MATRIX
from siree.files.text.contents import LEFT, RIGHT, Source


def is_frame(given: Any) -> bool:
    """pandas' own, or a table of Polars or Arrow."""
    return hasattr(given, "iloc") or (hasattr(given, "to_pandas") and hasattr(given, "columns"))


def as_frame(given: Any) -> Any:
    """A copy, since the user may go on changing their table."""
    frame = given.copy() if hasattr(given, "iloc") else given.to_pandas()
    return frame if frame.ndim == 2 else frame.to_frame(frame.name or "weight")


def read_frame(source: Source, frame: Any, *, as_text: bool = False) -> Listing:
    """`as_text` is for a frame that came from a file, since a file's labels are text."""
    listing = _read(source, frame)
    if not as_text:
        doubt_mixed_types(source, list(listing.labels))
        return listing
    labels, links = renamed([str(label).strip() for label in listing.labels], listing.links)
    return replace(listing, labels=labels, links=links)


def _read(source: Source, frame: Any) -> Listing:
    options, frame = source.options, _without_totals(source, frame)
    unsettled = options.format is None and options.columns is None
    if options.format == "adjacency" or unsettled:
        indexed = _with_labels_as_index(frame.infer_objects())
        if options.format or _is_matrix(source, indexed):
            return _read_matrix(source, indexed)
    turned = unsettled and _is_sideways(source, frame)
    frame = frame.T.reset_index(drop=True) if turned else frame
    by_number = any(isinstance(column, int) for column in options.columns or ())
    in_index = [name for name in frame.index.names if name is not None and name not in frame]
    moved = frame.index.nlevels > 1 or (in_index and not by_number)
    if moved:
        frame = frame.reset_index(allow_duplicates=True)
    if frame.shape[1] < 2 or frame.empty:
        raise source.error("it needs rows, and two columns of nodes")
    table = table_of_frame(source, frame)
    if options.format == "adjlist":
        return neighbours.read_list_columns(table, range(frame.shape[1]))
    if unsettled and (columns := neighbours.list_columns(table)):
        return neighbours.read_list_columns(table, columns)
    reshaped = reshape.with_cytoscape_names_split(table) if unsettled else None
    listing = read_edges(reshaped or table).listing
    labels = whole(listing.labels) if "f" in {kind.kind for kind in frame.dtypes} else None
    ends = None if moved or reshaped or turned else listing.end_columns
    return replace(listing, labels=labels or listing.labels, end_columns=ends)


def _is_sideways(source: Source, frame: Any) -> bool:
    if not 2 <= len(frame) <= 3 or frame.columns.tolist() != list(range(frame.shape[1])):
        return False
    first, second = (Profile(list(map(str, frame.iloc[row, :SAMPLE]))) for row in (0, 1))
    named = is_usual_pair(list(map(str, frame.index)))
    return reshape.is_sideways(source, first, second, len(frame), named)


def _without_totals(source: Source, frame: Any) -> Any:
    """A closing row of sums, and a matrix's column of them. pandas calls its margins All."""
    if len(frame) < 3 or frame.shape[1] < 2:
        return frame
    name, cells = frame.index[-1], frame.iloc[-1].dropna().astype(str).str.strip().tolist()
    margins = str(name) == "All" == str(frame.columns[-1]) and _sums_up(frame)
    word = name if margins or is_total(name) else reshape.closing_word(cells)
    if word is None or frame.iloc[:-1, :2].isin([word]).any(axis=None):
        return frame
    source.notes.append(f"dropped the closing row {word!r}")
    return frame.iloc[:-1, :-1] if str(frame.columns[-1]) == word else frame.iloc[:-1]


def _sums_up(frame: Any) -> bool:
    numbers = frame.select_dtypes("number").fillna(0).to_numpy(float)
    return bool(np.allclose(numbers[:-1].sum(axis=0), numbers[-1]))


def table_of_frame(source: Source, frame: Any) -> Table:
    sampled = (
        _FrameRows(frame.iloc[sample_positions(len(frame))]).read(range(frame.shape[1])).columns
    )
    sample = [list(map(str, row)) for row in zip(*(c.tolist() for c in sampled), strict=True)]
    header = [str(name) for name in frame.columns]
    return Table(source, header, sample, _FrameRows(frame), len(sample) == len(frame))


@dataclass(frozen=True, eq=False)
class _FrameRows:
    frame: Any

    def read(self, columns: Sequence[int]) -> Block:
        rows, width = self.frame.shape
        cells = [self._cells(k) if k < width else np.full(rows, "", object) for k in columns]
        return Block(np.arange(1, rows + 1), np.full(rows, width, np.int32), cells)

    def _cells(self, position: int) -> Cells:
        column = self.frame.iloc[:, position]
        gaps = column.isna().to_numpy()
        if column.dtype.kind in "biuf" and not gaps.any():
            return np.asarray(column.to_numpy())
        cells = column.astype(object).to_numpy(copy=True)
        cells[gaps] = ""
        if column.dtype.kind == "O":
            try:
                set(cells)
            except TypeError:  # such as lists, which can be neither counted nor labels
                return np.array([str(cell) for cell in cells], object)
        return np.asarray(cells)


def _with_labels_as_index(frame: Any) -> Any:
    """A matrix that was read without `index_col` has its labels in the first column."""
    rows, width = frame.shape
    if rows == width - 1 > 1 and _same_labels(frame.iloc[:, 0], frame.columns[1:]):
        return frame.iloc[:, 1:].set_axis(frame.iloc[:, 0].tolist())
    return frame


def _same_labels(rows: Any, columns: Any) -> bool:
    return len(set(map(str, rows))) == len(rows) and sorted(map(str, rows)) == sorted(
        map(str, columns)
    )


def _is_matrix(source: Source, frame: Any) -> bool:
    """A table that only may be one is refused."""
    (rows, width), two_modes = frame.shape, bool(source.options.bipartite)
    if not rows or not all(kind.kind in "biuf" for kind in frame.dtypes):
        return False
    unlabelled_rows = frame.index.tolist() == list(range(rows))
    if rows != width:
        return two_modes and not unlabelled_rows and frame.index.nlevels == 1 and width > 3
    if not unlabelled_rows and (
        _same_labels(frame.index, frame.columns) or (two_modes and width > 3)
    ):
        return True
    if not labelled_axis(frame.index, frame.columns):
        return False
    # Two or three rows as long as that are edges, unless they hold only what a matrix would.
    values = np.nan_to_num(frame.to_numpy(float, na_value=np.nan))
    hollow = not values.diagonal().any()
    if _same_labels(frame.index, frame.columns):
        return rows > 3 or hollow
    sure = hollow or np.array_equal(values, values.T)
    if rows > 10 and not sure and not is_usual_pair(list(map(str, frame.columns))):
        raise source.error(MAY_BE_MATRIX)
    return rows > 3 and sure


def _read_matrix(source: Source, frame: Any) -> Listing:
    kind, (rows, width) = "a labelled adjacency table", frame.shape
    try:
        values = frame.to_numpy(float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise source.error("an adjacency matrix must hold numbers") from error
    if source.options.missing not in (None, "none"):
        values = np.where(np.isnan(values), 0, values)
    if source.options.bipartite or rows != width:
        listing = array_listing(kind, values, source.options, source.name, range)
        sides = ((LEFT, frame.index), (RIGHT, frame.columns))
        labels = [f"{side}{label}" for side, names in sides for label in names]
    elif _same_labels(frame.index, frame.columns):
        labels, position = frame.index.tolist(), {str(x): k for k, x in enumerate(frame.columns)}
        values = values[:, [position[str(label)] for label in labels]]
        listing = dense_listing(kind, labels, values, source.name)
    elif labels := labelled_axis(frame.index.tolist(), frame.columns.tolist()):
        listing = dense_listing(kind, labels, values, source.name)
    if not labels or len(set(labels)) < len(labels):
        raise source.error(
            "an adjacency matrix needs the same distinct labels on its rows and its columns; "
            "--bipartite takes them as two sets of nodes"
        )
    return replace(listing, labels=labels)

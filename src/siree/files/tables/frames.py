"""pandas tables, of edges or of a labelled adjacency matrix. Labels keep their types."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from siree.files.listing import Listing
from siree.files.matrices import array_listing, dense_listing
from siree.files.tables.columns.labels import renamed
from siree.files.tables.shapes import neighbours
from siree.files.tables.shapes.edge_list import read_edges
from siree.files.tables.shapes.reshape import with_cytoscape_names_split
from siree.files.tables.table import Block, Cells, Table, sample_positions
from siree.files.text.source import LEFT, RIGHT, Source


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
        return listing
    labels, links = renamed([str(label).strip() for label in listing.labels], listing.links)
    return replace(listing, labels=labels, links=links)


def _read(source: Source, frame: Any) -> Listing:
    options = source.options
    unsettled = options.format is None and options.columns is None
    if options.format == "adjacency" or unsettled:
        indexed = _with_labels_as_index(frame)
        if options.format or _is_matrix(indexed, bool(options.bipartite)):
            return _read_matrix(source, indexed)
    by_number = any(isinstance(column, int) for column in options.columns or ())
    in_index = [name for name in frame.index.names if name is not None and name not in frame]
    moved = frame.index.nlevels > 1 or (in_index and not by_number)
    if moved:
        frame = frame.reset_index(allow_duplicates=True)
    if frame.shape[1] < 2 or frame.empty:
        raise source.error("it needs rows, and two columns of nodes")
    table = table_of_frame(source, frame)
    if options.format == "adjlist" or (
        unsettled and table.header and neighbours.lists_neighbours(table)
    ):
        block = table.body.read(range(frame.shape[1]))
        rows = zip(*(column.tolist() for column in block.columns), strict=True)
        return neighbours.read_neighbour_lists(source, enumerate(map(whole, rows), start=1))
    reshaped = with_cytoscape_names_split(table) if unsettled else None
    listing = read_edges(reshaped or table).listing
    labels = whole(listing.labels) if "f" in {kind.kind for kind in frame.dtypes} else None
    ends = None if moved or reshaped else listing.end_columns
    return replace(listing, labels=labels or listing.labels, end_columns=ends)


def table_of_frame(source: Source, frame: Any) -> Table:
    sampled = _Frame(frame.iloc[sample_positions(len(frame))]).read(range(frame.shape[1])).columns
    sample = [list(map(str, row)) for row in zip(*(c.tolist() for c in sampled), strict=True)]
    header = [str(name) for name in frame.columns]
    return Table(source, header, sample, _Frame(frame), len(sample) == len(frame))


def whole(labels: Sequence[Any]) -> list[Any]:
    """A gap turns a column of whole numbers into floats. As keys, 1.0 and 1 are the same."""
    return [int(x) if isinstance(x, float) and x.is_integer() else x for x in labels]


@dataclass(frozen=True, eq=False)
class _Frame:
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


def _is_matrix(frame: Any, two_modes: bool) -> bool:
    rows, width = frame.shape
    if not rows or not all(kind.kind in "biuf" for kind in frame.dtypes):
        return False
    unlabelled_rows = frame.index.tolist() == list(range(rows))
    if rows != width:
        return two_modes and not unlabelled_rows and frame.index.nlevels == 1 and width > 3
    if not unlabelled_rows:
        return _same_labels(frame.index, frame.columns) or (two_modes and width > 3)
    # Two or three rows as long as that are edges, unless they hold only what a matrix would.
    values = np.nan_to_num(frame.to_numpy(float, na_value=np.nan))
    hollow = not values.diagonal().any()
    if _same_labels(frame.index, frame.columns):
        return rows > 3 or hollow
    return rows > 3 and (hollow or np.array_equal(values, values.T))


def _read_matrix(source: Source, frame: Any) -> Listing:
    kind, (rows, width) = "a labelled adjacency table", frame.shape
    try:
        values = frame.to_numpy(float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise source.error("an adjacency matrix must hold numbers") from error
    if source.options.bipartite or rows != width:
        listing = array_listing(kind, values, source.options, source.name, range)
        sides = ((LEFT, frame.index), (RIGHT, frame.columns))
        labels = [f"{side}{label}" for side, names in sides for label in names]
    elif _same_labels(frame.index, frame.columns):
        labels, position = frame.index.tolist(), {str(x): k for k, x in enumerate(frame.columns)}
        values = values[:, [position[str(label)] for label in labels]]
        listing = dense_listing(kind, labels, values, source.name)
    elif frame.index.tolist() == list(range(rows)):
        labels = frame.columns.tolist()
        listing = dense_listing(kind, labels, values, source.name)
    else:
        labels = []
    if not labels or len(set(labels)) < len(labels):
        raise source.error(
            "an adjacency matrix needs the same distinct labels on its rows and its columns; "
            "--bipartite takes them as two sets of nodes"
        )
    return replace(listing, labels=labels)

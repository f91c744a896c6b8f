"""pandas tables, of edges or of a labelled adjacency matrix. Labels keep their types."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from siree.core.errors import InputError
from siree.files.listing import Listing
from siree.files.tables.cells.parquet import frame_of_arrow
from siree.files.tables.cells.table import SAMPLE, Block, Cells, Table, sample_positions
from siree.files.tables.cells.values import whole
from siree.files.tables.columns.labels import doubt_mixed_types, renamed
from siree.files.tables.columns.names import is_total, is_usual_pair
from siree.files.tables.columns.profile import Profile
from siree.files.tables.shapes import reshape
from siree.files.tables.shapes.edge_list import read_edges
from siree.files.tables.shapes.matrix import EXAMINED, Grid, is_matrix, list_matrix
from siree.files.tables.shapes.stays import read_stays
from siree.files.text.contents import Source


def is_frame(given: Any) -> bool:
    """pandas' own, or a table of Polars or Arrow."""
    return hasattr(given, "iloc") or (hasattr(given, "to_pandas") and hasattr(given, "columns"))


def as_frame(given: Any) -> Any:
    """A copy, since the user may go on changing their table."""
    if hasattr(given, "iloc"):
        frame = given.copy()
    else:
        frame = frame_of_arrow(given.to_arrow() if hasattr(given, "to_arrow") else given)
    frame = frame if frame.ndim == 2 else frame.to_frame(frame.name or "weight")
    kinds = {name: kind for name, kind in frame.dtypes.items() if isinstance(kind, np.dtype)}
    native = {name: kind.newbyteorder() for name, kind in kinds.items() if not kind.isnative}
    return frame.astype(native) if native else frame  # pandas cannot index big-endian numbers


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
    unsettled = options.leave_shape_open
    if (unsettled or options.format == "adjacency") and (matrix := _read_matrix(source, frame)):
        return matrix
    turned = unsettled and _is_sideways(source, frame)
    frame = frame.T.reset_index(drop=True) if turned else frame
    if options.timed and _has_unnamed_times(frame):
        frame = frame.assign(time=frame.index).reset_index(drop=True)
    by_number = any(isinstance(column, int) for column in options.columns or ())
    in_index = [name for name in frame.index.names if name is not None and name not in frame]
    moved = frame.index.nlevels > 1 or (in_index and not by_number)
    if moved:
        frame = frame.reset_index(allow_duplicates=True)
    if frame.shape[1] < 2 or frame.empty:
        raise source.error("it needs rows, and two columns of nodes")
    table = table_of_frame(source, frame)
    if options.format == "adjlist" and not options.columns:
        table = replace(table, source=source.with_options(replace(options, columns=table.header)))
    reshaped = reshape.with_cytoscape_names_split(table) if unsettled else None
    read = read_edges if options.place_column is None else read_stays
    listing = read(reshaped or table).listing
    labels = whole(listing.labels) if "f" in {kind.kind for kind in frame.dtypes} else None
    ends = None if moved or reshaped or turned else listing.end_columns
    return replace(listing, labels=labels or listing.labels, end_columns=ends)


def _has_unnamed_times(frame: Any) -> bool:
    return frame.index.dtype.kind in "Mm" and frame.index.name is None and "time" not in frame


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
    sampled = block_of_frame(
        frame.iloc[sample_positions(len(frame))], range(frame.shape[1])
    ).columns
    sample = [list(map(str, row)) for row in zip(*(c.tolist() for c in sampled), strict=True)]
    header = [str(name) for name in frame.columns]
    return Table(source, header, sample, partial(block_of_frame, frame), len(sample) == len(frame))


def block_of_frame(frame: Any, columns: Sequence[int]) -> Block:
    rows, width = frame.shape
    cells = [_cells(frame.iloc[:, k]) if k < width else np.full(rows, "", object) for k in columns]
    return Block(np.arange(1, rows + 1), np.full(rows, width, np.int32), cells)


def _cells(column: Any) -> Cells:
    gaps = column.isna().to_numpy()
    if column.dtype.kind in "biuf" and not gaps.any():
        return np.asarray(column.to_numpy())
    if column.dtype.kind == "M" and isinstance(column.dtype, np.dtype) and not gaps.any():
        return np.asarray(column.to_numpy(), "datetime64[us]")
    cells = column.astype(object).to_numpy(copy=True)
    cells[gaps] = ""
    if column.dtype.kind == "O":
        try:
            set(cells)
        except TypeError:  # such as lists, which can be neither counted nor labels
            lists = (c.tolist() if isinstance(c, np.ndarray) else c for c in cells)
            return np.array([str(cell) for cell in lists], object)
    return np.asarray(cells)


def _read_matrix(source: Source, frame: Any) -> Listing | None:
    """None if the table is no matrix."""
    frame, side_name = frame.infer_objects(), None
    if _has_labels_in_first_column(frame):
        side_name, side = str(frame.columns[0]), frame.iloc[:, 0].tolist()
        frame = frame.iloc[:, 1:].set_axis(side).rename_axis(side_name)
    numeric = all(kind.kind in "biuf" for kind in frame.dtypes) and frame.index.nlevels == 1
    if not (numeric or source.options.format) or frame.empty:
        return None
    try:
        grid = _grid_of(frame, side_name, source.options.bipartite is not None)
        if not is_matrix(source, grid):
            return None
        values = frame.to_numpy(float, na_value=np.nan)
    except InputError:
        raise
    except (OverflowError, TypeError, ValueError) as error:
        raise source.error("an adjacency matrix must hold numbers") from error
    # A pivot table has a gap for each pair that had no row.
    if source.options.missing not in (None, "none") or (grid.axes and not (values == 0).any()):
        values = np.where(np.isnan(values), 0, values)
    grid = replace(grid, side=frame.index.tolist() if grid.side else None)
    cells = np.argwhere(values != 0)
    return list_matrix(source, grid, cells, values[tuple(cells.T)])


def _has_labels_in_first_column(frame: Any) -> bool:
    """As a matrix has that was read without `index_col`, or whose index was reset."""
    rows, width = frame.shape
    if width < 3 or not all(kind.kind in "biuf" for kind in frame.dtypes.iloc[1:]):
        return False
    if frame.dtypes.iloc[0].kind == "O" or (frame.columns.name and not frame.index.name):
        return len(set(map(str, frame.iloc[:SAMPLE, 0]))) == min(rows, SAMPLE)
    return rows == width - 1 and set(map(str, frame.iloc[:, 0])) == set(map(str, frame.columns[1:]))


def _grid_of(frame: Any, side_name: str | None, has_two_axes: bool) -> Grid:
    """An axis that only counts from 0 has no labels, unless the other has the same ones."""
    rows, columns = frame.shape
    top, side = frame.columns.tolist(), frame.index[: max(SAMPLE, columns)].tolist()
    names = frame.index.name, frame.columns.name
    axes = (str(names[0]), str(names[1])) if None not in names else None
    counts_top, counts_side = top == list(range(columns)), side == list(range(len(side)))
    if axes or (set(map(str, top)) == set(map(str, side)) and not (counts_top and counts_side)):
        counts_top = counts_side = False
    counts_side = counts_side and (counts_top or not has_two_axes)
    corner = frame.iloc[:EXAMINED, :EXAMINED].to_numpy(float, na_value=np.nan)
    top, side = None if counts_top else top, None if counts_side else side
    return Grid("frame", rows, columns, corner, top, side, side_name, axes)

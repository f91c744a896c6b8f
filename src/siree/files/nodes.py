"""Reads what a user says of single nodes: a table of their rates, or a plain list of them."""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from siree.core.errors import InputError
from siree.core.network import Floats, Indices
from siree.core.node_table import NodeTable
from siree.files.options import Options
from siree.files.read import is_path, open_source
from siree.files.tables.cells.table import Table
from siree.files.tables.cells.text import Delimited
from siree.files.tables.cells.values import listed, number
from siree.files.tables.columns.labels import whole
from siree.files.tables.frames import is_frame, table_of_frame
from siree.files.text.contents import excerpt

_NODE = ("node", "nodes", "id", "node_id", "name", "label")  # in order of preference
_VALUES = ("recovery", "seed", "immune")
_MAX_TITLE_ROWS = 10


def read_node_table(given: Any) -> NodeTable:
    """From a path or a data frame, with a column `node` and any of `recovery`, `seed`, `immune`."""
    table = _open(given)
    source, names = table.source, [name.lower() for name in table.header or ()]
    node, used = _node_column(table), [name for name in _VALUES if name in names]
    if node is None or not used:
        raise source.error(
            "a table of nodes needs a header with node and any of recovery, seed and immune, "
            f"not {excerpt(', '.join(table.header or table.sample[0] if table.sample else names))}"
        )
    for name in (name for name in (names[node], *used) if names.count(name) > 1):
        raise source.error(f"two columns are called {name}")
    block = table.body.read([node, *map(names.index, used)])
    if (long := block.widths > len(names)).any() and source.data:
        beyond = table.body.read([len(names)]).columns[0]
        for row in (row for row in np.flatnonzero(long) if beyond[row]):
            raise source.error("it has more cells than the header", block.lines[row])
    labels, *columns = map(listed, block.columns)
    if "" in labels:
        raise source.error("the node is missing", block.lines[labels.index("")])
    values = {
        name: _numbers(table, name, cells, labels, block.lines)
        for name, cells in zip(used, columns, strict=True)
    }
    blank = np.full(len(labels), math.nan)
    others = [name for name in table.header or () if name.lower() not in (names[node], *used, "")]
    if others:
        source.notes.append(f"ignored the columns {', '.join(map(repr, others[:10]))}")
    return NodeTable(
        source.name,
        _labels(given, labels),
        values.get("recovery", blank),
        values.get("seed", blank),
        values.get("immune", blank) == 1,
        block.lines if source.data else None,
        source.notes,
        source.doubts,
    )


def read_node_list(given: Any) -> list[Hashable]:
    """A label in each row, or a table with a column `node`."""
    table = _open(given)
    node = _node_column(table)
    if node is not None:
        return _labels(given, [x for x in listed(table.body.read([node]).columns[0]) if x != ""])
    if not table.source.data:
        raise table.source.error("it needs a column called node")
    text = Delimited(table.source)
    if text.delimiter == " ":  # so a line is one label, with any spaces in it
        options = Options(delimiter="\t", encoding=table.source.options.encoding)
        text = Delimited(table.source.with_options(options))
    rows = [(line, [cell for cell in row if cell]) for line, row in text.rows()]
    for line in (line for line, row in rows if len(row) > 1 < len(rows)):
        raise table.source.error("expected one node in each row, or a column called node", line)
    return [label for _, row in rows for label in row]


def _open(given: Any) -> Table:
    """The table below the first row that names the column of nodes, if any does."""
    if not (is_path(given) or is_frame(given)):
        raise InputError(f"nodes must be a path, a data frame or a mapping, not {given!r:.60}")
    source, frame = open_source(given, Options())
    if frame is not None:
        names = [str(name).lower() for name in frame.columns]
        numbered = frame.index.name is None and frame.index.tolist() == list(range(len(frame)))
        if "node" not in names and not (numbered and set(names) & set(_NODE)):
            frame = frame.reset_index(drop=True).assign(node=frame.index.tolist())
        return table_of_frame(source, frame)
    text = Delimited(source)
    if not text.head:
        raise source.error("the file is empty")
    for at, (_, row) in enumerate(text.head[:_MAX_TITLE_ROWS]):
        words = {cell.lower() for cell in row}
        if words & set(_VALUES) and len(row) > 1:
            unnamed = not (row[0] or words & set(_NODE))  # pandas' index, or R's row names
            return text.table(at + 1, ["node", *row[1:]] if unnamed else row)
    first = text.head[0][1]
    return (
        text.table(1, first) if {cell.lower() for cell in first} & {*_NODE} else text.table(0, None)
    )


def _node_column(table: Table) -> int | None:
    names = [name.lower() for name in table.header or ()]
    return next((names.index(name) for name in _NODE if name in names), None)


def _labels(given: Any, labels: list[Any]) -> list[Hashable]:
    return [str(label) for label in whole(labels)] if is_path(given) else whole(labels)


def _numbers(
    table: Table, name: str, cells: list[Any], labels: list[Any], lines: Indices
) -> Floats:
    """NaN for a blank."""
    parsed = {cell: number(cell) for cell in set(cells)}
    for row, cell in enumerate(cells):
        value = parsed[cell]
        if value is None or (name == "immune" and value not in (0, 1) and not math.isnan(value)):
            allowed = "1 or 0, true or false" if name == "immune" else "a number"
            problem = (
                f"node {labels[row]!r} has {name} {excerpt(str(cell))}, which is not {allowed}"
            )
            raise table.source.error(problem, lines[row])
    return np.array([parsed[cell] for cell in cells], float)

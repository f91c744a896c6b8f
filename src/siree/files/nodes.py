"""Reads what a user says of single nodes, and finds the attributes of nodes and edges by name."""

import difflib
import math
import re
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np

from siree.core.attributes import Column, column_named, python_values
from siree.core.errors import InputError, counted
from siree.core.network import Network
from siree.core.node_table import NodeTable
from siree.core.pairs import Floats, Indices
from siree.files.options import Options
from siree.files.read import FRAME_NAME, is_path, open_source
from siree.files.tables.cells.table import Table
from siree.files.tables.cells.text import Delimited
from siree.files.tables.cells.values import as_attribute, listed, number
from siree.files.tables.columns.labels import whole
from siree.files.tables.frames import is_frame, table_of_frame
from siree.files.text.contents import excerpt

_NODE = ("node", "nodes", "id", "node_id", "name", "label")  # in order of preference
_MODEL_COLUMNS = ("recovery", "seed", "immune")
_MAX_TITLE_ROWS = 10
_THOUSANDS = re.compile(r"0|[1-9]\d{0,2}(\.\d{3})*")
_DECIMAL_COMMA = re.compile(r"-?\d+,\d+")


def as_node_table(given: Any) -> NodeTable:
    """From a path, a data frame, or a mapping by node or by column."""
    if isinstance(given, NodeTable):
        return given
    return read_node_table(_frame_of(given) if isinstance(given, Mapping) else given)


def node_attribute(network: Network, table: NodeTable | None, name: str) -> list[Any] | None:
    """A value for each node, with None where it has none; or None if there is no such attribute.

    A node's value comes from the `table` if that gives one, and otherwise from the network.
    """
    values = None
    own = network.attributes
    if (column := column_named(own.node_values, name)) is not None:
        values = python_values(own.node_values[column], own.nodes)
    if table is not None and (column := column_named(table.attributes, name)) is not None:
        values = values or [None] * network.number_of_nodes()
        cells = python_values(table.attributes[column])
        for node, cell in zip(table.positions_in(network).tolist(), cells, strict=True):
            if cell is not None:
                values[node] = cell
    return values


def node_attribute_names(network: Network, table: NodeTable | None) -> list[str]:
    in_table = () if table is None else table.attributes
    return list(dict.fromkeys([*in_table, *network.attributes.node_values]))


def edge_attribute(network: Network, name: str | int) -> list[Any] | None:
    """A value for each row of `pairs`, or None if there is no such attribute.

    An edge has None if it was listed without a value, or several times with different ones.
    """
    attributes = network.attributes
    column = column_named(attributes.link_values, name)
    if column is None and str(name) == "3" and len(attributes.link_values) == 1:
        (column,) = attributes.link_values  # the only one after the two ends
    if column is None:
        return None
    columns, _ = attributes.of_edges(network.pairs, [column], directed=network.directed)
    return columns[column]


def read_node_table(given: Any) -> NodeTable:
    """From a path or a data frame, with a column of labels and any others."""
    table = _open(given)
    source, header = table.source, table.header or []
    names, node = [name.lower() for name in header], _node_column(table)
    if node is None or len(header) < 2:
        raise source.error(
            "a table of nodes needs a header with node (or id, or name) and other columns, such as "
            f"recovery, seed or immune, not {excerpt(', '.join(header or _first_row(table)))}"
        )
    for name in (names[node], *_MODEL_COLUMNS):
        if names.count(name) > 1:
            raise source.error(f"two columns are called {name}")
    block = table.body.read(range(len(header) + 1))
    *columns, beyond = block.columns
    if source.data and any(too_long := [cell != "" for cell in listed(beyond)]):
        raise source.error("it has more cells than the header", block.lines[too_long.index(True)])
    labels = listed(columns[node])
    if "" in labels:
        raise source.error("the node is missing", block.lines[labels.index("")])

    values = dict.fromkeys(_MODEL_COLUMNS, np.full(len(labels), math.nan))
    attributes: dict[str, Column] = {}
    for column, name in enumerate(names):
        if name in _MODEL_COLUMNS:
            values[name] = _numbers(table, name, listed(columns[column]), labels, block.lines)
            attributes[header[column]] = values[name]
        elif name and column != node:
            attributes.setdefault(header[column], as_attribute(columns[column]))
    others = [name for name in attributes if name.lower() not in _MODEL_COLUMNS]
    if others:
        source.notes.append(f"kept the columns {', '.join(map(repr, others[:10]))} as attributes")
    return NodeTable(
        source.name,
        _labels(given, labels),
        values["recovery"],
        values["seed"],
        values["immune"] == 1,
        block.lines if source.data else None,
        source.notes,
        [*source.doubts, *_doubt_misspellings(others, names), *_doubt_points(table, node)],
        attributes,
    )


def _doubt_misspellings(others: list[str], names: list[str]) -> list[str]:
    absent = [name for name in _MODEL_COLUMNS if name not in names]
    return [
        f"the column {other!r} does not change the model; call it {meant} if it should"
        for other in others
        for meant in difflib.get_close_matches(other.lower(), absent, n=1, cutoff=0.75)
    ]


def _doubt_points(table: Table, node: int) -> list[str]:
    """Beside 40, or in a table with decimal commas, 1.200 may be twelve hundred."""
    if not table.source.data:
        return []
    has_commas = any(_DECIMAL_COMMA.fullmatch(cell) for row in table.sample for cell in row)
    doubts = []
    for column in range(table.width):
        cells = set(table.sampled(column)) - {""}
        dotted = {cell for cell in cells if "." in cell}
        is_attribute = column != node and table.name(column).lower() not in _MODEL_COLUMNS
        could_be = is_attribute and dotted and all(map(_THOUSANDS.fullmatch, cells))
        if could_be and (has_commas or dotted != cells):
            doubts.append(
                f"took the point in {min(dotted)} in column {table.title(column)} for a decimal "
                "point; remove it if it marks thousands"
            )
    return doubts


class NodeList(NamedTuple):
    labels: list[Hashable]
    lines: Indices
    columns: Mapping[str, Column]  # the others
    doubts: list[str]


def read_node_list(
    given: Any, cost_column: str | None = None, frame_name: str = FRAME_NAME
) -> NodeList:
    """A label in each row, or a table with a column `node`.

    If `cost_column` is a number, a table without a header has its labels first.
    """
    table = _open(given, frame_name)
    node = _node_column(table)
    if node is None and str(cost_column).isdigit():
        node = 0
    if node is not None:
        block = table.body.read(range(table.width))
        labels = listed(block.columns[node])
        filled = np.array([label != "" for label in labels], bool)
        columns = {
            table.name(column) or f"column {column + 1}": as_attribute(cells[filled])
            for column, cells in enumerate(block.columns)
            if column != node
        }
        labels = _labels(given, [label for label in labels if label != ""])
        doubts = [] if cost_column is None else _doubt_points(table, node)
        if table.source.data and not filled.all():
            line = block.lines[filled.argmin()]
            doubts.append(
                f"skipped {counted(int((~filled).sum()), 'row')} with no node, from line {line} on"
            )
        return NodeList(labels, block.lines[filled], columns, doubts)
    if not table.source.data:
        raise table.source.error("it needs a column called node")
    text = Delimited(table.source)
    if text.delimiter == " ":  # so a line is one label, with any spaces in it
        options = Options(delimiter="\t", encoding=table.source.options.encoding)
        text = Delimited(table.source.with_options(options))
    rows = [(line, [cell for cell in row if cell]) for line, row in text.rows()]
    for line, row in rows:
        if len(row) > 1 and len(rows) > 1:
            raise table.source.error("expected one node in each row, or a column called node", line)
    lines = np.array([line for line, row in rows for _ in row], np.int64)
    return NodeList([label for _, row in rows for label in row], lines, {}, [])


def _open(given: Any, frame_name: str = FRAME_NAME) -> Table:
    """The table below the first row that names the column of nodes, if any does."""
    if not (is_path(given) or is_frame(given)):
        raise InputError(f"nodes must be a path, a data frame or a mapping, not {given!r:.60}")
    source, frame = open_source(given, Options(), frame_name)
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
        unnamed = not (row[0] or words & set(_NODE))  # pandas' index, or R's row names
        below_titles = all(sum(map(bool, above)) < len(row) for _, above in text.head[:at])
        names_nodes = below_titles and (unnamed or words & set(_NODE))
        if len(row) > 1 and (names_nodes or words & set(_MODEL_COLUMNS)):
            return text.table(at + 1, ["node", *row[1:]] if unnamed else row)
    first = text.head[0][1]
    return text.table(1, first) if first[0].lower() in _NODE else text.table(0, None)


def _first_row(table: Table) -> list[str]:
    return table.sample[0] if table.sample else []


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


def _frame_of(given: Mapping[Any, Any]) -> Any:
    """From a list for each column, a mapping for each column, or a mapping for each node."""
    import pandas as pd

    if set(given) & set(_NODE) and not all(isinstance(x, Mapping) for x in given.values()):
        try:
            return pd.DataFrame(given)
        except ValueError as error:
            raise InputError(f"nodes: {error}") from error
    rows = _by_node(given) if _is_by_column(given) else dict(given)
    for label, values in rows.items():
        if not isinstance(values, Mapping):
            example = "{'recovery': 0.1}"
            raise InputError(f"nodes: {label!r} must have values such as {example}, not {values!r}")
    frame = pd.DataFrame([dict(values) for values in rows.values()], index=range(len(rows)))
    return frame.assign(node=pd.Series(list(rows), dtype=object))


def _is_by_column(given: Mapping[Any, Any]) -> bool:
    """Whether the model's columns are the outer keys, and not the inner ones."""
    if set(given).isdisjoint(_MODEL_COLUMNS):
        return False
    inner = {key for values in given.values() if isinstance(values, Mapping) for key in values}
    if set(given) <= set(_MODEL_COLUMNS):  # the nodes themselves may have such names
        return not (inner and inner <= set(_MODEL_COLUMNS))
    return inner.isdisjoint(_MODEL_COLUMNS)


def _by_node(columns: Mapping[Any, Any]) -> dict[Any, Any]:
    rows: dict[Any, Any] = {}
    for column, values in columns.items():
        if not hasattr(values, "items"):
            raise InputError(f"nodes: {column} must map labels to values, as in {{'ann': 0.1}}")
        for label, value in values.items():
            rows.setdefault(label, {})[column] = value
    return rows

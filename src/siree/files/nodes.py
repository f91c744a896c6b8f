"""Reads what a user says of single nodes, and finds the attributes of nodes and edges by name."""

import difflib
import math
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from siree.core.attributes import Column, column_named, python_values
from siree.core.errors import InputError, counted
from siree.core.network import Network
from siree.core.node_table import NodeTable
from siree.core.pairs import Floats, Indices
from siree.files.options import Options
from siree.files.read import is_path, open_source
from siree.files.tables.cells.comments import rows_in_comments
from siree.files.tables.cells.split import BLANKS, MARKERS
from siree.files.tables.cells.table import Table, usual_width
from siree.files.tables.cells.text import Delimited, refuse_cells_beyond_header
from siree.files.tables.cells.values import (
    MISSING,
    STAND_INS,
    as_attribute,
    doubts_on_points,
    listed,
    number,
    whole,
)
from siree.files.tables.columns.header import heads_numbers
from siree.files.tables.columns.names import Role, names_id, role_of
from siree.files.tables.frames import is_frame, table_of_frame
from siree.files.text.contents import NUMBER, Source, excerpt, some_of

_NODE = ("node", "nodes", "id", "node_id", "name", "label")  # in order of preference
_MODEL_COLUMNS = ("recovery", "seed", "immune")
_MAX_TITLE_ROWS = 10


def as_node_table(given: Any, node_column: str | int | None = None) -> NodeTable:
    """From a path, a data frame, or a mapping by node or by column."""
    if isinstance(given, NodeTable):
        if node_column not in (None, given.node_column):
            raise InputError("a new node_column needs the table of nodes to be given anew")
        return given
    given = _frame_of(given, node_column) if isinstance(given, Mapping) else given
    return read_node_table(given, node_column)


def node_attribute(network: Network, table: NodeTable | None, name: str) -> list[Any] | None:
    """A value for each node, with None where it has none; or None if there is no such attribute.

    A node's value comes from the `table` if that gives one, and otherwise from the network.
    """
    values = None
    own = network.attributes
    if (column := column_named(own.node_values, name)) is not None:
        values = python_values(own.node_values[column], own.nodes)
    if table is not None and (column := table.attribute_named(name)) is not None:
        values = values or [None] * network.number_of_nodes()
        rows, nodes = table.match(network)
        cells = python_values(table.attributes[column], rows)
        for node, cell in zip(nodes.tolist(), cells, strict=True):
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


def read_node_table(given: Any, node_column: str | int | None = None) -> NodeTable:
    """From a path or a data frame, with a column of labels and any others."""
    table = _open(given, Options(), node_column)
    source, node = table.source, _node_column(table, node_column)
    width = len(table.header or ()) or table.width
    header = [table.name(column) or f"column {column + 1}" for column in range(width)]
    names = [table.name(column).lower() for column in range(width)]
    if width < 2 or (node is None and names[0] in _MODEL_COLUMNS):
        raise source.error(
            "a table of nodes needs a column called node, or named by --node-column, and others, "
            f"such as recovery, seed or immune; it has {some_of(header)}"
        )
    if node is None and table.header and source.opening[:1] not in MARKERS:
        source.doubts.append(
            f"took the nodes from column {header[0]!r}; {table.option('--node-column', 0)} "
            "confirms it"
        )
    node = node or 0
    for name in (names[node], *_MODEL_COLUMNS):
        if name and names.count(name) > 1:
            raise source.error(f"two columns are called {name}")
    block = table.read(range(width))
    refuse_cells_beyond_header(table, block)
    columns = block.columns
    labels = listed(columns[node])
    if "" in labels:
        raise source.error("the node is missing", block.lines[labels.index("")])

    values = dict.fromkeys(_MODEL_COLUMNS, np.full(len(labels), math.nan))
    attributes: dict[str, Column] = {}
    for column, name in enumerate(names):
        if name in _MODEL_COLUMNS:
            values[name] = _numbers(table, name, listed(columns[column]), labels, block.lines)
            attributes[header[column]] = values[name]
        elif column != node and (name or not table.header):
            attributes.setdefault(header[column], as_attribute(columns[column]))
            source.doubts.extend(doubts_on_points(table, column))
    others = [name for name in attributes if name.lower() not in _MODEL_COLUMNS]
    if others:
        source.notes.append(f"kept the columns {some_of(others)} as attributes")
    return NodeTable(
        source.name,
        _labels(given, labels),
        values["recovery"],
        values["seed"],
        values["immune"] == 1,
        block.lines if source.data else None,
        source.notes,
        [*source.doubts, *_doubt_misspellings(others, names)],
        attributes,
        header,
        node_column,
    )


def _doubt_misspellings(others: list[str], names: list[str]) -> list[str]:
    absent = [name for name in _MODEL_COLUMNS if name not in names]
    return [
        f"the column {other!r} does not change the model; call it {meant} if it should"
        for other in others
        for meant in difflib.get_close_matches(other.lower(), absent, n=1, cutoff=0.75)
    ]


class NodeList(NamedTuple):
    labels: list[Hashable]
    lines: Indices
    columns: Mapping[str, Column]  # the others
    doubts: list[str]


def read_node_list(given: Any, options: Options, frame_name: str = "") -> NodeList:
    """A label in each row, or a table with a column `node`.

    If the cost's column is given by number, a table without a header has its labels first.
    """
    table = _open(given, options, frame_name=frame_name)
    source, node = table.source, _node_column(table)
    if node is None and str(options.cost_column).isdigit():
        node = 0
    if node is None:
        return _read_bare_labels(source)
    block = table.read(range(table.width))
    refuse_cells_beyond_header(table, block)
    labels = listed(block.columns[node])
    filled = np.array([label != "" for label in labels], bool)
    names = {table.name(k) or f"column {k + 1}": k for k in range(table.width) if k != node}
    columns = {name: as_attribute(block.columns[k][filled]) for name, k in names.items()}
    if cost := column_named(names, options.cost_column):
        source.doubts.extend(doubts_on_points(table, names[cost]))
    if source.data and not filled.all():
        rows, line = counted(int((~filled).sum()), "row"), block.lines[filled.argmin()]
        source.doubts.append(f"skipped {rows} with no node, from line {line} on")
    labels = _labels(given, [label for label in labels if label != ""])
    return NodeList(labels, block.lines[filled], columns, source.doubts)


def _read_bare_labels(source: Source) -> NodeList:
    if not source.data:
        raise source.error("it needs a column called node")
    text = Delimited(replace(source, doubts=[]))
    if text.delimiter == BLANKS:  # so a line is one label, with any spaces in it
        text = Delimited(text.source.with_options(replace(source.options, delimiter="\t")))
    text = replace(text, as_data=rows_in_comments(text, text.table(0, None), [0]))
    rows = [(line, [cell for cell in row if cell]) for line, row in text.rows()]
    for line, row in rows:
        if len(row) > 1 and len(rows) > 1:
            raise source.error("expected one node in each row, or a column called node", line)
    lines = np.array([line for line, row in rows for _ in row], np.int64)
    return NodeList([label for _, row in rows for label in row], lines, {}, text.source.doubts)


def _open(
    given: Any, options: Options, node_column: str | int | None = None, frame_name: str = ""
) -> Table:
    if not (is_path(given) or is_frame(given)):
        raise InputError(f"nodes must be a path, a data frame or a mapping, not {given!r:.60}")
    source, frame = open_source(given, options, frame_name)
    if frame is not None:
        names = [str(name).lower() for name in frame.columns]
        numbered = frame.index.name is None and frame.index.tolist() == list(range(len(frame)))
        if node_column is not None:
            frame = frame.reset_index() if node_column in frame.index.names else frame
        elif "node" not in names and not (numbered and set(names) & set(_NODE)):
            frame = frame.reset_index(drop=True).assign(node=frame.index.tolist())
        return table_of_frame(source, frame)
    text = Delimited(source)
    table = _below_header(text, node_column)
    if missed := rows_in_comments(text, table, [_node_column(table, node_column) or 0]):
        table = _below_header(Delimited(source, missed), node_column)
    if not (table.header or table.sample):
        raise source.error("the file is empty")
    return table


def _below_header(text: Delimited, node_column: str | int | None) -> Table:
    """The header names the column of nodes, or stands above numbers, or is the last comment."""
    rows = [row for _, row in text.head]
    is_name = node_column is not None and not str(node_column).isdigit()
    wanted = {str(node_column).lower()} if is_name else set(_NODE)
    for at, row in enumerate(rows[:_MAX_TITLE_ROWS]):
        words = {cell.lower() for cell in row}
        unnamed = not (row[0] or words & wanted)  # pandas' index, or R's row names
        below_titles = all(sum(map(bool, above)) < len(row) for above in rows[:at])
        heads = below_titles and (unnamed or words & wanted or _is_header(row, rows[at + 1 :]))
        if len(row) > 1 and (heads or words & set(_MODEL_COLUMNS)):
            return text.table(at + 1, ["node", *row[1:]] if unnamed else row)
    if rows and rows[0][0].lower() in wanted:
        return text.table(1, rows[0])
    comment = text.cells_of("".join(text.preamble[-1:]).lstrip(MARKERS + " \t"))
    if not comment or len(comment) != usual_width(rows):
        return text.table(0, None)
    is_prose = text.delimiter == BLANKS and role_of(comment[0]) is None
    if wanted & {cell.lower() for cell in comment} or (_is_header(comment, rows) and not is_prose):
        return text.table(0, comment)
    return text.table(0, None)


def _is_header(row: list[str], below: list[list[str]]) -> bool:
    """Words, of which one stands above numbers, or the first says that it heads the nodes."""
    if sum(map(bool, row)) < 2 or any(NUMBER.fullmatch(cell) or cell in STAND_INS for cell in row):
        return False
    numbered = any(map(str.isdigit, row[0]))  # as a node called user1 is
    if not numbered and (names_id(row[0]) or role_of(row[0]) is Role.NODE):
        return True
    return any(cell not in MISSING and heads_numbers(k, below) for k, cell in enumerate(row[:100]))


def _node_column(table: Table, wanted: str | int | None = None) -> int | None:
    if wanted is not None:
        return table.find(wanted, "--node-column")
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


def _frame_of(given: Mapping[Any, Any], node_column: str | int | None) -> Any:
    """From a list for each column, a mapping for each column, or a mapping for each node."""
    import pandas as pd

    has_labels = set(given) & {node_column, *_NODE}
    if has_labels and not all(isinstance(x, Mapping) for x in given.values()):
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

"""Tables with a row for each node that lists its neighbours: NetworkX's, a survey's, and SIF."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from siree.files.listing import Listing
from siree.files.tables.cells.delimited import Delimited
from siree.files.tables.cells.split import ATTRIBUTES
from siree.files.tables.cells.values import MISSING, number
from siree.files.tables.columns.names import Role, role_of, stem
from siree.files.tables.columns.profile import Kind, Profile, profiles_of
from siree.files.tables.shapes.edge_list import read_edges
from siree.files.tables.table import Row, Table, table_of
from siree.files.text.source import Source
from siree.network import as_pairs

_NOMINATED = ("friend", "alter", "neighbor", "neighbour", "nominee", "nomination", "choice")


def lists_neighbours(table: Table) -> bool:
    """Whether the rows are such as `id,friend1,friend2,friend3`: one node, then its neighbours."""
    owners, *others = profiles_of(table)
    others = [column for column in others if column.counts]
    if len(others) < 2 or len(table.sample) < 3 or not owners.all_distinct:
        return False
    if table.header:
        stems = {stem(name) for name in table.header[1:]}
        gaps = any(column.filled < 1 for column in others[1:])
        if len(stems) > 1 or not (len(others) > 2 or gaps or stems <= {*_NOMINATED}):
            return False
        if stems <= {*_NOMINATED}:
            return True
    elif len(others) == 2 and owners.kind is not Kind.TEXT:
        return _is_mutual(table.sample)
    rows = list(zip(*(column.values for column in (owners, *others)), strict=True))
    unrepeated = sum(len(set(row) - {""}) == sum(map(bool, row)) for row in rows)
    return unrepeated >= 0.9 * len(rows) and all(_among(column, owners) for column in others)


def heads_lists(row: list[str], below: list[list[str]]) -> bool:
    """Whether the first row is a header such as `id,friend1,friend2`."""
    labels = {cell for other in below for cell in other} - {""}
    if len(row) < 2 or labels & set(row) or stem(row[1]) in set(map(stem, labels)):
        return False
    return len({stem(name) for name in row[1:]}) == 1 and stem(row[1]).rstrip("s") in _NOMINATED


def _among(column: Profile, owners: Profile) -> bool:
    if column.partial:
        return column.kind is owners.kind and 2 * len(column.counts) > column.counts.total()
    return len(column.counts.keys() & owners.counts.keys()) >= 0.8 * len(column.counts) > 1


def _is_mutual(rows: list[list[str]]) -> bool:
    listed = {(row[0], cell) for row in rows for cell in row[1:]}
    return listed == {(second, first) for first, second in listed}


def read_neighbour_lists(source: Source, rows: Iterable[Row]) -> Listing:
    rows = list(rows)
    owners = {row[0] for _, row in rows}
    told = source.options.missing
    gaps = (MISSING - owners if told is None else set(told.split(",")) - {"none"}) | {""}
    lists = [(line, [cell for cell in row if cell not in gaps]) for line, row in rows]
    return _listing(source, "lists of neighbours", [row for row in lists if row[1]])


def read_sif(text: Delimited) -> Listing:
    """Cytoscape's rows: a node alone, or a node, a relation and one or more targets."""
    rows = [(line, [cell for cell in row if cell]) for line, row in text.rows()]
    rows = rows[bool(text.source.options.header) :]
    for line in (line for line, row in rows if len(row) == 2):
        raise text.source.error("expected a node, a relation and its targets", line)
    relations = [row[1] for _, row in rows for _ in row[2:]]
    lists = [(line, row[:1] + row[2:]) for line, row in rows]
    return _listing(text.source, "SIF", lists, interaction=relations)


def is_sif(text: Delimited) -> bool:
    """The suffix is also given to plain edge lists, and to wider tables with a header."""
    rows = [[cell for cell in row if cell] for _, row in text.head]
    if text.source.suffix != "sif" or not rows or any(len(row) == 2 for row in rows):
        return False
    headed = len(rows[0]) > 2 and role_of(rows[0][1]) is Role.OTHER
    headed = headed and not any(row[1:2] == rows[0][1:2] for row in rows[1:])
    weighted = all(len(row) > 2 and "." in row[-1] and number(row[-1]) for row in rows)
    return not (headed or weighted or text.source.options.header)


def _listing(source: Source, kind: str, lists: list[Row], **values: list[str]) -> Listing:
    position: dict[str, int] = {}
    links, lines = [], []
    for line, row in lists:
        node, *others = (position.setdefault(cell, len(position)) for cell in row)
        links += [(node, other) for other in others]
        lines += [line] * len(others)
    if not position:
        raise source.error("the file holds no nodes")
    sample = next((f" ({row[0]!s:.30} -- {row[1]!s:.30})" for _, row in lists if len(row) > 1), "")
    return Listing(
        kind=kind + sample,
        labels=list(position),
        links=as_pairs(links),
        link_values=values,
        lines=np.array(lines, np.int64),
        place=source.unit,
    )


def is_multiline(text: Delimited) -> bool:
    """NetworkX's other lists: a row with a node and its degree, then a row for each neighbour."""
    rows = [row for _, row in text.head]
    if len(rows) < 2 or not any(len(row) == 1 or ATTRIBUTES.match(row[1]) for row in rows):
        return False
    with_attributes = any(ATTRIBUTES.match(row[-1]) for row in rows)
    at = 0
    while at < len(rows):
        if (degree := _degree(rows[at])) is None:
            return False
        block = rows[at + 1 : at + 1 + degree]
        if any(len(row) > 1 + with_attributes for row in block):
            return False
        at += 1 + degree
    complete = at == len(rows) > 3 or not text.is_short
    return with_attributes or (complete and text.source.options.format is None)


def _degree(row: list[str]) -> int | None:
    plain = len(row) == 2 and row[1].isascii() and row[1].isdigit() and len(row[1]) < 10
    return int(row[1]) if plain else None


def read_multiline(text: Delimited) -> Listing:
    source, nodes = text.source, dict[str, None]()
    edges = list(_multiline_edges(source, text.rows(), nodes))
    source = replace(source, options=replace(source.options, columns=(1, 2), missing="none"))
    listing = read_edges(table_of(source, None, edges)).listing
    labels = list(dict.fromkeys([*listing.labels, *nodes]))
    return replace(listing, kind="multiline lists of neighbours", labels=labels, end_columns=None)


def _multiline_edges(source: Source, rows: Iterator[Row], nodes: dict[str, None]) -> Iterator[Row]:
    for line, row in rows:
        if (degree := _degree(row)) is None:
            raise source.error("expected a node and how many neighbours follow", line)
        nodes[row[0]] = None
        block = list(islice(rows, degree))
        if len(block) < degree:
            raise source.error(f"truncated: {degree:,} neighbours should follow", line)
        yield from ((number, [row[0], *neighbour]) for number, neighbour in block)

"""Tables with a row for each node that lists its neighbours: NetworkX's two kinds, and SIF."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from siree.core.pairs import as_pairs
from siree.files.listing import Listing
from siree.files.tables.cells.split import ATTRIBUTES, BLANKS
from siree.files.tables.cells.table import Row, table_of
from siree.files.tables.cells.text import Delimited
from siree.files.tables.cells.values import MISSING, missing_words
from siree.files.tables.columns.labels import merge_floats
from siree.files.tables.columns.names import Role, are_twins, names_nominee, role_of, stem
from siree.files.tables.columns.profile import Profile, value_overlap
from siree.files.tables.shapes.edge_list import read_edges
from siree.files.text.contents import Source

_COLON = re.compile(r"([^:]*[^:\s]) *+:(?: ++(.*))?")


def _heads_lists(row: list[str], below: list[list[str]]) -> bool:
    """Whether the first row is a header such as `id,friend1,friend2`."""
    labels = {cell for other in below for cell in other} - {""}
    if len(row) < 2 or labels & set(row) or stem(row[1]) in set(map(stem, labels)):
        return False
    return len({stem(name) for name in row[1:]}) == 1 and names_nominee(row[1])


def read_neighbour_lists(text: Delimited) -> Listing:
    source, header = text.source, text.source.options.header
    if header is None and text.head:
        header = _heads_lists(text.head[0][1], [row for _, row in text.head[1:]])
    rows = _without_colons(list(islice(text.rows(), bool(header), None)))
    if source.options.missing is None:
        gaps = {""} | (MISSING - {row[0] for _, row in rows})
    else:
        gaps = missing_words(source.options.missing)
    if found := {cell for _, row in rows for cell in row if cell in gaps} - {""}:
        source.notes.append(f"took {', '.join(sorted(found))} for no neighbour; see --missing")
    lists = [(line, [cell for cell in row if cell not in gaps]) for line, row in rows]
    listing = _listing(source, "lists of neighbours", [row for row in lists if row[1]])
    labels, links = merge_floats(source, list(listing.labels), listing.links)
    return replace(listing, labels=labels, links=links)


def _without_colons(rows: list[Row]) -> list[Row]:
    """People write a node's row as "ann: bo cy"."""
    split = []
    for line, (owner, *others) in rows:
        if others[:1] == [":"]:
            owner, others = f"{owner}:", others[1:]
        if not (found := _COLON.fullmatch(owner)):
            return rows
        split.append((line, [*found.groups(""), *others]))
    return split


def declares_lists(text: Delimited) -> bool:
    """By the suffix, the date that NetworkX stamps on its lists, or a colon after each node."""
    stamped = any(line.startswith("# GMT ") for line in text.preamble[1:2])
    colons = len(text.head) > 2 and _without_colons(text.head) is not text.head
    return text.source.suffix == "adjlist" or stamped or (colons and text.delimiter == BLANKS)


def read_sif(text: Delimited) -> Listing:
    """Cytoscape's rows: a node alone, or a node, a relation and one or more targets."""
    rows = [(line, [cell for cell in row if cell]) for line, row in text.rows()]
    rows = rows[bool(text.source.options.header) :]
    for line, row in rows:
        if len(row) == 2:
            raise text.source.error("expected a node, a relation and its targets", line)
    relations = [row[1] for _, row in rows for _ in row[2:]]
    lists = [(line, row[:1] + row[2:]) for line, row in rows]
    return _listing(text.source, "SIF", lists, interaction=relations)


def is_sif(text: Delimited) -> bool:
    """The suffix is also given to plain edge lists, and to wider tables with a header."""
    if text.source.suffix != "sif":
        return False
    rows = [[cell for cell in row if cell] for _, row in text.head]
    if not rows or any(len(row) == 2 for row in rows):
        return False
    first = rows[0]
    if text.source.options.header or _heads_sif(first, rows[1:]):
        return False
    if len(first) < 3 or any(len(row) != len(first) for row in rows):
        return True
    node, relation, last = (Profile([row[k] for row in rows]) for k in (0, 1, -1))
    return (
        node.kind is last.kind and value_overlap(node, relation) <= value_overlap(node, last) + 0.1
    )


def _heads_sif(first: list[str], below: list[list[str]]) -> bool:
    if len(first) < 3 or any(row[1:2] == first[1:2] for row in below):
        return False
    named = role_of(first[0]) is not None and stem(first[0]) not in {stem(row[0]) for row in below}
    return role_of(first[1]) is Role.OTHER or (
        named and bool(below) and are_twins(first[0], first[2])
    )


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

"""Tables with a row for each node that lists its neighbours: NetworkX's, a survey's, and SIF."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import replace
from itertools import islice

import numpy as np

from siree.core.network import as_pairs
from siree.files.listing import Listing
from siree.files.tables.cells.split import ATTRIBUTES, BLANKS
from siree.files.tables.cells.table import Row, Table, table_of
from siree.files.tables.cells.text import Delimited
from siree.files.tables.cells.values import MISSING, STAND_INS, listed
from siree.files.tables.columns.labels import merge_floats, whole
from siree.files.tables.columns.names import Role, are_twins, role_of, stem
from siree.files.tables.columns.profile import Kind, Profile, kinship, profiles_of
from siree.files.tables.shapes.edge_list import read_edges
from siree.files.text.contents import INTEGER, Source

_NOMINATED = ("friend", "alter", "neighbor", "neighbour", "nominee", "nomination", "choice")
_COLON = re.compile(r"([^:]*[^:\s]) *+:(?: ++(.*))?")


def list_columns(table: Table) -> list[int] | None:
    """In a table such as `id,age,friend1,friend2`, a node's column and then its neighbours'."""
    profiles = profiles_of(table)
    if len(table.sample) < 3 or len(profiles) < 3:
        return None
    run = _numbered_run(table) if table.header else list(range(1, table.width))
    filled = [profiles[k] for k in run if k < len(profiles) and profiles[k].counts]
    owners = [k for k, column in enumerate(profiles) if k not in run and column.all_distinct]
    if len(filled) < 2 or not owners:
        return None
    owner = max(owners, key=lambda k: _share_among(filled, profiles[k]))
    share, nominated = _share_among(filled, profiles[owner]), _nominates(table.name(run[0]))
    gaps = any(column.filled < 1 for column in filled[1:])
    if nominated:
        # `id,friend1,friend2` may as well be a row number and an edge.
        few = len(filled) == 2 and not gaps and profiles[owner].counts_rows
        named = len(filled[0].counts | filled[1].counts) / len(table.sample)
        found = (share > 0.5 or len(filled) > 2) and not (few and named < 0.7)
        if found and few:
            table.source.doubts.append(
                "took each row for a node and two neighbours; --format adjlist confirms it, and "
                f"--columns {run[0] + 1},{run[1] + 1} reads each row as one edge"
            )
    elif len(filled) == 2 and not (gaps and table.header):
        text = profiles[owner].kind is Kind.TEXT and share == 1
        found = not table.header and (text or _is_mutual(table.sample))
    else:
        cells = zip(*(column.values for column in (profiles[owner], *filled)), strict=True)
        rows = [[cell for cell in row if cell and cell not in STAND_INS] for row in cells]
        unrepeated = sum(len(set(row)) == len(row) for row in rows)
        each = all(column.counts.keys() & profiles[owner].counts.keys() for column in filled[:3])
        # Weights or sorted sources repeat themselves more than neighbours do.
        varied = all(3 * len(column.counts) > column.counts.total() for column in filled)
        alike = (each or not table.whole) and (varied or gaps or bool(table.header))
        found = alike and share >= 0.8 and unrepeated >= 0.9 * len(rows)
    return [owner, *run] if found else None


def _numbered_run(table: Table) -> list[int]:
    """The most columns whose names differ only in a number. Nominations come before others."""
    runs = defaultdict[str, list[int]](list)
    for column, name in enumerate(table.header or ()):
        if (bare := re.sub(r"\d+", "", name)) != name and role_of(name) in (None, Role.NODE):
            runs[bare].append(column)
    return max(
        runs.values(), key=lambda run: (_nominates(table.name(run[0])), len(run)), default=[]
    )


def _nominates(name: str) -> bool:
    return stem(name).rstrip("s").endswith(_NOMINATED)


def heads_lists(row: list[str], below: list[list[str]]) -> bool:
    """Whether the first row is a header such as `id,friend1,friend2`."""
    labels = {cell for other in below for cell in other} - {""}
    if len(row) < 2 or labels & set(row) or stem(row[1]) in set(map(stem, labels)):
        return False
    return len({stem(name) for name in row[1:]}) == 1 and _nominates(row[1])


def _share_among(columns: list[Profile], owners: Profile) -> float:
    """How many of the values in `columns` have a row of their own."""
    if owners.partial:  # a sample has few of those rows
        alike = (c.kind is owners.kind and 2 * len(c.counts) > c.counts.total() for c in columns)
        return float(all(alike))
    values = {value for column in columns for value in column.counts} - STAND_INS
    return len(values & owners.counts.keys()) / max(len(values), 3)


def _is_mutual(rows: list[list[str]]) -> bool:
    listed = {(row[0], cell) for row in rows for cell in row[1:]}
    return listed == {(second, first) for first, second in listed}


def read_list_columns(table: Table, columns: Sequence[int]) -> Listing:
    block = table.body.read(columns)
    cells = zip(*(whole(listed(column)) for column in block.columns), strict=True)
    rows = list(zip(block.lines.tolist(), map(list, cells), strict=True))
    # A survey fills the places that are left with a code, which no respondent has.
    fillers = {*STAND_INS, *map(int, filter(INTEGER.fullmatch, STAND_INS)), "0", 0}
    return read_neighbour_lists(table.source, rows, fillers)


def read_neighbour_lists(
    source: Source, rows: Iterable[Row], fillers: Set[object] = frozenset()
) -> Listing:
    rows = _without_colons(list(rows))
    told = source.options.missing
    unused = {*MISSING, *fillers} - {row[0] for _, row in rows}
    gaps = {"", *(unused if told is None else set(told.split(",")) - {"none"})}
    if found := {str(cell) for _, row in rows for cell in row if cell in gaps} - {""}:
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
        if not (found := isinstance(owner, str) and _COLON.fullmatch(owner)):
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
    for line in (line for line, row in rows if len(row) == 2):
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
    return node.kind is last.kind and kinship(node, relation) <= kinship(node, last) + 0.1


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

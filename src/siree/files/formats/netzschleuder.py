"""Netzschleuder's CSV archives: edges.csv, and nodes.csv, which alone has the isolated nodes."""

import csv
import io
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from siree.core.attributes import SparseColumns
from siree.files.formats.records import Values, plain_value
from siree.files.listing import Listing
from siree.files.tables.read import read_table
from siree.files.text.contents import Source
from siree.files.text.unpack import zip_names


def holds_tables(names: list[str]) -> bool:
    held = sorted(PurePosixPath(name).name for name in names)
    return held == ["edges.csv", "gprops.csv", "nodes.csv"]


def read_netzschleuder(source: Source) -> Listing:
    """Nodes go by their index, as they do when edges.csv is read alone."""
    members = {PurePosixPath(name).name: name for name in zip_names(source.name, source.data)}
    options = replace(source.options, columns=(1, 2), bipartite=False, keep_zeros=True)
    listing = read_table(replace(_member(source, members["edges.csv"]), options=options))
    positions = {label: position for position, label in enumerate(listing.labels)}
    node_values = SparseColumns(rows=len(positions))
    for index, values in _nodes(_member(source, members["nodes.csv"])):
        node_values.put(positions.setdefault(index, len(positions)), values)
    kind = "a Netzschleuder archive"
    return replace(listing, kind=kind, labels=list(positions), node_values=node_values)


def _member(source: Source, name: str) -> Source:
    """As usual CSV, which doubles a quotation mark where these put a backslash before it."""
    table = source.member(name)
    return replace(table, data=table.data.replace(b'\\"', b'""'))


def _nodes(table: Source) -> Iterator[tuple[str, Values]]:
    reader = csv.reader(io.StringIO(table.text), skipinitialspace=True)
    try:
        headings = [heading.strip() for heading in next(reader, [])][1:]
        for index, *rest in filter(None, reader):
            if not index.isdigit():
                raise table.error("this row does not start with a node's index", reader.line_num)
            cells = zip(headings, rest, strict=False)
            yield index, {heading: plain_value(cell) for heading, cell in cells if cell}
    except csv.Error as error:
        raise table.error(f"malformed CSV: {error}", reader.line_num) from error

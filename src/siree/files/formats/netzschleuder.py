"""Netzschleuder's CSV archives: edges.csv, and nodes.csv, which alone has the isolated nodes."""

import csv
import io
from collections.abc import Iterator
from pathlib import PurePosixPath

from siree.files.formats.records import Records, Values, plain_value
from siree.files.listing import Listing
from siree.files.text.source import Source
from siree.files.text.unpack import zip_names


def holds_tables(names: list[str]) -> bool:
    held = sorted(PurePosixPath(name).name for name in names)
    return held == ["edges.csv", "gprops.csv", "nodes.csv"]


def read_netzschleuder(source: Source) -> Listing:
    """Nodes go by their index, as they do when edges.csv is read alone."""
    members = {PurePosixPath(name).name: name for name in zip_names(source.name, source.data)}
    edges = source.member(members["edges.csv"])
    records = Records(edges)
    for line, ends, values in _rows(edges, keys=2):
        records.add_link(ends, values, line, one_way=None)
    records.declare_ends()
    for _, (index,), values in _rows(source.member(members["nodes.csv"]), keys=1):
        records.nodes[index] = values
    return records.listing("a Netzschleuder archive")


def _rows(table: Source, keys: int) -> Iterator[tuple[int, list[str], Values]]:
    """The line, the first `keys` cells, and the others by their heading."""
    reader = csv.reader(io.StringIO(table.text), skipinitialspace=True)
    try:
        headings = [heading.strip() for heading in next(reader, [])][keys:]
        for row in filter(None, reader):
            if len(row) < keys or not all(row[:keys]):
                raise table.error("this row is incomplete", reader.line_num)
            cells = zip(headings, row[keys:], strict=False)
            yield reader.line_num, row[:keys], {k: plain_value(cell) for k, cell in cells if cell}
    except csv.Error as error:
        raise table.error(f"malformed CSV: {error}", reader.line_num) from error

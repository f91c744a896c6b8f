"""Edge lists in delimited text, including KONECT's and SNAP's."""

import re
from array import array
from collections.abc import Iterable
from itertools import islice, takewhile

import numpy as np

from siree.files.tables import doubts, table
from siree.files.tables.adjacency_table import read_adjacency
from siree.files.tables.comments import edges_in_comments
from siree.files.tables.layout import Layout, find_layout
from siree.files.tables.plain_numbers import read_plain_numbers
from siree.files.tables.table import Row
from siree.files.text.source import BIPARTITE_NOTE, LEFT, RIGHT, Source, excerpt, numbered
from siree.files.writing.escape import OUR_HEADER, unguard
from siree.network import Indices, Network, as_pairs, counted, simple_network

_KONECT = re.compile(r"%\s*(sym|asym|bip)\s+\w+\s*\n(?:%\s*(\d+)\s+(\d+)\s+(\d+)\s*\n)?")
_SNAP_EDGES = re.compile(r"^#\s*Nodes:\s*(\d{1,20})\s+Edges:\s*(\d{1,20})", re.M)
_DIRECTED = re.compile(r"^[#%]\s*(asym|directed)\b", re.M | re.I)


def read_edge_list(source: Source, as_data: frozenset[int] = frozenset()) -> Network:
    """`as_data` numbers the lines that start with # or % and yet are edges."""
    delimiter = table.find_delimiter(source, as_data)
    sample = list(islice(table.rows(source, delimiter, as_data), table.SAMPLE))
    unsettled = source.options.format is None and source.options.columns is None
    if unsettled and doubts.is_labelled_matrix(sample):
        return read_adjacency(source)
    earlier_notes = len(source.notes)
    layout = find_layout(source, sample)
    body = sample[layout.start :]
    if unsettled:
        doubts.refuse_matrix(source, body, layout)

    preamble = "".join(takewhile(lambda line: line[0] in "#%", _opening_lines(source)))
    konect = _KONECT.match(preamble)
    bipartite = source.options.bipartite
    if bipartite is None:
        bipartite = bool(konect and konect[1] == "bip")
    width, odd_rows = doubts.usual_width(body), list[Row]()
    plain = (
        body
        and not bipartite
        and read_plain_numbers(source.text_from(body[0][0]), delimiter, layout.ends, width)
    )
    if plain:
        position, links = plain
    else:
        edges = islice(table.rows(source, delimiter, as_data), layout.start, None)
        position, links, odd_rows = _collect(source, edges, layout, width, bipartite)

    if not as_data and (missed := edges_in_comments(source, delimiter, layout, body, position)):
        del source.notes[earlier_notes:]
        return read_edge_list(source, missed)
    if not body:
        raise source.error("the file holds no edges")
    pairs = as_pairs(links)
    if unsettled:
        doubts.refuse_ragged(source, body, odd_rows, layout, position)
    if source.options.header is None and layout.header is None:
        doubts.question_first_row(source, body[0], list(position), pairs)
    if source.options.format is None:
        _check_declared_size(source, preamble, len(pairs))
    if konect and konect[3]:
        _add_declared_nodes(source, position, int(konect[3]), int(konect[4]), bipartite)

    labels = list(position)
    if OUR_HEADER.match(source.text):
        labels = [unguard(label) for label in labels]
    doubts.note_lookalikes(source, labels)
    extra = len({k for _, row in body for k, cell in enumerate(row) if cell}) - 2
    ignored = [f"weights or other data ({counted(extra, 'extra column')})"] * (extra > 0)
    ignored += ["weights or other attributes"] * ("{'" in source.text[:10_000])
    ignored += ["direction"] * bool(_DIRECTED.search(preamble))
    notes = source.notes + [BIPARTITE_NOTE] * bipartite
    return simple_network(labels, pairs, ignored=ignored, notes=notes)


def _opening_lines(source: Source) -> Iterable[str]:
    return (line.lstrip() for _, line in source.lines())


def _collect(
    source: Source, edges: Iterable[Row], layout: Layout, width: int, bipartite: bool
) -> tuple[dict[str, int], Indices, list[Row]]:
    """The position of each label, the ends of each edge, and some rows not of the usual width."""
    position: dict[str, int] = {}
    links = array("q")
    odd_rows: list[Row] = []
    first, second = layout.ends
    needed = max(layout.ends) + 1
    for line, row in edges:
        if len(row) < needed or not (row[first] and row[second]):
            raise source.error(
                f"expected two nodes, found {excerpt(' '.join(row))}; if the file is whole, see "
                "--delimiter, --skip-rows and --format",
                line,
            )
        if row == layout.header:  # files that were joined repeat it
            continue
        if len(row) != width and len(odd_rows) < table.SAMPLE:
            odd_rows.append((line, row))
        a, b = (LEFT + row[first], RIGHT + row[second]) if bipartite else (row[first], row[second])
        links.append(position.setdefault(a, len(position)))
        links.append(position.setdefault(b, len(position)))
    return position, np.frombuffer(links, np.int64), odd_rows


def _check_declared_size(source: Source, preamble: str, edges: int) -> None:
    konect, snap = _KONECT.match(preamble), _SNAP_EDGES.search(preamble)
    source.limit_nodes(int(snap[1]) if snap else 0)
    declared = int((konect and konect[2]) or (snap and snap[2]) or 0)
    if edges < declared:
        raise source.error(
            f"truncated: it declares {declared:,} edges but holds {edges:,}; "
            "--format edgelist reads it as it is"
        )


def _add_declared_nodes(
    source: Source, position: dict[str, int], left: int, right: int, bipartite: bool
) -> None:
    """KONECT numbers its nodes from 1, so those in no edge are isolated."""
    source.limit_nodes(left + right if bipartite else max(left, right))
    sides = (
        numbered(left, LEFT) + numbered(right, RIGHT) if bipartite else numbered(max(left, right))
    )
    if position.keys() <= set(sides):
        for label in sides:
            position.setdefault(label, len(position))

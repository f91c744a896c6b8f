"""METIS graphs: a line of sizes, then a line of neighbours for each node, blank if it has none."""

import re
from dataclasses import replace

import numpy as np

from siree.core.errors import InputError
from siree.core.pairs import pair_keys
from siree.files.formats.numbered import NumberedLinks, check_count
from siree.files.formats.records import plain_value
from siree.files.listing import Listing
from siree.files.text.contents import Source, numbered

_HEAD = re.compile(
    r"(?:%.*+\n\s*+)*+(\d{1,12})[ \t]+(\d+)(?:[ \t]+([01]{1,3})(?:[ \t]+(\d+))?)?[ \t]*\n"
)


def is_metis(source: Source) -> bool:
    """It has no mark of its own, so a file is one if its rows are uneven or its sizes all fit."""
    if not (head := _HEAD.match(source.opening)):
        return False
    rows = source.opening[head.end() :].split("\n")[:-1]
    uneven = len({len(row.split()) for row in rows if row.strip() and row[0] not in "%#"}) > 1
    if source.suffix == "graph" and uneven:
        return True
    spare_lines = source.utf8.count(b"\n") - source.utf8.count(b"\n%") - int(head[1])
    if not 0 <= spare_lines <= 3:
        return False
    try:
        return bool(len(read_metis(source).links))
    except InputError:
        return False


def read_metis(source: Source) -> Listing:
    text = source.text.lstrip()
    if not (head := _HEAD.match(text)):
        raise source.error("expected METIS's line of sizes, 'nodes edges'")
    line = source.text.count("\n", 0, len(source.text) - len(text) + head.end())
    nodes, edges = source.count(head[1], line), source.count(head[2], line)
    sized, node_weighted, weighted = (flag == "1" for flag in (head[3] or "").zfill(3))
    first_weight = 1 if sized else 0  # a row has the node's size, its weights, and its neighbours
    skipped = first_weight + (source.count(head[4] or "1", line) if node_weighted else 0)
    links = NumberedLinks(source, nodes, line)
    numbered_rows = enumerate(text[head.end() :].split("\n"), start=line + 1)
    rows = [(line, row) for line, row in numbered_rows if not row.startswith("%")]
    while len(rows) > nodes and not rows[-1][1].strip():
        rows.pop()
    # An editor may strip the blank lines of the last nodes, and that loses no edge.
    if len(rows) > nodes or skipped:
        check_count(source, len(rows), nodes, "nodes")
    node_weights = []
    for node, (line, row) in enumerate(rows, start=1):
        cells = row.split()
        if len(cells) < skipped or (weighted and (len(cells) - skipped) % 2):
            raise source.error("a weight is missing from this METIS line", line)
        if node_weighted:
            node_weights.append(plain_value(" ".join(cells[first_weight:skipped])))
        for at in range(skipped, len(cells), 2 if weighted else 1):
            links.add(str(node), cells[at], cells[at + 1] if weighted else None, line, True)

    if len(links) != 2 * edges:
        check_count(source, len(rows), nodes, "nodes")
    arcs = links.listing("METIS", numbered(nodes))
    there, back = arcs.links, arcs.links[:, ::-1]
    listed, mirrored = (np.sort(pair_keys(way, nodes, directed=True)) for way in (there, back))
    if (listed != mirrored).any():
        raise source.error("malformed METIS: an edge is not listed at both of its ends")
    once = there[:, 0] <= there[:, 1]
    check_count(source, int(once.sum()), edges, "edges")
    return replace(
        arcs,
        links=there[once],
        one_way=False,
        link_values={name: np.asarray(cells)[once] for name, cells in arcs.link_values.items()},
        node_values={"weight": node_weights} if node_weighted else {},
        lines=np.asarray(arcs.lines)[once],
    )

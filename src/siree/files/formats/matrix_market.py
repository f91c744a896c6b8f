"""Matrix Market files as network collections serve them.

SciPy's reader refuses many: those with no banner, a banner with one %, or a commented size line.
"""

import re
from array import array
from itertools import chain

from siree.files.text.source import BIPARTITE_NOTE, LEFT, RIGHT, Source, excerpt, numbered
from siree.network import Network, simple_network

_COMMENTED_SIZE = re.compile(r"%+\s*(\d+)\s+(\d+)\s+(\d+)\s*$")


def read_matrix_market(source: Source) -> Network:
    lines = source.lines()
    banner, commented, first = "", None, None
    for number, line in lines:
        line = line.strip()
        if not line.startswith("%"):
            first = number, line
            break
        if "matrixmarket" in line.lower():
            banner = line.lower()
        if size := _COMMENTED_SIZE.match(line):
            commented = number, list(size.groups())
    if "array" in banner:
        raise source.error("a dense (array) matrix is not supported; save it in coordinate form")
    if first is None:
        raise source.error("the file holds no size line or entries")

    entries = ((n, _cells(line)) for n, line in lines if not line.lstrip().startswith("%"))
    size_line = first[0], _cells(first[1])
    if commented and _is_entry(source, size_line[1], commented[1]):
        entries, size_line = chain([size_line], entries), commented  # type: ignore[assignment]
    if len(size_line[1]) != 3:
        raise source.error(
            "expected the size line 'rows columns entries'; --format edgelist does without",
            size_line[0],
        )
    rows, columns, declared = (source.count(cell, size_line[0]) for cell in size_line[1])
    bipartite = bool(source.options.bipartite)
    source.limit_nodes(rows + columns if bipartite else max(rows, columns), size_line[0])

    links, weighted = array("q"), False
    for number, cells in entries:
        if len(cells) < 2 + weighted:
            raise source.error(f"the entry {excerpt(' '.join(cells))} is incomplete", number)
        links.append(source.node(cells[0], rows, number))
        links.append(source.node(cells[1], columns, number) + rows * bipartite)
        weighted = len(cells) > 2
    if (found := len(links) // 2) != declared:
        problem = "truncated" if found < declared else "malformed"
        raise source.error(f"{problem}: it declares {declared:,} entries but holds {found:,}")

    if bipartite:
        source.notes.append(BIPARTITE_NOTE)
    elif rows != columns and source.options.bipartite is None:
        source.notes.append(
            f"the matrix is {rows} by {columns}, and row i and column i were read as one node; "
            "--bipartite keeps them apart"
        )
    sides = [(rows, LEFT), (columns, RIGHT)] if bipartite else [(max(rows, columns), "")]
    labels = [label for side in sides for label in numbered(*side)]
    ignored = ["weights"] * weighted + ["direction"] * ("general" in banner and not bipartite)
    return simple_network(labels, links, ignored=ignored, notes=source.notes)


def _cells(line: str) -> list[str]:
    return line.replace(",", " ").split()


def _is_entry(source: Source, first: list[str], commented: list[str]) -> bool:
    """Whether the first plain line is already an entry, so that the comment gives the size."""
    plain = sum(not line.lstrip().startswith("%") for _, line in source.lines())
    return len(first) != 3 or first[2] != str(plain - 1) or commented[2] == str(plain)

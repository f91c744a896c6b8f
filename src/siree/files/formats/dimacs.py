"""DIMACS graphs: `p edge 4 5` and lines `e 1 2`, or `p sp` and `a 1 2 7`, or PACE's bare pairs."""

from siree.files.formats.numbered import NumberedLinks, check_count
from siree.files.listing import Listing
from siree.files.text.contents import Source, excerpt, numbered


def read_dimacs(source: Source) -> Listing:
    links, declared = None, 0
    for line, text in source.lines():
        kind, *cells = text.split()
        if kind.isdigit():
            kind, cells = "e", [kind, *cells]
        if kind[0] == "c" or kind in ("n", "v", "d", "x"):  # comments, and data about nodes
            continue
        if kind == "p" and links is None and len(cells) == 3 and "cnf" not in cells[0]:
            links = NumberedLinks(source, source.count(cells[1], line), line)
            declared = source.count(cells[2], line)
        elif kind in ("e", "a") and links is not None and len(cells) >= 2:
            links.add(cells[0], cells[1], cells[2] if len(cells) == 3 else None, line, kind == "a")
        else:
            raise source.error(f"{excerpt(text)} is not a line of a DIMACS graph", line)
    if links is None:
        raise source.error("a DIMACS graph needs its line 'p edge nodes edges'")
    if 2 * len(links) != declared:  # some of the colouring benchmarks count each edge twice
        check_count(source, len(links), declared, "edges")
    return links.listing("DIMACS", numbered(links.nodes))

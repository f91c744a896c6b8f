"""Pajek files. NetworkX's reader loses *Arcslist sections, unlisted vertices and repeated names."""

import re

from siree.files.text.source import Source, excerpt, numbered
from siree.network import Network, simple_network

_CELL = re.compile(r'"([^"]*)"|(\S+)')
_SECTIONS = ("network", "vertices", "edges", "arcs", "edgeslist", "arcslist", "matrix")
_NODE_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")


def read_pajek(source: Source) -> Network:
    names: list[str] = []
    links: list[tuple[int, int]] = []
    matrix: list[str] = []
    sections: list[str] = []
    weighted = False
    for number, line in source.lines():
        cells = [quoted.strip() or plain for quoted, plain in _CELL.findall(line)]
        if line.lstrip().startswith("%"):
            continue
        if line.lstrip().startswith("*"):
            section = cells[0][1:].lower()
            if section in _NODE_DATA:
                break
            if section not in _SECTIONS:
                raise source.error(f"unknown section {excerpt(cells[0])}", number)
            if section == "vertices":
                names = _declare(source, names, cells, number)
            sections.append(section)
        elif not sections or sections[-1] == "network":
            raise source.error("expected *Vertices", number)
        elif sections[-1] == "vertices":
            names[source.node(cells[0], len(names), number)] = "".join(cells[1:2]) or cells[0]
        elif sections[-1] == "matrix":
            matrix += cells
        else:
            listed = sections[-1].endswith("list")
            if len(cells) < 2 and not listed:
                raise source.error(f"expected two nodes, found {excerpt(line)}", number)
            node, *others = (
                source.node(c, len(names), number) for c in cells[: None if listed else 2]
            )
            links += [(node, other) for other in others]
            weighted |= not listed and len(cells) > 2
    if not names or sections[-1] == "vertices":
        raise source.error("truncated or empty: there are no vertices, or no section of edges")
    if "matrix" in sections:
        if len(matrix) != len(names) ** 2:
            raise source.error(f"*Matrix holds {len(matrix):,} entries, not {len(names) ** 2:,}")
        links += [divmod(k, len(names)) for k, cell in enumerate(matrix) if cell.strip("0.")]
    if len(set(names)) < len(names):
        names = numbered(len(names))
        source.notes.append("names repeat, so nodes go by their numbers")
    ignored = ["weights"] * weighted + ["direction"] * any("arcs" in name for name in sections)
    return simple_network(names, links, ignored=ignored, notes=source.notes)


def _declare(source: Source, names: list[str], cells: list[str], line: int) -> list[str]:
    if names:
        raise source.error("the file holds more than one network", line)
    nodes = source.count("".join(cells[1:2]), line)
    source.limit_nodes(nodes, line)
    return numbered(nodes)

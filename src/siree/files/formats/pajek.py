"""Pajek networks and projects.

NetworkX's reader loses *Arcslist sections, unlisted vertices and repeated names.
"""

import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from siree.core.attributes import SparseColumns
from siree.files.formats.numbered import NumberedLinks, number
from siree.files.formats.records import choose_network, plain_value
from siree.files.listing import Listing
from siree.files.matrices import matrix_listing
from siree.files.text.contents import NUMBER, Source, excerpt, numbered

_CELL = re.compile(r'"([^"]*)"|(\S+)')
_HEADING = re.compile(r"\*\s*([a-z]*)\s*(.*)", re.I)
_RELATION = re.compile(r':\s*(\d+)\s*"?([^"]*)')
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix", "links")  # the last is Infomap's
_NODE_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")


@dataclass
class _Section:
    kind: str
    title: str
    line: int
    rows: list[tuple[int, str]] = field(default_factory=list)

    def cells(self) -> Iterator[tuple[int, list[str]]]:
        for line, text in self.rows:
            quoted = '"' in text
            yield line, [a.strip() or b for a, b in _CELL.findall(text)] if quoted else text.split()


def read_pajek(source: Source) -> Listing:
    networks = _networks(source)
    vertices, *sections = networks[choose_network(source, [name for name, _ in networks])][1]
    if not any(section.kind in _LINKS for section in sections):
        raise source.error("truncated or empty: there is no section of edges")
    sizes = vertices.title.split() or [""]
    nodes = source.count(sizes[0], vertices.line)
    first_mode = source.count(sizes[1], vertices.line) if "".join(sizes[1:2]).isdigit() else 0
    links = NumberedLinks(source, nodes, vertices.line)
    for section in sections:
        if section.kind in _LINKS:
            _add_links(source, section, links, first_mode)

    labels, node_values = _vertices(source, vertices, nodes)
    for section in sections:
        if section.kind in ("partition", "vector") and len(section.rows) == nodes:
            column = [plain_value(text) for _, text in section.rows]
            node_values[section.title.strip('"') or section.kind] = column
    return replace(links.listing("Pajek", labels), node_values=node_values)


def _networks(source: Source) -> list[tuple[str, list[_Section]]]:
    """The name and the sections of each, starting with its *Vertices."""
    networks: list[tuple[str, list[_Section]]] = []
    section = None
    for line, text in source.lines():
        if (text := text.strip()).startswith(("%", "#", "/*")):
            continue
        if not (heading := _HEADING.match(text)):
            if networks and section and section.kind == "network":
                raise source.error("expected *Vertices", line)
            if section:  # Pajek skips what stands before its first section
                section.rows.append((line, text))
            continue
        kind = heading[1].lower()
        if kind not in ("network", "vertices", *_LINKS, *_NODE_DATA):
            if not networks:  # a remark, such as Orange's *Description
                continue
            raise source.error(f"unknown section {excerpt(text.split()[0])}", line)
        if kind == "vertices" and section and section.kind in _NODE_DATA and not section.rows:
            continue  # the length of a partition or a vector
        if kind == "vertices":
            networks.append((section.title if section and section.kind == "network" else "", []))
        elif kind in _LINKS and not networks:
            raise source.error("expected *Vertices", line)
        section = _Section(kind, heading[2], line)
        if networks:
            networks[-1][1].append(section)
    if not networks:
        raise source.error("truncated or empty: there are no vertices")
    return networks


def _add_links(source: Source, section: _Section, links: NumberedLinks, first_mode: int) -> None:
    named = _RELATION.match(section.title)
    links.relation = usual = (named[2].strip() or named[1]) if named else ""
    if section.kind == "matrix":
        links.extend(_matrix(source, section, links.nodes, first_mode))
        return
    one_way, listed = not section.kind.startswith("edges"), section.kind.endswith("list")
    for line, cells in section.cells():
        links.relation = usual
        if ":" in cells[0]:
            links.relation, _, rest = cells[0].partition(":")
            cells = [rest, *cells[1:]] if rest else cells[1:]
        if len(cells) < (1 if listed else 2):
            raise source.error(f"expected two nodes, found {excerpt(' '.join(cells))}", line)
        valued = not listed and len(cells) > 2 and NUMBER.fullmatch(cells[2])
        for other in cells[1 : None if listed else 2]:
            links.add(cells[0], other, cells[2] if valued else None, line, one_way)


def _matrix(source: Source, section: _Section, nodes: int, first_mode: int) -> Listing:
    """In a two-mode network the rows are the first vertices, and the columns the others."""
    values, lines = array("d"), array("q")
    for line, cells in section.cells():
        values.extend(number(source, cell, line) for cell in cells)
        lines.extend([line] * len(cells))
    two_mode = 0 < first_mode < nodes and len(values) != nodes**2
    height, width = (first_mode, nodes - first_mode) if two_mode else (nodes, nodes)
    if len(values) != height * width:
        problem = f"*Matrix holds {len(values):,} entries, not {height * width:,}"
        raise source.error(problem, section.line)
    filled = np.flatnonzero(values)
    rows, columns = np.divmod(filled, max(width, 1))
    return matrix_listing(
        source,
        "Pajek",
        range(1, nodes + 1),
        np.column_stack([rows, columns + first_mode if two_mode else columns]),
        np.array(values)[filled],
        lines=np.array(lines, np.int64)[filled],
        one_way=False if two_mode else None,
    )


def _vertices(source: Source, section: _Section, nodes: int) -> tuple[list[str], dict[str, Any]]:
    """Labels and attributes."""
    names = numbered(nodes)
    places = SparseColumns(rows=nodes)
    for line, cells in section.cells():
        node = source.node(cells[0], nodes, line)
        names[node] = "".join(cells[1:2]) or cells[0]
        if len(cells) > 3 and NUMBER.fullmatch(cells[2]) and NUMBER.fullmatch(cells[3]):
            places.put(node, {"x": plain_value(cells[2]), "y": plain_value(cells[3])})
    if len(set(names)) == nodes:
        return names, dict(places)
    source.notes.append("names repeat, so nodes go by their numbers")
    return numbered(nodes), {**places, "label": names}

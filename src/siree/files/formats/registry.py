"""Tells the structured formats from each other and from tables: by content, and then by suffix."""

import re
from collections.abc import Callable

from siree.files.formats import lgl, metis, netzschleuder, numpy_files
from siree.files.formats.dimacs import read_dimacs
from siree.files.formats.dot import read_dot
from siree.files.formats.gdf import read_gdf
from siree.files.formats.gexf import read_gexf
from siree.files.formats.gml import read_gml
from siree.files.formats.graphml import read_graphml
from siree.files.formats.matlab import read_mat
from siree.files.formats.matrix_market import read_matrix_market
from siree.files.formats.node_link import read_json
from siree.files.formats.pajek import read_pajek
from siree.files.formats.ucinet import read_ucinet
from siree.files.listing import Listing
from siree.files.text.contents import Source
from siree.files.text.unpack import zip_names

Reader = Callable[[Source], Listing]

_LONGEST_PREAMBLE = 2**16  # bytes of comments before a format shows itself
_PROLOGUE = r"(?=<)(?s:.*)"
# By the name that --format takes: the reader, how its text opens, and its suffixes.
_TEXT: dict[str, tuple[Reader, str | None, tuple[str, ...]]] = {
    "mtx": (read_matrix_market, r"%%?\s*MatrixMarket", ("mtx",)),
    "gml": (read_gml, r'(#.*+\n\s*+|\w++\s++("[^"]*+"|[\d.]++)\s++){0,20}+graph\s*\[', ("gml",)),
    "graphml": (read_graphml, _PROLOGUE + r"<(\w+:)?graphml[\s>/]", ("graphml",)),
    "gexf": (read_gexf, _PROLOGUE + r"<(\w+:)?gexf[\s>/]", ("gexf",)),
    "json": (read_json, r'\{\s*"[^"]*"\s*:|\[\s*[\[{]\s*["\d]', ("json", "cyjs")),
    "dl": (
        read_ucinet,
        r"dl[\s,:]++(n[rcm]?\s*=|n\s+\d|format\s*=|(\w+ +)?labels\b|diagonal\b)",
        ("dl",),
    ),
    "gdf": (read_gdf, r"(#.*+\n\s*+)*+(node|edge)def\s*>", ("gdf",)),
    "dot": (
        read_dot,
        r'((//|#).*+\s*+|/\*(?s:.*?)\*/\s*+)*+(strict\s+)?(di)?graph(\s*"[^"]*"|\s+[\w.]+)?\s*\{(?!\')',
        ("dot", "gv"),
    ),
    "dimacs": (read_dimacs, r"(c\b.*+\n\s*+)*+p[ \t]+\w+[ \t]+\d+[ \t]+\d+[ \t]*\n", ("dimacs",)),
    # Any text may stand before *Vertices, so Pajek is tried after the others.
    "pajek": (
        read_pajek,
        r"(%.*+\n\s*+)*+\*network\b|(.*+\n)*?[ \t]*+\*vertices[ \t]+\d",
        ("paj",),
    ),
    "lgl": (lgl.read_lgl, None, ("lgl",)),
    "metis": (metis.read_metis, None, ("metis",)),
}
_REFUSED_TEXT = {
    _PROLOGUE + r"<(!doctype html|html|head|body)[\s>]": "an HTML page",
    _PROLOGUE + r"<graph\b[^<>]*xgmml": "XGMML",
    r"<\?xml": "an unknown kind of XML",
    r"\*node data\b": "a NetDraw VNA file",
    r"\(tlp\s": "a Tulip file",
    r"(#.*+\n\s*+)*+LEDA\.GRAPH": "a LEDA file",
    r">>(graph|sparse|digraph)6<<": "a graph6 file",
}
_HOLD_SEVERAL = (read_gml, read_graphml, read_pajek, read_ucinet, read_mat, numpy_files.read_npz)


def reads_archive(names: list[str]) -> bool:
    """Whether a zip archive with these members is itself a format."""
    return _archive_reader(names) is not None


def reader_for(source: Source) -> Reader | None:
    """None for a table. What is known not to be readable is refused by name."""
    reader = _binary_reader(source) or _text_reader(source)
    if reader not in _HOLD_SEVERAL:
        source.refuse_member()
    return reader


def _text_reader(source: Source) -> Reader | None:
    if source.options.format is not None:
        return _TEXT[source.options.format][0] if source.options.format in _TEXT else None
    top = source.utf8[:_LONGEST_PREAMBLE].decode(errors="ignore").lstrip()
    for reader, opening, _ in _TEXT.values():
        if opening and re.match(opening, top, re.I):
            return reader
    for opening, kind in _REFUSED_TEXT.items():
        if re.match(opening, top, re.I):
            raise source.error(
                f"this is {kind}, not a network file that siree reads; save it as GraphML or an "
                "edge list"
            )
    for reader, _, suffixes in _TEXT.values():
        if source.suffix in suffixes:
            return reader
    if lgl.is_lgl(source):
        return lgl.read_lgl
    return metis.read_metis if metis.is_metis(source) else None


def _binary_reader(source: Source) -> Reader | None:
    if source.data.startswith(numpy_files.MAGIC):
        return numpy_files.read_npy
    if re.match(rb"MATLAB \d\.\d MAT-file", source.data) or (
        source.suffix == "mat" and b"\0\0\0" in source.data[:8] and source.data[:2] != b"\xff\xfe"
    ):
        return read_mat
    return _archive_reader(zip_names(source.name, source.data))


def _archive_reader(names: list[str]) -> Reader | None:
    if names and all(name.endswith(".npy") for name in names):
        return numpy_files.read_npz
    return netzschleuder.read_netzschleuder if netzschleuder.holds_tables(names) else None

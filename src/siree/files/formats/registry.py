"""Tells the structured formats from each other and from tables: by content, and then by suffix."""

import re
from collections.abc import Callable

from siree.files.formats import lgl, metis, netzschleuder, numpy_files
from siree.files.listing import Listing
from siree.files.text.contents import Source
from siree.files.text.unpack import zip_names

Reader = Callable[[Source], Listing]

_LONGEST_PREAMBLE = 2**16  # bytes of comments before a format shows itself
_PROLOGUE = r"(?=<)(?s:.*)"
# By the name that --format takes: how its text opens, and its suffixes.
_TEXT: dict[str, tuple[str | None, tuple[str, ...]]] = {
    "mtx": (r"%%?\s*MatrixMarket", ("mtx",)),
    "gml": (r'(#.*+\n\s*+|\w++\s++("[^"]*+"|[\d.]++)\s++){0,20}+graph\s*\[', ("gml",)),
    "graphml": (_PROLOGUE + r"<(\w+:)?graphml[\s>/]", ("graphml",)),
    "gexf": (_PROLOGUE + r"<(\w+:)?gexf[\s>/]", ("gexf",)),
    "json": (r'\{\s*"[^"]*"\s*:|\[\s*[\[{]\s*["\d]', ("json", "cyjs")),
    "dl": (
        r"dl[\s,:]++(n[rcm]?\s*=|n\s+\d|format\s*=|(\w+ +)?labels\b|diagonal\b)",
        ("dl",),
    ),
    "gdf": (r"(#.*+\n\s*+)*+(node|edge)def\s*>", ("gdf",)),
    "dot": (
        r'((//|#).*+\s*+|/\*(?s:.*?)\*/\s*+)*+(strict\s+)?(di)?graph(\s*"[^"]*"|\s+[\w.]+)?\s*\{(?!\')',
        ("dot", "gv"),
    ),
    "dimacs": (r"(c\b.*+\n\s*+)*+p[ \t]+\w+[ \t]+\d+[ \t]+\d+[ \t]*\n", ("dimacs",)),
    # Any text may stand before *Vertices, so Pajek is tried after the others.
    "pajek": (
        r"(%.*+\n\s*+)*+\*network\b|(.*+\n)*?[ \t]*+\*vertices[ \t]+\d",
        ("paj",),
    ),
    "lgl": (None, ("lgl",)),
    "metis": (None, ("metis",)),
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
_HOLD_SEVERAL = ("gml", "graphml", "pajek", "dl", "mat", "npz")


def reads_archive(names: list[str]) -> bool:
    """Whether a zip archive with these members is itself a format."""
    return _archive_format(names) is not None


def reader_for(source: Source) -> Reader | None:
    """None for a table. What is known not to be readable is refused by name."""
    name = _binary_format(source) or _text_format(source)
    if name not in _HOLD_SEVERAL:
        source.refuse_member()
    return None if name is None else _reader_of(name)


def _reader_of(name: str) -> Reader:
    """Most files are tables, so these are loaded only when one is needed."""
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

    readers: dict[str, Reader] = {
        "dimacs": read_dimacs,
        "dl": read_ucinet,
        "dot": read_dot,
        "gdf": read_gdf,
        "gexf": read_gexf,
        "gml": read_gml,
        "graphml": read_graphml,
        "json": read_json,
        "lgl": lgl.read_lgl,
        "mat": read_mat,
        "metis": metis.read_metis,
        "mtx": read_matrix_market,
        "netzschleuder": netzschleuder.read_netzschleuder,
        "npy": numpy_files.read_npy,
        "npz": numpy_files.read_npz,
        "pajek": read_pajek,
    }
    return readers[name]


def _text_format(source: Source) -> str | None:
    if source.options.format is not None:
        return source.options.format if source.options.format in _TEXT else None
    top = source.utf8[:_LONGEST_PREAMBLE].decode(errors="ignore").lstrip()
    for name, (opening, _) in _TEXT.items():
        if opening and re.match(opening, top, re.I):
            return name
    for opening, kind in _REFUSED_TEXT.items():
        if re.match(opening, top, re.I):
            raise source.error(
                f"this is {kind}, not a network file that siree reads; save it as GraphML or an "
                "edge list"
            )
    for name, (_, suffixes) in _TEXT.items():
        if source.suffix in suffixes:
            return name
    if lgl.is_lgl(source):
        return "lgl"
    return "metis" if metis.is_metis(source) else None


def _binary_format(source: Source) -> str | None:
    if source.data.startswith(numpy_files.MAGIC):
        return "npy"
    if re.match(rb"MATLAB \d\.\d MAT-file", source.data) or (
        source.suffix == "mat" and b"\0\0\0" in source.data[:8] and source.data[:2] != b"\xff\xfe"
    ):
        return "mat"
    return _archive_format(zip_names(source.name, source.data))


def _archive_format(names: list[str]) -> str | None:
    if names and all(name.endswith(".npy") for name in names):
        return "npz"
    return "netzschleuder" if netzschleuder.holds_tables(names) else None

"""Recognises the formats that declare their own structure."""

import re
from collections.abc import Callable

from siree.files.formats import markup
from siree.files.formats.matrix_market import read_matrix_market
from siree.files.formats.pajek import read_pajek
from siree.files.listing import Listing
from siree.files.text.source import Source
from siree.network import Network

Reader = Callable[[Source], Listing]


def _listing(kind: str, read: Callable[[Source], Network]) -> Reader:
    def reader(source: Source) -> Listing:
        network = read(source)
        return Listing(kind=kind, labels=network.labels, links=network.pairs)

    return reader


READERS = {
    "mtx": _listing("Matrix Market", read_matrix_market),
    "pajek": _listing("Pajek", read_pajek),
    "gml": _listing("GML", markup.read_gml),
    "graphml": _listing("GraphML", markup.read_graphml),
    "gexf": _listing("GEXF", markup.read_gexf),
}
_OPENINGS = {
    "mtx": r"\A%%?\s*MatrixMarket",
    "pajek": r"\A(%.*\n\s*)*\*(vertices\s+\d|network\b)",
    "gml": r"\A(#.*\n\s*|\w+ +(\"[^\"]*\"|[\d.]+)\s+){0,20}graph\s*\[",
    "graphml": r"\A(?=<)(?s:.*)<graphml[\s>]",
    "gexf": r"\A(?=<)(?s:.*)<gexf[\s>]",
}
_SUFFIXES = {"mtx", "gml", "graphml", "gexf", "adjlist"}
_UNSUPPORTED = {
    "an HTML page": r"\A(?=<)(?s:.*)<(!doctype html|html|head|body)[\s>]",
    "an unknown kind of XML": r"\A<\?xml",
    "JSON": r"\A(\{\s*\"[^\"]*\"\s*:|\[\s*[\[{]\s*[\"\d])",
    "a Graphviz file": r"\A(strict\s+)?(di)?graph\s*\S*\s*\{",
    "a DIMACS file": r"\A(c\b.*\n\s*)*p \w+ \d+ \d+\s*\n",
    "a UCINET file": r"\Adl\s+n\s*=",
}


def recognise(source: Source) -> Reader | None:
    opening = source.opening
    for name, pattern in _OPENINGS.items():
        if re.search(pattern, opening, re.I):
            return READERS[name]
    for kind, pattern in _UNSUPPORTED.items():
        if re.search(pattern, opening, re.I):
            raise source.error(f"this is {kind}, not a network file that siree reads")
    return READERS.get(source.suffix)


def is_bundle(members: list[str], member: str | None) -> bool:
    return False

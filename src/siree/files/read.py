"""Reads a network file of any supported kind."""

import re
import warnings
from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path, PurePosixPath

from siree.files.formats import markup
from siree.files.formats.matrix_market import read_matrix_market
from siree.files.formats.pajek import read_pajek
from siree.files.options import Options
from siree.files.tables.adjacency_table import read_adjacency, read_neighbour_lists
from siree.files.tables.edge_list import read_edge_list
from siree.files.text.source import Source
from siree.files.text.unpack import unpack
from siree.network import Network, largest_component_of

_READERS: dict[str, Callable[[Source], Network]] = {
    "edgelist": read_edge_list,
    "adjacency": read_adjacency,
    "adjlist": read_neighbour_lists,
    "mtx": read_matrix_market,
    "pajek": read_pajek,
    "gml": markup.read_gml,
    "graphml": markup.read_graphml,
    "gexf": markup.read_gexf,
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


def read_network(
    path: str | PathLike[str],
    *,
    largest_component: bool = False,
    format: str | None = None,
    member: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    skip_rows: int = 0,
    comments: bool | None = None,
    bipartite: bool | None = None,
) -> Network:
    """Read a file as a simple undirected network with text labels, and warn of what was dropped.

    The options after `largest_component` are needed only when an error asks for one. They match
    the command's: --skip-rows 2 is `skip_rows=2`, and --no-header is `header=False`.
    """
    options = Options(
        format=format,
        member=member,
        encoding=encoding,
        delimiter=delimiter,
        header=header,
        columns=columns,
        skip_rows=skip_rows,
        comments=comments,
        bipartite=bipartite,
    )
    network = load(Path(path), options, largest_component=largest_component)
    if network.notes:
        warnings.warn(f"{path}: {'; '.join(network.notes)}", stacklevel=2)
    return network


def load(path: Path, options: Options, *, largest_component: bool = False) -> Network:
    inner_name, data = unpack(path, options.member, lambda names: False)
    name = str(path) if path.name.startswith(inner_name) else f"{path} ({inner_name})"
    source = Source(name, PurePosixPath(inner_name).suffix[1:].lower(), data, options)
    if not source.text or source.text.isspace():
        raise source.error("the file is empty")
    network = _READERS[options.format or _detect_format(source)](source)
    return largest_component_of(network) if largest_component else network


def _detect_format(source: Source) -> str:
    opening = source.opening
    for name, pattern in _OPENINGS.items():
        if re.search(pattern, opening, re.I):
            return name
    for kind, pattern in _UNSUPPORTED.items():
        if re.search(pattern, opening, re.I):
            raise source.error(f"this is {kind}, not a network file that siree reads")
    return source.suffix if source.suffix in _SUFFIXES else "edgelist"

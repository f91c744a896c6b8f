"""Reads a network from a file of any supported kind, or from an object in memory."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from siree.core.errors import InputError, warn
from siree.core.network import Network, largest_component_of
from siree.files import convert
from siree.files.build import build
from siree.files.formats import registry
from siree.files.listing import Listing
from siree.files.options import Options
from siree.files.tables import frames
from siree.files.tables.cells import excel, parquet
from siree.files.tables.read import read_table
from siree.files.text.contents import Source, suffix_of
from siree.files.text.unpack import unpack, zip_names


def read_network(
    path: Any,
    *,
    largest_component: bool = False,
    directed: bool = False,
    weights: str | None = None,
    weight_column: str | int | None = None,
    format: str | None = None,
    member: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    skip_rows: int = 0,
    comments: bool | None = None,
    bipartite: bool | None = None,
    missing: str | None = None,
) -> Network:
    """Read a file, a data frame, a graph, a matrix or a list of pairs as a simple network.

    Direction and weights are used only if asked for: `weights` is "probability", "contacts" or
    "cascade". A file's labels are text, and an object's keep their types. The network's `notes`
    say what was read. Each doubt is a `SireeWarning`, and dropped edges are a `UserWarning`.

    The options from `weight_column` on are needed only when a message asks for one. They match
    the command's: --skip-rows 2 is `skip_rows=2`, and --no-header is `header=False`.
    """
    options = Options(
        directed=directed,
        weights=weights,
        weight_column=weight_column,
        format=format,
        member=member,
        encoding=encoding,
        delimiter=delimiter,
        header=header,
        columns=columns,
        skip_rows=skip_rows,
        comments=comments,
        bipartite=bipartite,
        missing=missing,
    )
    if isinstance(path, Network):
        return load(path, options, largest_component=largest_component)
    name, listing, network = _read(path, options)
    for doubt in network.doubts:
        warn(f"{name}: {doubt}")
    if dropped := _dropped(path, listing, options, network):
        warn(f"{name}: dropped {dropped}", UserWarning)
    return largest_component_of(network) if largest_component else network


def load(given: Any, options: Options, *, largest_component: bool = False) -> Network:
    """As `read_network`, but the network's notes and doubts are left for the caller to show."""
    if isinstance(given, Network):
        _require_as_read(given, options)
        network = given
    else:
        *_, network = _read(given, options)
    return largest_component_of(network) if largest_component else network


def _read(given: Any, options: Options) -> tuple[str, Listing, Network]:
    given = list(given) if isinstance(given, Iterator) else given
    name, listing = list_links(given, options)
    network = build(listing, options, name)
    return name, listing, network if is_path(given) else replace(network, original=given)


def list_links(given: Any, options: Options) -> tuple[str, Listing]:
    """What messages call a path or an object, and what it lists."""
    if not (is_path(given) or frames.is_frame(given)):
        return convert.NAME, convert.listing_of(given, options)
    source, frame = open_source(given, options)
    if frame is not None:
        listing = frames.read_frame(source, frame, as_text=is_path(given))
    elif source.unit == "row":  # a sheet
        listing = read_table(source)
    else:
        listing = _read_file(source)
    notes, doubts = [*source.notes, *listing.notes], [*source.doubts, *listing.doubts]
    return source.name, replace(listing, notes=notes, doubts=doubts)


def is_path(given: Any) -> bool:
    return isinstance(given, str | PathLike)


def open_source(given: Any, options: Options) -> tuple[Source, Any]:
    """The unpacked file. A data frame or a Parquet file has no text, and comes with its frame."""
    if not is_path(given):
        return Source("the table", "", b"", options, unit="row"), frames.as_frame(given)

    def is_whole(members: list[str]) -> bool:
        return excel.is_workbook(members) or registry.reads_archive(members)

    path = Path(given)
    inner_name, data = unpack(path, options.member, is_whole)
    name = str(path) if path.name.startswith(inner_name) else f"{path} ({inner_name})"
    source = Source(name, suffix_of(inner_name), data, options)
    if parquet.is_parquet(data):
        return replace(source, data=b"", unit="row"), parquet.parquet_frame(source)
    if excel.is_workbook(zip_names(name, data)):
        return excel.sheet_as_text(source), None
    return source, None


def _read_file(source: Source) -> Listing:
    if not source.data or source.data.isspace():
        raise source.error("the file is empty")
    return (registry.reader_for(source) or read_table)(source)


def _require_as_read(network: Network, options: Options) -> None:
    if options.directed > network.directed or options.weights not in (None, network.weighting):
        raise InputError("a network keeps the direction and weights it was read with; read it anew")


def _dropped(given: Any, listing: Listing, options: Options, network: Network) -> str:
    """Repeats are what a contact list is made of, and a table's notes tell of its other columns."""
    counts = [
        note.removeprefix("dropped ") for note in network.notes if re.match(r"dropped \d", note)
    ]
    dropped = [] if listing.kind.startswith("a contact list") else counts
    unused = {}
    if not (is_path(given) or frames.is_frame(given)):
        unused = {
            "weights": "weights=..." * (listing.weight is not None and not options.weights),
            "direction": "directed=True" * (listing.one_way is True and not options.directed),
        }
    ways = " and ".join(filter(None, unused.values()))
    dropped += [name for name, way in unused.items() if way]
    return ", ".join(dropped) + f"; read_network can use them, with {ways}" * bool(ways)

"""Reads a network from a file of any supported kind, or from an object in memory."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from siree.core.errors import InputError, warn
from siree.core.network import Network
from siree.core.subnetworks import largest_component_of
from siree.core.times import GivenDuration
from siree.files import convert
from siree.files.build import build
from siree.files.formats import registry
from siree.files.listing import Listing
from siree.files.notes import Dropped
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
    split: str | None = None,
    timed: bool = False,
    time_column: str | int | None = None,
    time_unit: str | None = None,
    date_order: str | None = None,
    time_step: GivenDuration | None = None,
    end_column: str | int | None = None,
    duration_column: str | int | None = None,
    place_column: str | int | None = None,
) -> Network:
    """Read a file, a data frame, a graph, a matrix or a list of pairs as a simple network.

    Direction, weights and times are used only if asked for. The options from `weight_column` on
    are mostly needed only when a message asks for one. They match the command's: --skip-rows 2 is
    `skip_rows=2`, and --no-header is `header=False`. A column is given by its name, or by its
    number counted from 1. "house+member" joins columns into one id, and "date+time" into one time.

    Parameters
    ----------
    path : path or object
        A file, which may be compressed; a NetworkX or igraph graph; a pandas, Polars or Arrow
        table; a NumPy or SciPy matrix; or a list of pairs. A file's labels are text, and an
        object's keep their types.
    largest_component : bool
        Keep only the largest connected component, ignoring direction.
    directed : bool
        Let each edge transmit only from its source to its target.
    weights : {"probability", "contacts", "cascade"}, optional
        What a weight means: the edge's own transmission probability, or its number of contacts.
        "cascade" gives each edge 1 / the in-degree of its target.
    weight_column : str or int, optional
        The column or attribute that holds the weights, or "none".
    format : str, optional
        The format, such as "edgelist", "adjacency" or "graphml".
    member : str, optional
        Which file of an archive, sheet of a workbook or network of a file to read.
    encoding : str, optional
        The encoding of the text.
    delimiter : str, optional
        The character between cells.
    header : bool, optional
        Whether the first row names the columns.
    columns : sequence of str or int, optional
        The column of the sources, and then one or several columns of targets.
    skip_rows : int
        How many lines to skip at the top.
    comments : bool, optional
        Whether lines that start with # or % are comments.
    bipartite : bool, optional
        Whether sources and targets are separate sets of nodes, even if they share labels.
    missing : str, optional
        The word that stands for a missing node or time, or "none".
    split : str, optional
        What separates several nodes in one cell, such as ";".
    timed : bool
        Keep the time of each contact, so that outbreaks follow them in order. Times are numbers,
        dates or durations, and the rows may be in any order.
    time_column : str or int, optional
        The column or attribute that holds the times.
    time_unit : {"ms", "s", "min", "h", "d", "w"}, optional
        The unit of times that are plain numbers.
    date_order : {"dmy", "mdy", "ymd"}, optional
        The order of day, month and year in dates such as 03/04/2021.
    time_step : float, str or timedelta, optional
        Let contacts last: each row is a contact at its start, and again after every such step until
        its end. The transmission is then the chance for one step.
    end_column, duration_column : str or int, optional
        With `time_step`, the column or attribute that holds each contact's end, or its length.
    place_column : str or int, optional
        With `time_step`, read each row as one person's stay in this column's place. Two people are
        in contact while their stays overlap. `columns` may name the person's column.

    Returns
    -------
    Network
        Its `notes` say what was read, dropped and assumed.

    Raises
    ------
    InputError
        If the input cannot be read, or could be read in several ways. The message names the cause,
        and the option that settles it.

    Warns
    -----
    SireeWarning
        For each doubt about how the input was read, and if self-loops or duplicates were dropped.

    Examples
    --------
    >>> import siree
    >>> siree.read_network([("ann", "bo"), ("bo", "cy")])
    <Network of 3 nodes and 2 edges>
    >>> visits = [("ann", "bo", "2024-03-01 09:00"), ("ann", "bo", "2024-03-02 17:30")]
    >>> siree.read_network(visits, timed=True)
    <Network of 2 nodes and 1 edge, with 2 timed contacts>
    """
    options = Options.among(locals())
    if isinstance(path, Network):
        return load(path, options, largest_component=largest_component)
    name, network, dropped = _read(path, options)
    for doubt in network.doubts:
        warn(f"{name}: {doubt}")
    if dropped:
        warn(f"{name}: dropped {dropped}")
    return largest_component_of(network) if largest_component else network


def load(given: Any, options: Options, *, largest_component: bool = False) -> Network:
    """As `read_network`, but the network's notes and doubts are left for the caller to show."""
    if isinstance(given, Network):
        _require_as_read(given, options)
        network = given
    else:
        _, network, _ = _read(given, options)
    return largest_component_of(network) if largest_component else network


def _read(given: Any, options: Options) -> tuple[str, Network, str]:
    """What messages call it, its network, and what was dropped from it."""
    given = list(given) if isinstance(given, Iterator) else given
    source, held = open_source(given, options)
    listing = list_source(source, held, is_file=is_path(given))
    network, dropped = build(source, listing)
    if not is_path(given):
        network = replace(network, original=given)
    return source.name, network, _describe_dropped(given, listing, options, dropped)


def list_source(source: Source, held: Any, *, is_file: bool) -> Listing:
    """What the result of `open_source` lists."""
    if frames.is_frame(held):
        return frames.read_frame(source, held, as_text=is_file)
    if not is_file:
        return convert.listing_of(source, held)
    if source.unit == "row":  # a sheet
        return read_table(source)
    if not source.data or source.data.isspace():
        raise source.error("the file is empty")
    return (registry.reader_for(source) or read_table)(source)


def is_path(given: Any) -> bool:
    return isinstance(given, str | PathLike)


def open_source(given: Any, options: Options, name: str = "") -> tuple[Source, Any]:
    """The unpacked file. An object or a Parquet file has no text, and comes with what it holds.

    `name` is what messages call an object.
    """
    if frames.is_frame(given):
        return Source(name or "the table", "", b"", options, unit="row"), frames.as_frame(given)
    if not is_path(given):
        return Source(name or "the graph", "", b"", options, unit="row"), given

    def is_whole(members: list[str]) -> bool:
        return excel.is_workbook(members) or registry.reads_archive(members)

    path = Path(given)
    inner_name, data, member = unpack(path, options.member, is_whole)
    name = str(path) if path.name.startswith(inner_name) else f"{path} ({inner_name})"
    source = Source(name, suffix_of(inner_name), data, replace(options, member=member))
    if parquet.is_parquet(data):
        return replace(source, data=b"", unit="row"), parquet.parquet_frame(source)
    if excel.is_workbook(zip_names(name, data)):
        return excel.sheet_as_text(source), None
    return source, None


def _require_as_read(network: Network, options: Options) -> None:
    other_weights = options.weights not in (None, network.weighting)
    if other_weights or (options.directed and not network.directed):
        raise InputError("a network keeps the direction and weights it was read with; read it anew")
    if options.timed and network.contacts is None:
        raise InputError("this network was read without its times; read it anew with timed=True")
    if options.time_step is not None:
        raise InputError("a network keeps the contacts it was read with; read it anew")


def _describe_dropped(given: Any, listing: Listing, options: Options, lost: Dropped) -> str:
    """Repeats are what a contact list is made of, and a table's notes tell of its other columns."""
    counts = str(lost._replace(duplicates=0) if listing.time else lost)
    unused = {}  # what an object has, and the argument that would use it
    if not (is_path(given) or frames.is_frame(given)):
        if listing.weight is not None and not options.weights:
            unused["weights"] = "weights=..."
        if listing.one_way is True and not options.directed:
            unused["direction"] = "directed=True"
    dropped = ", ".join(filter(None, [counts, *unused]))
    if unused:
        return f"{dropped}; read_network can use them, with {' and '.join(unused.values())}"
    return dropped

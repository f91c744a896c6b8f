"""Tables with a row for each edge or contact, or for each person and those whom they name."""

import re
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siree.core.errors import counted
from siree.core.pairs import Indices
from siree.files.listing import Listing, TimeColumns
from siree.files.tables.cells.joined import join_columns
from siree.files.tables.cells.table import SAMPLE, Block, Cells, Table
from siree.files.tables.cells.values import doubts_on_points, equal, factorize
from siree.files.tables.columns import labels as naming
from siree.files.tables.columns import weight as weighing
from siree.files.tables.columns.ends import Ends
from siree.files.tables.columns.fields import Field, Fields, LazyColumns, link_cells, node_cells
from siree.files.tables.columns.names import Role, are_opposite, name_two_modes
from siree.files.tables.columns.uses import ColumnUses
from siree.files.text.contents import BIPARTITE_NOTE

Mask = NDArray[np.bool_]

_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}  # in Gephi's Type column
# Parsing NetworkX's attributes is slow, and only a weight of 0 needs it when weights are not used.
_ZERO_ATTRIBUTE = re.compile(rb": ?(np\.\w+\()?(-?0[0.]*|False)[,})]")


class EdgeList(NamedTuple):
    listing: Listing
    block: Block  # the line and width of every row, whether or not it became a link


@dataclass(frozen=True)
class _Links:
    labels: naming.Labels
    ends: Indices  # with -1 for a missing node
    rows: Indices | slice  # the table's row for each link; a slice, to save memory, if they match

    def only(self, kept: Mask) -> "_Links":
        if kept.all():
            return self
        return _Links(self.labels, self.ends[kept], _among(self.rows, np.flatnonzero(kept)))


def read_edges(table: Table) -> EdgeList:
    options = table.source.options
    groups = [table.find_joined(wanted, "--columns") for wanted in options.columns or ()]
    table, given = join_columns(table, groups)
    uses = ColumnUses(table, given, [part for group in groups for part in group])
    columns, weight, time = uses.ends.columns, uses.weight, uses.time
    direction = _direction_field(uses.fields)
    times = time_fields(table, uses.fields, uses.time_columns) if uses.time_columns else []
    wanted = [weight if _needs_weights(table, weight) else None, *times]
    fields = [field for field in dict.fromkeys([*wanted, direction]) if field]
    block = table.read([*columns, *(field.column for field in fields)])
    cells = {field: field.pick(block.columns.pop()) for field in reversed(fields)}

    listed = list_links(table, uses.ends, block)
    present = (listed.ends[:, 0] >= 0) & (listed.ends[:, 1] >= 0)
    if uses.ends.owner is None and not present.all():
        note_gaps(table, block.lines[listed.rows], present)
    weights = {}
    if weight and weight in cells:
        column, values = uses.fields[weight], cells[weight][listed.rows]
        absent = weighing.absent_ties(table, weight, column, values, listed.ends, uses.pairs_repeat)
        if absent is not None:
            present &= ~absent
        if options.weights:
            weights[weight.name] = values if present.all() else values[present]
        weighing.question_decimal_points(table, weight)
    links = listed.only(present)
    weighing.question_all_pairs(table, uses.unexplained, columns, links.ends)
    _question_labels(table, uses.ends, links)

    described = (field for pair in uses.node_fields.values() for field in pair.values())
    about_nodes = [field for field in described if field not in (time, *times, weight)]
    kept = list(uses.fields)
    if options.timed or len(columns) > 2:  # elsewhere they are written back beside each edge
        kept = [field for field in kept if field not in about_nodes]
    read_links = partial(link_cells, table, kept, links.rows)
    of_nodes = {name: list(pair.values()) for name, pair in uses.node_fields.items()}
    read_nodes = partial(
        node_cells, table, uses.node_fields, len(links.labels), listed.ends, listed.rows
    )
    has_a_link_in_each_row = len(columns) == 2 and options.split in (None, "none")
    has_a_link_in_each_row &= all(len(group) == 1 for group in groups)
    used = (direction, weight if options.weight_column else None)
    listing = Listing(
        kind=_describe(table, uses, links),
        labels=links.labels,
        links=links.ends,
        one_way=_one_way(cells[direction][links.rows]) if direction else None,
        link_values=LazyColumns(table, {x.name: [x] for x in kept}, read_links, weights),
        node_values=LazyColumns(table, of_nodes, read_nodes) if of_nodes else {},
        about_nodes=[field.name for field in about_nodes],
        weight=weight.name if weight else None,
        time=time.name if time else None,
        time_columns=uses.time_columns,
        time_cells={field.name: cells[field][links.rows] for field in times},
        unused=unused_columns(table, {x: c for x, c in uses.beside_roles.items() if x not in used}),
        ends_option="" if given else table.option("--columns", *columns),
        lines=block.lines[links.rows],
        place=table.source.unit,
        end_columns=(columns[0], columns[1]) if has_a_link_in_each_row else None,
    )
    return EdgeList(listing, block)


def time_fields(table: Table, fields: Fields, columns: TimeColumns) -> list[Field]:
    """Those that `columns` names. Unless an option did too, their decimal points are questioned."""
    times = [field for field in fields if field.name in columns.names]
    for field in times:
        if field.column not in table.given_times:
            table.source.doubts.extend(doubts_on_points(table, field.column))
    return times


def unused_columns(table: Table, fields: Fields) -> list[str]:
    """Those of the `fields` that --timed should not pass over in silence."""
    return [
        field.name
        for field, column in fields.items()
        if len(column.counts) > (0 if column.is_named else 1)  # an unnamed constant says nothing
        and not (table.is_index(field.column) or column.role is Role.WEIGHT)
        and column.name.lower() != "rssi"  # a contact's strength, though it is no weight to use
    ]


def _needs_weights(table: Table, weight: Field | None) -> bool:
    if weight is None or weight.key is None or not table.source.data:
        return weight is not None
    return bool(table.source.options.weights or _ZERO_ATTRIBUTE.search(table.source.utf8))


def list_links(table: Table, ends: Ends, block: Block) -> _Links:
    source, options = table.source, table.source.options
    rows = _drop_repeated_headers(table, ends, block.columns)
    labels, links = naming.number_nodes(block.columns)
    if (targets := len(ends.columns) - 1) > 1:
        rows = _among(rows, np.arange(len(links)) // targets)
    if options.split not in (None, "none"):
        labels, links, origins = naming.split_cells(labels, links, str(options.split))
        rows = _among(rows, origins)
    missing = []
    plain = "" not in labels and naming.all_digits(labels)
    if not plain:
        labels, links = naming.merge_floats(source, labels, links)
        naming.note_lookalikes(source, [label for label in labels if label != ""])
    if ends.owner is not None and options.missing is None and not options.known_labels:
        owners, named = links.T if ends.owner == ends.columns[0] else links.T[::-1]
        of_pairs = are_opposite(*map(table.name, ends.columns[:2]))
        missing = naming.find_fillers(
            source, labels, owners, named, survey=targets > 1, of_pairs=of_pairs
        )
    elif options.missing is not None or not plain:
        missing = naming.find_missing(source, labels, links)
        if options.missing is None and "" in labels:
            _question_blanks(table, block.lines[rows], (links == labels.index("")).any(axis=1))
    gaps = np.isin(links, missing) if missing else None
    if options.bipartite:
        labels, links = naming.two_sides(labels, links)
        source.notes.append(BIPARTITE_NOTE)
    if gaps is not None:  # the other end of such a row is still a node
        real = np.ones(len(labels), bool)
        real[links[gaps]] = False
        labels = [label for label, is_real in zip(labels, real, strict=True) if is_real]
        links = np.where(real, np.cumsum(real) - 1, -1)[links]
    return _Links(labels, links, rows)


def _among(rows: Indices | slice, chosen: Indices) -> Indices:
    return chosen if isinstance(rows, slice) else rows[chosen]


def _drop_repeated_headers(table: Table, ends: Ends, columns: list[Cells]) -> Indices | slice:
    """Files that were joined repeat their header. Gives the rows that stay in `columns`."""
    names = [table.name(end) for end in ends.columns[:2]]
    # The sample has no copy of the whole header, so a row there with these ends is an edge.
    is_edge = tuple(names) in zip(*map(table.sampled, ends.columns[:2]), strict=True)
    if not all(names) or is_edge or all(map(str.isdigit, names)):
        return slice(None)
    headers = equal(columns[0], names[0]) & equal(columns[1], names[1])
    if not headers.any():
        return slice(None)
    columns[:] = [column[~headers] for column in columns]
    return np.flatnonzero(~headers)


def _question_blanks(table: Table, lines: Indices, blank: Mask) -> None:
    source = table.source
    cut_off = blank[-1] and source.data and not source.utf8.endswith(b"\n")
    if table.header is None or cut_off or 2 * blank.sum() > len(blank):
        raise source.error(
            "expected two nodes; if the file is whole, see --delimiter, --skip-rows and --format "
            "(adjlist, sif or adjacency), or skip such rows with --missing ''",
            int(lines[-1 if table.header and cut_off else blank.argmax()]),
        )
    if source.options.known_labels:  # they take no options, and `note_gaps` warns of them
        return
    source.doubts.append(
        f"skipped {counted(int(blank.sum()), 'row')} with a blank for a node, from {source.unit} "
        f"{lines[blank.argmax()]} on; --missing '' confirms it"
    )


def note_gaps(table: Table, lines: Indices, present: Mask) -> None:
    said = table.source.doubts if table.source.options.known_labels else table.source.notes
    said.append(
        f"skipped {counted(int((~present).sum()), 'row')} with a missing node, from "
        f"{table.source.unit} {lines[present.argmin()]} on"
    )


def _question_labels(table: Table, ends: Ends, links: _Links) -> None:
    source, labels = table.source, links.labels
    naming.doubt_rounded_ids(source, labels)
    if source.options.split is None and not source.options.known_labels:
        naming.doubt_lists(source, labels)
    if source.options.columns or ends.owner is not None:
        return
    # A first row that may be a header is questioned as such.
    naming.doubt_stray_words(source, labels, links.ends if table.header else links.ends[1:])
    first, second = map(table.name, ends.columns)
    if source.options.bipartite is None and name_two_modes(first, second):
        shared = np.intersect1d(links.ends[:SAMPLE, 0], links.ends[:, 1])
        if len(shared) and str(label := labels[shared[0]]).isdigit():
            source.doubts.append(
                f"took {label} for one node in both {first!r} and {second!r}; --bipartite "
                "keeps the two columns' ids apart, and --no-bipartite confirms it"
            )


def _direction_field(fields: Fields) -> Field | None:
    for field, column in fields.items():
        if field.name.lower() == "type" and field.key is None:
            words = {cell.lower() for cell in column.cells} - {""}
            return field if words and words <= _DIRECTIONS.keys() else None
    return None


def _one_way(cells: Cells) -> Mask:
    codes, words = factorize(cells)
    return np.array([_DIRECTIONS.get(str(word).lower(), True) for word in words], bool)[codes]


def _describe(table: Table, uses: ColumnUses, links: _Links) -> str:
    first, *targets = map(table.title, uses.ends.columns)
    if len(targets) > 1:
        kind = f"lists of neighbours from columns {first} and {targets[0]} to {targets[-1]}"
    else:
        kind = "a contact list" if uses.time and uses.pairs_repeat else "an edge list"
        kind += f" from columns {first} and {targets[0]}"
    if not len(links.ends):
        return kind
    example = links.ends[(links.ends[:SAMPLE, 0] != links.ends[:SAMPLE, 1]).argmax()]
    source, target = (" ".join(str(links.labels[end]).split())[:30] for end in example)
    return f"{kind} ({source} {'->' if table.source.options.directed else '--'} {target})"

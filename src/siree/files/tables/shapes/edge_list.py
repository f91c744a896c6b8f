"""Tables with a row for each edge, or for each contact."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from siree.core.network import Indices, counted
from siree.files.listing import Listing
from siree.files.tables.cells.table import SAMPLE, Block, Cells, Table
from siree.files.tables.cells.values import equal, factorize
from siree.files.tables.columns import labels as nodes
from siree.files.tables.columns.ends import find_ends
from siree.files.tables.columns.fields import Extras, Field, fields_of
from siree.files.tables.columns.names import name_two_modes
from siree.files.tables.columns.profile import profiles_of
from siree.files.tables.columns.scales import Ends
from siree.files.tables.columns.weight import Quantities
from siree.files.text.contents import BIPARTITE_NOTE

Mask = NDArray[np.bool_]

_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}  # in Gephi's Type column
# Parsing NetworkX's attributes is slow, and only a weight of 0 needs it when weights are not used.
_ZERO_ATTRIBUTE = re.compile(rb": ?(np\.\w+\()?(-?0[0.]*|False)[,})]")


@dataclass(frozen=True)
class EdgeList:
    listing: Listing
    block: Block  # the line and width of every row, whether or not it became a link


def read_edges(table: Table) -> EdgeList:
    source, profiles = table.source, profiles_of(table)
    ends = find_ends(table, profiles)
    quantities = Quantities(table, fields_of(table, profiles, ends), ends)
    weight = quantities.find_weight()
    direction = _direction_field(table, quantities.fields)
    wanted = [field for field in (weight, direction) if field and _is_needed(table, field)]
    block = table.body.read([*ends, *(field.column for field in wanted)])
    cells = {field: field.pick(block.columns.pop()) for field in reversed(wanted)}

    kept = _below_headers(table, ends, block.columns)
    labels, links, present = _nodes(table, block, kept)
    weights = cells.get(weight) if weight else None
    if weight and weights is not None:
        absent = quantities.absent_ties(weight, _only(weights, kept), links)
        present = present if absent is None else present & ~absent
    kept[kept.copy()] = present
    links = _only(links, present)
    quantities.question_census(links)
    if weight:
        quantities.question_points(weight)
    if not source.options.columns:
        _question_labels(table, ends, labels, links)
    listing = Listing(
        kind=_describe(table, ends, quantities, labels, links),
        labels=labels,
        links=links,
        one_way=_one_way(cells[direction][kept]) if direction else None,
        link_values=Extras(
            table,
            quantities.fields,
            slice(None) if kept.all() else kept,
            weight,
            weights if source.options.weights else None,
        ),
        weight=weight.name if weight else None,
        time=quantities.time.name if quantities.time else None,
        lines=_only(block.lines, kept),
        place=source.unit,
        end_columns=ends,
    )
    return EdgeList(listing, block)


def _only(values: NDArray[np.generic], kept: Mask) -> Cells:
    return values if kept.all() else values[kept]


def _is_needed(table: Table, field: Field) -> bool:
    source = table.source
    plain = field.key is None or not source.data
    return plain or bool(source.options.weights or _ZERO_ATTRIBUTE.search(source.utf8))


def _below_headers(table: Table, ends: Ends, columns: list[Cells]) -> Mask:
    """Files that were joined repeat their header. Those rows are taken out of `columns`."""
    kept = np.ones(len(columns[0]), bool)
    names = [table.name(end) for end in ends]
    # The sample has no copy of the whole header, so a row there with these ends is an edge.
    is_edge = tuple(names) in zip(*map(table.sampled, ends), strict=True)
    if all(names) and not (is_edge or all(map(str.isdigit, names))):
        kept = ~(equal(columns[0], names[0]) & equal(columns[1], names[1]))
        columns[:] = [_only(column, kept) for column in columns]
    return kept


def _nodes(table: Table, block: Block, rows: Mask) -> tuple[nodes.Labels, Indices, Mask]:
    """The labels, the link of each of the `rows`, and which links have both their ends."""
    source = table.source
    labels, links = nodes.number_nodes(block.columns)
    missing = []
    if source.options.missing is not None or "" in labels or not nodes.all_digits(labels):
        labels, links = nodes.merge_floats(source, labels, links)
        missing = nodes.find_missing(source, labels, links)
        nodes.note_lookalikes(source, [label for label in labels if label != ""])
    gaps = np.isin(links, missing) if missing else None
    present = np.ones(len(links), bool) if gaps is None else ~(gaps[:, 0] | gaps[:, 1])
    if gaps is not None:
        blank = np.zeros(len(links), bool)
        if "" in labels:
            blank[np.nonzero(links == labels.index(""))[0]] = True
        _report_gaps(table, block.lines[rows], present, blank)
    if source.options.bipartite:
        labels, links = nodes.two_sides(labels, links)
        source.notes.append(BIPARTITE_NOTE)
    if gaps is not None:  # the other end of such a row is still a node
        real = np.ones(len(labels), bool)
        real[links[gaps]] = False
        labels = [label for label, is_real in zip(labels, real, strict=True) if is_real]
        links = np.maximum(np.cumsum(real) - 1, 0)[links]
    return labels, links, present


def _question_labels(table: Table, ends: Ends, labels: nodes.Labels, links: Indices) -> None:
    source, names = table.source, [table.name(end) for end in ends]
    nodes.doubt_lists(source, labels)
    # A first row that may be a header is questioned as such.
    nodes.doubt_stray_words(source, labels, links if table.header else links[1:])
    if source.options.bipartite is None and name_two_modes(*names):
        shared = np.intersect1d(links[:SAMPLE, 0], links[:, 1])
        if len(shared) and str(label := labels[shared[0]]).isdigit():
            source.doubts.append(
                f"took {label} for one node in both {names[0]!r} and {names[1]!r}; --bipartite "
                "keeps the two columns' ids apart, and --no-bipartite confirms it"
            )


def _report_gaps(table: Table, lines: Indices, present: Mask, blank: Mask) -> None:
    source = table.source
    first = int(lines[present.argmin()])
    skipped = f"skipped {counted(int((~present).sum()), 'row')} with a missing node"
    if source.options.missing is not None or not blank.any():
        source.notes.append(f"{skipped}, from {source.unit} {first} on")
        return
    cut_off = blank[-1] and source.data and not source.utf8.endswith(b"\n")
    if table.header is None or cut_off or 2 * blank.sum() > len(blank):
        raise source.error(
            "expected two nodes; if the file is whole, see --delimiter, --skip-rows and --format "
            "(adjlist, sif or adjacency), or skip such rows with --missing ''",
            int(lines[-1 if table.header and cut_off else blank.argmax()]),
        )
    source.doubts.append(f"{skipped}, from {source.unit} {first} on; --missing '' confirms it")


def _direction_field(table: Table, fields: list[Field]) -> Field | None:
    for field in fields:
        if field.name.lower() == "type" and field.key is None:
            words = {cell.lower() for cell in table.sampled(field.column)} - {""}
            return field if words and words <= _DIRECTIONS.keys() else None
    return None


def _one_way(cells: Cells) -> Mask:
    codes, words = factorize(cells)
    return np.array([_DIRECTIONS.get(str(word).lower(), True) for word in words], bool)[codes]


def _describe(
    table: Table, ends: Ends, quantities: Quantities, labels: nodes.Labels, links: Indices
) -> str:
    kind = "a contact list" if quantities.time and quantities.pairs_repeat else "an edge list"
    kind += f" from columns {table.title(ends[0])} and {table.title(ends[1])}"
    if not len(links):
        return kind
    sample = links[(links[:SAMPLE, 0] != links[:SAMPLE, 1]).argmax()]
    first, second = (" ".join(str(labels[end]).split())[:30] for end in sample)
    return f"{kind} ({first} {'->' if table.source.options.directed else '--'} {second})"

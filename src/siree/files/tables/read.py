"""Decides which shape a table of text has, and reads it as that."""

from dataclasses import replace

from siree.files.listing import Listing
from siree.files.tables.cells.comments import edges_in_comments, rows_in_comments
from siree.files.tables.cells.table import usual_width
from siree.files.tables.cells.text import Delimited, refuse_cells_beyond_header
from siree.files.tables.columns.header import find_table
from siree.files.tables.columns.names import is_usual_pair
from siree.files.tables.shapes import doubts, neighbours, reshape
from siree.files.tables.shapes.collections import as_declared, declared_in
from siree.files.tables.shapes.edge_list import read_edges
from siree.files.tables.shapes.stays import read_stays
from siree.files.tables.shapes.text_matrix import read_matrix
from siree.files.text.contents import Source
from siree.files.writing.escape import OUR_HEADER, unguard


def read_table(source: Source) -> Listing:
    options, text = source.options, reshape.without_total(Delimited(source))
    unsettled = options.leave_shape_open
    if options.skip_rows and not text.head:
        raise source.error(f"--skip-rows {options.skip_rows} leaves no rows to read")
    if options.format == "adjacency" and (matrix := read_matrix(text)):
        return matrix
    if options.format == "sif" or (unsettled and neighbours.is_sif(text)):
        return neighbours.read_sif(text)
    if (unsettled or options.format == "adjlist") and neighbours.is_multiline(text):
        return neighbours.read_multiline(text)
    as_lists = options.format == "adjlist" or (unsettled and neighbours.declares_lists(text))
    if as_lists and not options.columns:
        return neighbours.read_neighbour_lists(text)
    if unsettled and not _declares_edges(text):
        rows = [row for _, row in text.head]
        if text.is_short and (sideways := reshape.turned_upright(source, rows)):
            return read_edges(sideways).listing
        if matrix := read_matrix(text):
            return matrix
    return _read_rows(text, unsettled)


def _declares_edges(text: Delimited) -> bool:
    """KONECT's comments do, and so does a last one such as "# source target weight"."""
    heading = "".join(text.preamble[-1:]).replace(",", " ").split()[1:]
    return is_usual_pair(heading) or bool(declared_in(text.source, "".join(text.preamble)).konect)


def _read_rows(text: Delimited, unsettled: bool) -> Listing:
    source = text.source
    said = len(source.notes), len(source.doubts)
    declared = declared_in(source, "".join(text.preamble))
    if unsettled:
        doubts.refuse_misshapen(text)
    table, start, has_header = find_table(text)
    options = declared.settle(source.options, usual_width(table.sample))
    table = replace(table, source=source.with_options(options))
    if unsettled and not declared.konect:
        doubts.refuse_second_table(text, start)
        doubts.refuse_neighbour_lists(table)
        split_apart = reshape.with_cytoscape_names_split(table)
        if reshaped := split_apart or reshape.with_names_joined(text, table, start):
            return read_edges(reshaped).listing

    edges = read_edges(table) if options.place_column is None else read_stays(table)
    listing = edges.listing
    missed = text.as_data
    if options.known_labels:
        missed |= rows_in_comments(text, table, listing.end_columns or (0, 1))
    elif not (text.as_data or declared.konect):
        missed = edges_in_comments(text, table, start, has_header, listing.labels)
    if missed != text.as_data:
        del source.notes[said[0] :], source.doubts[said[1] :]
        return _read_rows(Delimited(source, missed), unsettled)
    # The 200 of a weight or a price 1,200 would be lost.
    ragged = unsettled and options.weights and usual_width(table.sample) == len(table.header or ())
    if has_header and (options.known_labels or (ragged and listing.weight)):
        refuse_cells_beyond_header(table, edges.block)
    if not table.sample:
        raise source.error("the file holds no edges")
    if unsettled:
        doubts.refuse_ragged(text, table, edges.block, listing)
    if source.options.header is None and not has_header:
        doubts.question_first_row(source, text.head[start], listing)
    if OUR_HEADER.match(source.opening):
        listing = replace(listing, labels=[unguard(str(label)) for label in listing.labels])
    return as_declared(table.source, declared, listing, len(edges.block.lines))

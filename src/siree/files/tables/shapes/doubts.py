"""Stops tables that only look like edge lists, with the option that settles each doubt."""

import re
from itertools import islice

import numpy as np

from siree.files import limits
from siree.files.listing import Listing
from siree.files.tables.cells.split import ATTRIBUTES
from siree.files.tables.cells.table import SAMPLE, Block, Row, Table, usual_width
from siree.files.tables.cells.text import Delimited
from siree.files.tables.cells.values import MISSING, STAND_INS
from siree.files.tables.columns.names import is_usual_pair
from siree.files.tables.columns.profile import Kind, Profile, format_of
from siree.files.text.contents import INTEGER, NUMBER, Source, excerpt

_GAPS = MISSING | STAND_INS
_WIDEST_EDGE = 12  # cells, in a row that is alone
_ENOUGH_EDGES = 8  # for a first row to stand out from the rest


def refuse_misshapen(text: Delimited) -> None:
    """A single column or a single long row is no table of edges, so the rest need not be read."""
    source, head = text.source, text.head
    if len(head) == SAMPLE and all(len(row) == 1 for _, row in head):
        raise source.error("expected two nodes in a row; see --delimiter", head[0][0])
    for line, row in head:
        if len(row) > _WIDEST_EDGE and (len(head) == 1 or len(row) > limits.MAX_COLUMNS):
            raise source.error(
                f"a row of {len(row):,} cells is no edge; put each edge on a line of its own, "
                "or see --delimiter, --format and --columns",
                line,
            )


def refuse_ragged(text: Delimited, table: Table, block: Block, listing: Listing) -> None:
    """Rows of unequal width may be lists of neighbours, or labels split at their own spaces."""
    source, width = table.source, usual_width(table.sample)
    odd = block.lines[block.widths != width][:SAMPLE].tolist()
    if not odd:
        return
    cut_short = len(odd) == 1 and block.widths[-1] < width and not source.utf8.endswith(b"\n")
    if cut_short and len(block.lines) > 2:
        raise source.error("the last row is cut short; --columns reads it as it is", odd[0])
    named = max(len(table.header or ()), max(listing.end_columns or (0, 1)) + 1)
    if block.widths.max() <= named:
        return
    labels, wanted = set(listing.labels), {*odd, *block.lines[:SAMPLE].tolist()}
    for line, row in islice((row for row in text.rows() if row[0] in wanted), len(wanted)):
        numbered = INTEGER.fullmatch(row[0])
        for cell in (cell for cell in row[named:] if cell and not ATTRIBUTES.match(cell)):
            if cell in labels or not NUMBER.fullmatch(cell) or (numbered and cell.isdigit()):
                raise source.error(
                    "rows differ in their number of columns; use --format adjlist for lists of "
                    "neighbours, --format sif for a node, a relation and its targets, --columns "
                    "1,2 to ignore the rest, --skip-rows for a title, or quote labels that hold "
                    "the delimiter",
                    line,
                )


def question_first_row(source: Source, first: Row, listing: Listing) -> None:
    """With no header recognised, the first row may still be one, or may give the network's size."""
    (line, row), labels, links = first, listing.labels, listing.links
    if len(links) < 3 or listing.lines is None or listing.lines[0] != line:
        return
    if all(labels[node] in source.options.known_labels for node in links[0]):
        return
    degree = np.bincount(links.ravel())
    shapes = {_shape(str(label)) for label in labels[2:1000]}
    unlike = [node for node in set(links[0]) if _shape(str(labels[node])) not in shapes]
    stray_word = shapes == {"0"} and any(degree[node] == 1 for node in unlike)
    stray_pair = len(unlike) == 2 and (degree[links[0]] == 1).all()
    sizes = row == [str(np.count_nonzero(np.bincount(links[1:].ravel()))), str(len(links) - 1)]
    alone = stray_pair and (degree[links] == 1).all(axis=1).sum() == 1
    shown = excerpt(" ".join(row))
    if len(links) >= _ENOUGH_EDGES and (stray_word or sizes or alone):
        raise source.error(
            f"{shown} could be a header or an edge; use --header or --no-header", line
        )
    formats = [{format_of(str(label)) for label in some} for some in (labels[:2], labels[2:1000])]
    if stray_word or (len(links) > 3 and (alone or (stray_pair and set.isdisjoint(*formats)))):
        source.doubts.append(f"read {shown} as an edge; --no-header confirms it, --header skips it")
    elif stray_pair or sizes:
        source.notes.append(f"read {shown} as an edge; --header skips it")


def refuse_neighbour_lists(table: Table) -> None:
    """Rows of one width with no header may each list a node and its nearest neighbours."""
    rows = table.sample
    if table.header or len(rows) < 3 or table.width < 3:
        return
    owners, named = Profile(table.sampled(0)), Profile([x for row in rows for x in row[1:]])
    if owners.variety < 1 or owners.kind is not named.kind:
        return
    share = len(named.counts.keys() & owners.counts.keys()) / max(len(named.counts), 3)
    if table.width == 3:
        listed = {(row[0], cell) for row in rows for cell in row[1:]}
        found = (owners.kind is Kind.TEXT and share == 1) or listed == {(b, a) for a, b in listed}
    else:  # weights and sorted sources repeat themselves more than neighbours do
        columns = [Profile(table.sampled(k)) for k in range(1, min(table.width, _WIDEST_EDGE))]
        varied = all(3 * len(column.counts) >= column.counts.total() for column in columns)
        filled = [[cell for cell in row if cell not in _GAPS] for row in rows]
        unrepeated = sum(len(set(row)) == len(row) for row in filled) >= 0.9 * len(rows)
        alike = not table.whole and {column.kind for column in columns} == {owners.kind}
        found = varied and unrepeated and (share >= 0.8 or alike)
    if found:
        raise table.source.error(
            "this looks like lists of neighbours; say so with --format adjlist, or give "
            "--format edgelist"
        )


def refuse_second_table(text: Delimited, start: int) -> None:
    """A table of nodes may stand above that of the edges, as in the Trivial Graph Format."""
    source, owners = text.source, set[str]()
    for line, row in text.head[start:]:
        if row[0] in owners or len(owners) == SAMPLE:
            break
        if len(owners) > 1 and is_usual_pair(row) and not is_usual_pair(text.head[start - 1][1]):
            raise source.error(f"a second table starts here; --skip-rows {line - 1} reads it", line)
        owners.add(row[0])
    if source.suffix == "tgf" and not source.options.skip_rows:
        above = source.utf8[: source.utf8.find(b"\n#") + 1].count(b"\n")
        raise source.error(
            f"this is the Trivial Graph Format; --skip-rows {above + 1} reads its edges, or save "
            "it as GraphML"
        )


def _shape(label: str) -> str:
    return re.sub(r"[-+]?\d+", "0", label)

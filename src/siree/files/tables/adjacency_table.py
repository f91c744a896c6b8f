"""Tables with a row for each node: adjacency matrices, and lists of neighbours."""

from siree.convert import from_sparse
from siree.files.tables import table
from siree.files.text.source import NUMBER, Source, excerpt, numbered
from siree.network import Network, simple_network


def read_adjacency(source: Source) -> Network:
    """A square table of numbers, with labels along the top, down the side, both or neither."""
    from scipy import sparse

    rows = list(table.rows(source, table.find_delimiter(source)))
    while len(rows) > 1 and sum(map(bool, rows[0][1])) < 2:
        source.notes.append(f"skipped the title {excerpt(' '.join(rows.pop(0)[1]))}")
    if not rows:
        raise source.error("the file holds no matrix")
    if len(rows) == len(rows[0][1]) - 1 and not any(row[-1] for _, row in rows):
        rows = [(line, row[:-1]) for line, row in rows]  # each ends with a delimiter
    top, width = rows[0][1], len(rows[-1][1])
    both = len(rows) == width and (len(top) < width or not NUMBER.fullmatch(top[0]))
    has_top, has_side = both or len(rows) == width + 1, both or len(rows) == width - 1
    body, nodes = rows[has_top:], width - has_side
    if len(body) != nodes:
        raise source.error(f"not a square matrix: {len(rows)} rows of {width} columns")
    side = [row[0] for _, row in body]
    labels = top[-nodes:] if has_top else side if has_side else numbered(nodes)
    if len(set(labels)) != nodes or (both and side != labels):
        raise source.error("the rows and columns need the same distinct labels, in the same order")

    matrix = sparse.lil_array((nodes, nodes))
    for i, (line, row) in enumerate(body):
        if len(row) != width:
            raise source.error(f"expected {width} columns, found {len(row)}", line)
        for j, cell in enumerate(row[has_side:]):
            if cell not in ("", "0"):
                if not NUMBER.fullmatch(cell):
                    raise source.error(f"expected a number, found {excerpt(cell)}", line)
                matrix[i, j] = float(cell.replace(",", "."))
    return from_sparse(matrix, labels, [*source.notes, "read as an adjacency matrix"])


def read_neighbour_lists(source: Source) -> Network:
    """Each row is a node, then its neighbours."""
    position: dict[str, int] = {}
    links = []
    rows = list(table.rows(source, table.find_delimiter(source)))
    for _, row in rows[bool(source.options.header) :]:
        node, *others = (position.setdefault(cell, len(position)) for cell in row if cell)
        links += [(node, other) for other in others]
    if not position:
        raise source.error("the file holds no nodes")
    return simple_network(list(position), links, notes=source.notes)

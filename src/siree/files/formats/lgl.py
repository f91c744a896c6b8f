"""The Large Graph Layout format: `# name`, then a line for each neighbour, with any weight."""

from siree.files.formats.records import Records, plain_value
from siree.files.listing import Listing
from siree.files.text.source import NUMBER, Source, excerpt


def is_lgl(source: Source) -> bool:
    """As against an edge list with one-word comments."""
    if not source.opening.startswith("# "):
        return False
    heads, neighbours, weighted = [], set(), False
    for first, *rest in filter(None, map(str.split, source.opening.split("\n")[:-1])):
        if first == "#" and len(rest) == 1:
            heads.append(rest[0])
        elif (
            not heads or first == heads[-1] or len(rest) > 1 or not all(map(NUMBER.fullmatch, rest))
        ):
            return False
        else:
            neighbours.add(first)
            weighted |= bool(rest)
    return len(heads) > 1 and not neighbours.isdisjoint(heads) and (not weighted or len(heads) > 2)


def read_lgl(source: Source) -> Listing:
    records, head = Records(source), None
    for line, text in source.lines():
        is_head = text.lstrip().startswith("#")
        cells = text.lstrip()[is_head:].split()
        if is_head and len(cells) == 1:
            head = cells[0]
        elif is_head or head is None or len(cells) > 2:
            problem = f"expected LGL's '# name' or 'name weight', found {excerpt(text)}"
            raise source.error(problem, line)
        else:
            values = {"weight": plain_value(cells[1])} if cells[1:] else {}
            records.add_link((head, cells[0]), values, line, one_way=None)
        records.nodes.setdefault(cells[0], {})
    return records.listing("LGL")

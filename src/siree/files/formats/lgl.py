"""The Large Graph Layout format: `# name`, then a line for each neighbour, with any weight."""

from siree.files.formats.records import Records, plain_value
from siree.files.listing import Listing
from siree.files.text.contents import NUMBER, Source, excerpt


def is_lgl(source: Source) -> bool:
    """Tells LGL from an edge list with one-word comments, such as the numbers of its snapshots."""
    if not source.opening.startswith("# "):
        return False
    lists: dict[str, set[str]] = {}
    head, weighted = "", False
    for first, *rest in filter(None, map(str.split, source.opening.split("\n")[:-1])):
        if first == "#" and len(rest) == 1 and rest[0] not in lists:
            lists[head := rest[0]] = set()
            continue
        if head in ("", first) or len(rest) > 1 or not all(map(NUMBER.fullmatch, rest)):
            return False
        if first in lists[head] or head in lists.get(first, ()):  # LGL gives each edge once
            return False
        lists[head].add(first)
        weighted |= bool(rest)
    enough_lists = len(lists) >= (3 if weighted else 2)
    return enough_lists and any(lists.keys() & others for others in lists.values())


def read_lgl(source: Source) -> Listing:
    records, head = Records(source), None
    for line, text in source.lines():
        is_head = text.lstrip().startswith("#")
        cells = text.lstrip().removeprefix("#").split()
        if is_head and len(cells) == 1:
            records.mention(head := cells[0])
        elif is_head or head is None or len(cells) > 2:
            problem = f"expected LGL's '# name' or 'name weight', found {excerpt(text)}"
            raise source.error(problem, line)
        else:
            values = {"weight": plain_value(cells[1])} if cells[1:] else {}
            records.mention(cells[0])
            records.add_link((head, cells[0]), values, line, one_way=None)
    return records.listing("LGL")

"""GDF, from GUESS and Gephi: a table of nodes under `nodedef>`, and of edges under `edgedef>`."""

import re

from siree.files.formats.records import Records, Values, typed_value
from siree.files.listing import Listing
from siree.files.text.contents import Source, excerpt

_HEADING = re.compile(r"\s*(node|edge)def\s*>(.*)", re.I)
# In either kind of quotes, or bare. An apostrophe that is never closed is only a letter.
_CELL = re.compile(
    r"""(?:^|,)[ \t]*+(?:"((?:[^"]|"")*+)"|'([^']*+)'|)[ \t]*+(?=,|$)|(?:^|,)([^,]*+)"""
)
_COLUMN = re.compile(r"(.*?)(?:\s+(varchar|bool\w*|double|float|(?:tiny)?int\w*|long)\b.*)?", re.I)


def read_gdf(source: Source) -> Listing:
    records, table = Records(source), ""
    columns: list[tuple[str, str]] = []
    for line, text in source.lines():
        if heading := _HEADING.match(text):
            table = heading[1].lower()
            columns = [_column(cell) for cell in heading[2].split(",")]
            continue
        if text.startswith("#") and "," not in text:
            continue
        cells, ends = _cells(source, text.strip(), line), 1 if table == "node" else 2
        if not table or len(cells) < ends or not all(cells[:ends]):
            raise source.error(f"expected a row of a GDF table, found {excerpt(text)}", line)
        values: Values = {
            name: typed_value(cell, kind)
            for (name, kind), cell in zip(columns[ends:], cells[ends:], strict=False)
            if cell
        }
        if table == "node":
            records.add_node(cells[0], values, line)
        else:
            declared = values.pop("directed", None)
            one_way = None if declared is None else str(declared).lower() in ("true", "1")
            records.add_link(cells[:2], values, line, one_way)
    if table != "edge":
        raise source.error("truncated or empty: this GDF file has no edgedef>")
    records.declare_ends()
    return records.listing("GDF", ["label"])


def _column(heading: str) -> tuple[str, str]:
    parts = _COLUMN.fullmatch(" ".join(heading.split())[:1000])
    name, kind = (parts[1].strip("'\""), parts[2] or "") if parts else (heading, "")
    return name.lower() if name.lower() in ("label", "directed", "weight") else name, kind


def _cells(source: Source, text: str, line: int) -> list[str]:
    cells = _CELL.findall(text)
    if text.count('"') % 2 and any(bare.lstrip().startswith('"') for *_, bare in cells):
        raise source.error("a quote is not closed; a GDF row must stand on one line", line)
    return [(double.replace('""', '"') or single or bare).strip() for double, single, bare in cells]

"""Splits a line of delimited text into trimmed cells, and finds the delimiter."""

import csv
import re
from collections.abc import Callable
from functools import cache, partial

from siree.files.text.contents import NUMBER, Source

BLANKS = " "  # as a delimiter: any run of spaces and tabs
MARKERS = "#%"
DECLARED = re.compile(r"\"?sep=(.)\"?\s*$")  # Excel's first line
ATTRIBUTES = re.compile(r"\{(\}|['\"]|\w{1,40}:)")  # how NetworkX's {'weight': 2} starts

_QUOTED = r'"(?:[^"]|"")*+"'
_GROUP = r"[(\[](?:[^()\[\]]|[(\[][^()\[\]]*+[)\]])*+[)\]]"  # a tuple, as NetworkX writes labels
_NUMBERS_APART = re.compile(r"[-+]?\d+ +[-+]?\d+(\s|$)")
_SPACED_RELATION = re.compile(r"\S+ +[^\s,;|]+ +\S")
_WORD = rf"(?>{_QUOTED}(?!\S)|\S+)"  # atomic, or each quoted word would double the time to fail
_REMARK = re.compile(rf"(\s*+{_WORD}(?:\s++{_WORD})+?)\s++[#%]\s")
_ONE_TUPLE = re.compile(rf"\s*({_GROUP}),?\s*")


def find_delimiter(source: Source, sample: list[str]) -> str:
    """`sample` is the first lines that are not comments."""
    if source.options.delimiter:
        return source.options.delimiter
    if sample and (declared := DECLARED.match(sample[0])):
        return declared[1]
    lines = [_bare(line) for line in sample]

    def usual(test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(line)) for line in lines) >= max(len(lines), 1)

    if source.suffix == "sif":  # whose rule is tabs if there are any, and otherwise spaces
        if any("\t" in line.strip() for line in sample):
            return "\t"
        if usual(_SPACED_RELATION.match):
            return BLANKS
    always_tabs = all("\t" in line.strip() for line in sample) and "\t" in "".join(lines)
    if usual(_NUMBERS_APART.match):
        return BLANKS
    if always_tabs or usual(lambda line: "\t" in line):
        tabs = {line.rstrip("\n").count("\t") for line in sample}
        spaced = any(
            " " in cell.strip() for line in lines if "\t" in line for cell in line.split("\t")
        )
        return "\t" if spaced or len(tabs) == 1 or sample[0].startswith("\t") else BLANKS
    found = [mark for mark in ",;|" if usual(lambda line, mark=mark: mark in line)]  # type: ignore[misc]
    if "," in found and not usual(lambda line: "," in _without_decimal_commas(line)):
        found.remove(",")
    inner = source.options.split
    if inner in found and len({line.count(inner) for line in lines}) > 1:
        found.remove(inner)
    if len(found) > 1:
        steady = [mark for mark in found if len({line.count(mark) for line in lines}) == 1]
        if len(steady) != 1:
            marks = " or ".join(map(repr, found))
            raise source.error(f"columns could be split at {marks}; say which with --delimiter")
        return steady[0]
    return found[0] if found else BLANKS


def _bare(line: str) -> str:
    """A line without the quoted text, brackets and padding that would pass for delimiters."""
    line = re.sub(_QUOTED, "q", _unwrapped(line)[:2000]).strip()
    line = re.sub(r"(?<=\s)(\{.*\}|[#%]\s.*)$", "", line, count=1).rstrip()
    line = re.sub(rf"(?<![^\s,;|]){_GROUP}", "q", line)
    return re.sub(r"(?<!\s)\s*+([,;|])\s*", r"\1", line)


def _without_decimal_commas(line: str) -> str:
    cells = re.split(r"[;|]" if re.search(r"[;|]", line) else r"\s+", line)
    return " ".join(cells[:2] + [cell for cell in cells[2:] if not NUMBER.fullmatch(cell)])


def split(line: str, delimiter: str) -> list[str]:
    """Raises `csv.Error` where a quotation mark is left open."""
    line = _unwrapped(line) if delimiter == "," else line
    if delimiter == BLANKS and ("#" in line or "%" in line):
        remark = None if line.rstrip().endswith("}") else _REMARK.match(line)
        line = remark[1] if remark else line
    if "{" in line and (found := _trailing_attributes(delimiter).search(line)):
        before, attributes = line[: found.start()], line[found.end() :].rstrip()
        if attributes.endswith("}") and before.count('"') % 2 == 0:
            return [*split(before, delimiter), attributes]
    if '"' in line:
        return _split_quoted(line, delimiter)
    if "(" in line or "[" in line:
        return [cell.strip() for cell in _cells_with_groups(delimiter).findall(delimiter + line)]
    return line.split() if delimiter == BLANKS else [cell.strip() for cell in line.split(delimiter)]


def _unwrapped(line: str) -> str:
    """The inside of a row that Python printed as a tuple, such as ('ann', 'bo')."""
    if ("(" in line or "[" in line) and "," in line and (whole := _ONE_TUPLE.fullmatch(line)):
        inside = whole[1][1:-1]
        return inside if "{" in inside or '"' in inside else re.sub(r"'([^']*)'", r'"\1"', inside)
    return line


def _split_quoted(line: str, delimiter: str) -> list[str]:
    if delimiter == BLANKS:
        line = line.strip().replace("\t", " ")
    else:  # the csv module takes no padding around quotes
        mark, pad = re.escape(delimiter), "[ ]*+" if delimiter == "\t" else r"[^\S\n]*+"
        line = re.sub(f"(^|{mark}){pad}({_QUOTED}){pad}(?={mark}|$)", r"\1\2", line)
    read = partial(csv.reader, [line], delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        cells = next(read())
    except csv.Error:  # R and graph-tool write a quotation mark inside a cell as \"
        cells = next(read(escapechar="\\"))
    return [cell.strip() for cell in cells]


@cache
def _trailing_attributes(delimiter: str) -> re.Pattern[str]:
    mark = r"\s" if delimiter == BLANKS else f"{re.escape(delimiter)} *+"
    return re.compile(f"{mark}(?={ATTRIBUTES.pattern})")


@cache
def _cells_with_groups(delimiter: str) -> re.Pattern[str]:
    if delimiter == BLANKS:
        return re.compile(rf"{_GROUP}(?!\S)|\S+")
    mark = re.escape(delimiter)
    return re.compile(rf"{mark}( *+{_GROUP}(?= *+(?:{mark}|$))|[^{mark}]*)")

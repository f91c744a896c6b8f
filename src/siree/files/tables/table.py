"""Splits delimited text into rows of trimmed cells."""

import csv
import re
from collections.abc import Callable, Container, Iterator
from itertools import islice

from siree.files.text.source import NUMBER, Source

Row = tuple[int, list[str]]  # a line number and its cells

SAMPLE = 2000  # rows that are examined to learn a table's layout
BLANKS = " "  # as a delimiter: any run of spaces and tabs
MARKERS = "#%"

_DECLARED = re.compile(r"\"?sep=(.)\"?\s*$")  # Excel's first line
_QUOTED = r'"(?:[^"]|"")*"'
_NUMBERS_APART = re.compile(r"[-+]?\d+ +[-+]?\d+(\s|$)")
_TRAILER = re.compile(r"\s+(\{.*\}|[#%]\s.*)\s*$")  # NetworkX's attributes, or a remark


def is_comment(source: Source, line: str) -> bool:
    return source.options.comments is not False and line.lstrip()[0] in MARKERS


def find_delimiter(source: Source, as_data: Container[int] = ()) -> str:
    if source.options.delimiter:
        return source.options.delimiter
    wanted = (line for n, line in source.lines() if n in as_data or not is_comment(source, line))
    sample = list(islice(wanted, SAMPLE))
    if sample and (declared := _DECLARED.match(sample[0])):
        return declared[1]
    lines = [_bare(line) for line in sample]

    def usual(test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(line)) for line in lines) >= max(len(lines), 1)

    if usual(_NUMBERS_APART.match):
        return BLANKS
    always_tabs = all("\t" in line.strip() for line in sample) and "\t" in "".join(lines)
    if always_tabs or usual(lambda line: "\t" in line):
        tabs = {line.rstrip("\n").count("\t") for line in sample}
        spaced = any(
            " " in cell.strip() for line in lines if "\t" in line for cell in line.split("\t")
        )
        return "\t" if spaced or len(tabs) == 1 or sample[0].startswith("\t") else BLANKS
    found = [mark for mark in ",;|" if usual(lambda line, mark=mark: mark in line)]  # type: ignore[misc]
    if "," in found and not usual(lambda line: "," in _without_decimal_commas(line)):
        found.remove(",")
    if len(found) > 1:
        steady = [mark for mark in found if len({line.count(mark) for line in lines}) == 1]
        if len(steady) != 1:
            marks = " or ".join(map(repr, found))
            raise source.error(f"columns could be split at {marks}; say which with --delimiter")
        return steady[0]
    return found[0] if found else BLANKS


def _bare(line: str) -> str:
    """A line without the quoted text and padding that would pass for delimiters."""
    line = _TRAILER.sub("", re.sub(_QUOTED, "q", line[:10_000]).strip())
    return re.sub(r"\s*([,;|])\s*", r"\1", line)


def _without_decimal_commas(line: str) -> str:
    cells = re.split(r"[;|]" if re.search(r"[;|]", line) else r"\s+", line)
    return " ".join(cells[:2] + [cell for cell in cells[2:] if not NUMBER.fullmatch(cell)])


def rows(source: Source, delimiter: str, as_data: Container[int] = ()) -> Iterator[Row]:
    """The rows that hold anything. Comments are left out, except on the lines `as_data`."""
    lines = source.lines()
    for number, line in lines:
        if (is_comment(source, line) and number not in as_data) or (
            number == 1 and _DECLARED.match(line)
        ):
            continue
        try:
            cells = split(line, delimiter)
        except csv.Error:
            cells = _split_over_lines(source, (number, line), lines, delimiter)
        if any(cells):
            yield number, cells


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == BLANKS:
        if "{" in line or "#" in line or "%" in line:
            line = _without_trailer(line)
        if '"' not in line:
            return line.split()
        line = line.strip().replace("\t", " ")
    elif '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    else:  # the csv module takes no padding around quotes
        mark, pad = re.escape(delimiter), "[ ]*" if delimiter == "\t" else r"[^\S\n]*"
        line = re.sub(f"(^|{mark}){pad}({_QUOTED}){pad}(?={mark}|$)", r"\1\2", line)
    reader = csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True)
    return [cell.strip() for cell in next(reader)]


def _without_trailer(line: str) -> str:
    ends = re.match(rf"\s*(?:{_QUOTED}|\S+)\s+(?:{_QUOTED}|\S+)", line)
    return ends[0] + _TRAILER.sub("", line[ends.end() :]) if ends else line


def _split_over_lines(
    source: Source, start: tuple[int, str], lines: Iterator[tuple[int, str]], delimiter: str
) -> list[str]:
    """A quoted cell may hold line breaks."""
    number, text = start
    for _, line in islice(lines, 100):
        text += line
        if '"' in line:
            try:
                return split(text, delimiter)
            except csv.Error:
                continue
    raise source.error("a quotation mark is misplaced or never closed", number)

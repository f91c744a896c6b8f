"""Writes rows as CSV, an Excel workbook, Markdown, LaTeX or HTML."""

import csv
import html
import io
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

from siree.core.errors import InputError
from siree.files.text.contents import NUMBER
from siree.files.writing import escape

Cells = Sequence[str]

_MATHEMATICS = {
    "N": "$N$",
    "M": "$M$",
    "kmax": r"$k_{\max}$",
    "⟨k⟩": r"$\langle k \rangle$",
    "⟨k²⟩": r"$\langle k^2 \rangle$",
}
_CELL = "border-bottom: 1px solid #ccc; padding: 0.2em 0.6em; text-align: left; vertical-align: top"
# Other programs would fail on CSV under these names.
_OTHER_FORMATS = (
    *(".xls", ".xlsm", ".xlsb", ".ods", ".numbers", ".parquet", ".feather", ".arrow", ".json"),
    *(".jsonl", ".xml", ".pkl", ".pickle", ".npy", ".npz", ".mat", ".h5", ".rds", ".dta"),
    *(".sav", ".gz", ".bz2", ".xz", ".zst", ".zip", ".gml", ".graphml", ".gexf", ".png", ".pdf"),
    *(".svg", ".docx", ".doc", ".odt", ".rtf", ".rst", ".yaml", ".yml", ".toml", ".db", ".sqlite"),
    *(".rdata", ".hdf5", ".tar", ".tgz", ".7z", ".jpg", ".jpeg", ".eps"),
)
_SHEET_ROWS = 2**20
_SHEET_INTEGERS = 10**15  # a spreadsheet rounds longer numbers


def check_table_name(path: Path) -> None:
    if (suffix := path.suffix.lower()) in _OTHER_FORMATS:
        known = ".csv, .tsv, .xlsx, .tex, .md or .html"
        raise InputError(f"{path}: a table cannot be written as {suffix}; use {known}")


def write_table(path: Path, columns: Mapping[str, Sequence[Any]]) -> None:
    """In the format that the name's ending asks for, or else as CSV.

    NaN and None give an empty cell. A table for print rounds its numbers to six digits.
    """
    check_table_name(path)
    rows = ([None if x != x else x for x in row] for row in zip(*columns.values(), strict=True))
    if typeset := FOR_PRINT.get(path.suffix.lower()):
        printed = [list(map(_printed, row)) for row in rows]
        path.write_text(typeset(list(map(str, columns)), printed), encoding="utf-8")
    elif path.suffix.lower() != ".xlsx":
        write_csv(path, list(columns), rows, "\t" if path.suffix.lower() == ".tsv" else ",")
    elif (length := max(map(len, columns.values()), default=0)) >= _SHEET_ROWS:
        raise InputError(f"a workbook cannot hold {length:,} rows; write them to a .csv file")
    else:
        path.write_bytes(_workbook([list(columns), *rows]))


def _printed(value: Any) -> str:
    if value is None:
        return ""
    return f"{value:.6g}" if isinstance(value, float) and not value.is_integer() else str(value)


def _workbook(rows: Iterable[Iterable[Any]]) -> bytes:
    import openpyxl
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell

    workbook = openpyxl.Workbook()
    sheet = workbook.active

    def cell_of(value: Any) -> Any:
        if value is None or (isinstance(value, Real) and math.fabs(value) < _SHEET_INTEGERS):
            return value
        cell = Cell(sheet, value=ILLEGAL_CHARACTERS_RE.sub("\ufffd", str(value)))
        cell.data_type = "s"  # text, also if it looks like a formula
        return cell

    for row in rows:
        sheet.append(list(map(cell_of, row)))
    workbook.save(data := io.BytesIO())
    return data.getvalue()


def write_csv(
    path: Path, header: Sequence[str], rows: Iterable[Iterable[object]], delimiter: str = ","
) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter=delimiter, lineterminator="\n")
        writer.writerow(header)
        writer.writerows(
            [escape.guard(c) if isinstance(c, str) else c for c in row] for row in rows
        )


def write_frame(path: Path, frame: Any) -> None:
    """A pandas table, with empty cells for what is undefined."""
    cells = frame.astype(object).where(frame.notna(), None)
    write_table(path, {name: cells[name].tolist() for name in cells})


class Bold(str):
    """A cell that a table for print sets in bold."""


def _set(cell: str, escaped: Callable[[str], str], bold: str) -> str:
    return bold % escaped(cell) if isinstance(cell, Bold) else escaped(cell)


def markdown_table(header: Cells, rows: Sequence[Cells]) -> str:
    lines = [[_set(cell, escape.markdown, "**%s**") for cell in row] for row in (header, *rows)]
    lines.insert(1, ["---"] * len(header))
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def latex_table(header: Cells, rows: Sequence[Cells]) -> str:
    head = [_MATHEMATICS.get(cell, escape.latex(cell)) for cell in header]
    cells = [[_set(cell, escape.latex, r"\textbf{%s}") for cell in row] for row in rows]
    body = [" & ".join(row) + r" \\" for row in cells]
    numeric = [all(NUMBER.fullmatch(row[k]) for row in rows) for k in range(len(header))]
    begin = rf"\begin{{tabular}}{{{''.join('r' if right else 'l' for right in numeric)}}}"
    top = [begin, r"\hline", " & ".join(head) + r" \\", r"\hline"]
    return "\n".join([*top, *body, r"\hline", r"\end{tabular}", ""])


def html_table(header: Cells, rows: Sequence[Cells]) -> str:
    def line(tag: str, cells: Cells) -> str:
        texts = (_set(cell, html.escape, "<b>%s</b>") for cell in cells)
        inner = "".join(f'<{tag} style="{_CELL}">{text}</{tag}>' for text in texts)
        return f"<tr>{inner}</tr>\n"

    lines = line("th", header) + "".join(line("td", row) for row in rows)
    page = f'<table style="border-collapse: collapse">\n{lines}</table>\n'
    return page.encode("ascii", "xmlcharrefreplace").decode()


FOR_PRINT = {".tex": latex_table, ".md": markdown_table, ".html": html_table, ".htm": html_table}

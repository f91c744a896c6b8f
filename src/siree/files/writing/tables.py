"""Writes rows as CSV, Markdown, LaTeX or HTML."""

import csv
import html
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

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


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows(
            [escape.guard(c) if isinstance(c, str) else c for c in row] for row in rows
        )


def write_frame(path: Path, frame: Any) -> None:
    """A pandas table, with empty cells for what is undefined."""
    write_csv(
        path, list(frame), frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    )


def markdown_table(header: Cells, rows: Sequence[Cells]) -> str:
    lines = [[escape.markdown(cell) for cell in row] for row in (header, *rows)]
    lines.insert(1, ["---"] * len(header))
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def latex_table(header: Cells, rows: Sequence[Cells]) -> str:
    head = [_MATHEMATICS.get(cell, escape.latex(cell)) for cell in header]
    body = [" & ".join(map(escape.latex, row)) + r" \\" for row in rows]
    numeric = [all(NUMBER.fullmatch(row[k]) for row in rows) for k in range(len(header))]
    begin = rf"\begin{{tabular}}{{{''.join('r' if right else 'l' for right in numeric)}}}"
    top = [begin, r"\hline", " & ".join(head) + r" \\", r"\hline"]
    return "\n".join([*top, *body, r"\hline", r"\end{tabular}", ""])


def html_table(header: Cells, rows: Sequence[Cells]) -> str:
    def line(tag: str, cells: Cells) -> str:
        inner = "".join(f'<{tag} style="{_CELL}">{html.escape(cell)}</{tag}>' for cell in cells)
        return f"<tr>{inner}</tr>\n"

    lines = line("th", header) + "".join(line("td", row) for row in rows)
    page = f'<table style="border-collapse: collapse">\n{lines}</table>\n'
    return page.encode("ascii", "xmlcharrefreplace").decode()

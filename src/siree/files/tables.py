"""Writes rows as CSV, Markdown or LaTeX."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path

from siree.files import escape


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows(
            [escape.guard(c) if isinstance(c, str) else c for c in row] for row in rows
        )


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The header is taken as Markdown, and the cells as text."""
    lines = [header, ["---"] * len(header), *([escape.markdown(c) for c in row] for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def latex_table(header: Sequence[str], rows: Iterable[Sequence[str]], alignment: str) -> str:
    """The header is taken as LaTeX, and the cells as text."""
    head = " & ".join(header) + r" \\"
    body = [" & ".join(map(escape.latex, row)) + r" \\" for row in rows]
    begin, rule = rf"\begin{{tabular}}{{{alignment}}}", r"\hline"
    return "\n".join([begin, rule, head, rule, *body, rule, r"\end{tabular}", ""])

"""One web page that shows several results: each figure or table, with its caption and its files."""

import os
from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

_HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>siree: results</title>
<style>
body { font: 16px/1.5 system-ui, sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em }
section { margin-bottom: 3em; overflow-x: auto }
img { width: 48em; max-width: 100% }
table { font-size: 85% }
</style>
<h1>Results</h1>
"""


class Exhibit(NamedTuple):
    name: str
    category: str
    caption: str  # in HTML
    files: Sequence[Path]


def write_page(path: Path, introduction: str, exhibits: Iterable[Exhibit]) -> None:
    """The page links to the files by relative paths, so it can be moved with their folder."""
    contents, sections = [], []
    for category, grouped in groupby(exhibits, key=lambda exhibit: exhibit.category):
        members = list(grouped)
        links = ", ".join(f'<a href="#{each.name}">{each.name}</a>' for each in members)
        contents.append(f"<li>{escape(category)}: {links}</li>")
        sections += [f"<h2>{escape(category)}</h2>", *(_section(e, path.parent) for e in members)]
    lines = [_HEAD, introduction, "<ul>", *contents, "</ul>", *sections, "</html>\n"]
    path.write_text("\n".join(lines), "utf-8")


def _section(exhibit: Exhibit, folder: Path) -> str:
    files = {file.suffix: file for file in exhibit.files}
    addresses = {ending: quote(os.path.relpath(file, folder)) for ending, file in files.items()}
    shown = ""
    if ".png" in files:
        shown = f'<img src="{addresses[".png"]}" alt="The figure {exhibit.name}">'
    if ".html" in files:
        shown += files[".html"].read_text("utf-8")
    links = ", ".join(
        f'<a href="{address}">{"provenance" if ending == ".json" else ending[1:].upper()}</a>'
        for ending, address in addresses.items()
    )
    heading = f'<section id="{exhibit.name}">\n<h3>{exhibit.name}</h3>'
    return f"{heading}\n{exhibit.caption}\n{shown}\n<p>Files: {links}</p>\n</section>"

"""One web page that shows several results as a short report.

A page holds its own copy of each figure and table, and takes their settings from their provenance.
So whatever is built later, it never shows a result under settings that it was not made with.
"""

import base64
import csv
import json
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from siree.core.verdicts import COLOURS

Verdict = dict[str, str]  # a row of claims.csv

_HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 16px/1.5 system-ui, sans-serif; max-width: 54em; margin: 2em auto; padding: 0 1em }
h2 { margin-top: 2em; border-bottom: 1px solid #ccc }
section { margin-bottom: 3em; overflow-x: auto }
img { width: 46em; max-width: 100% }
table { font-size: 85% }
dl { display: grid; grid-template-columns: max-content auto; gap: 0 1em }
dt { font-weight: bold }
dd, dd p { margin: 0 }
small { color: #555 }
.literal { font-family: monospace }
.claims td { padding: 0.3em 0.6em; vertical-align: top }
.claims td:first-child { white-space: nowrap; min-width: 6em }
</style>"""
_STATED = {
    "recovery": "recovery γ = {}",
    "seed_fraction": "each node a seed with probability {}",
    "rng_seed": "random seed {}",
}
_FILES_MAY_BE_NEWER = (
    "<p><small>Each result is shown as it was when this page was made. The files that it links to "
    "are the latest, and their provenance has their settings.</small></p>"
)


class Exhibit(NamedTuple):
    name: str
    category: str
    heading: str  # in HTML, like the caption
    caption: str
    files: Sequence[Path]


def settings_behind(files: Sequence[Path]) -> dict[str, list[Any]]:
    """The values of each setting in the steps that made a result, those of the last step last."""
    (provenance,) = (file for file in files if file.suffix == ".json")
    settings: dict[str, list[Any]] = {}
    for step in json.loads(provenance.read_bytes())["steps"].values():
        for key, value in _at_any_depth(step["settings"]):
            settings.setdefault(key, []).append(value)
    return settings


def read_verdicts(files: Sequence[Path]) -> list[Verdict]:
    (table,) = (file for file in files if file.suffix == ".csv")
    with table.open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines))


def write_page(
    path: Path,
    title: str,
    introduction: str,
    exhibits: Sequence[Exhibit],
    verdicts: Sequence[Verdict],
) -> None:
    """The page links to the files by relative paths, so it can be moved with their folder."""
    contents, sections = [], []
    for category in dict.fromkeys(exhibit.category for exhibit in exhibits):
        members = [exhibit for exhibit in exhibits if exhibit.category == category]
        links = "".join(f'<li><a href="#{each.name}">{each.heading}</a></li>' for each in members)
        contents.append(f"<li>{escape(category)}<ul>{links}</ul></li>")
        sections.append(f"<h2>{escape(category)}</h2>")
        sections += [_section(exhibit, verdicts, path.parent) for exhibit in members]
    top = [_HEAD, f"<title>{escape(title)}</title>", f"<h1>{escape(title)}</h1>", introduction]
    top += [_tally(verdicts), "<ul>", *contents, "</ul>"]
    path.write_text("\n".join([*top, *sections, _FILES_MAY_BE_NEWER, "</html>\n"]), "utf-8")


def _section(exhibit: Exhibit, verdicts: Sequence[Verdict], folder: Path) -> str:
    lines = [f'<section id="{exhibit.name}">', f"<h3>{exhibit.heading}</h3>", exhibit.caption]
    for file in exhibit.files:
        if file.suffix == ".png":
            picture = base64.b64encode(file.read_bytes()).decode()
            lines.append(f'<img alt="The figure" src="data:image/png;base64,{picture}">')
        elif file.suffix == ".html":
            lines.append(file.read_text("utf-8"))
    tested = (row for row in verdicts if row["verdict"] != "not tested")
    if claims := [_claim(row) for row in tested if row["figure"] == exhibit.name]:
        lines += ["<h4>What the paper claims</h4>", '<table class="claims">', *claims, "</table>"]
    links = ", ".join(_link(file, exhibit, folder) for file in exhibit.files)
    lines.append(f"<p><small>{_made_with(exhibit.files)}Files: {links}</small></p>")
    return "\n".join([*lines, "</section>"])


def _claim(row: Verdict) -> str:
    verdict = f'<td style="background: {COLOURS[row["verdict"]]}">{row["verdict"]}</td>'
    evidence = escape(f"Test: {row['criterion']}. Result: {row['measured']}.")
    return f"<tr>{verdict}<td>{escape(row['claim'])}.<br><small>{evidence}</small></td></tr>"


def _tally(verdicts: Sequence[Verdict]) -> str:
    counts = Counter(row["verdict"] for row in verdicts)
    tally = ", ".join(f"{verdict} ({counts[verdict]})" for verdict in COLOURS if counts[verdict])
    return tally and f"<p>Our verdicts on its claims, each below its figure: {tally}.</p>"


def _made_with(files: Sequence[Path]) -> str:
    settings, facts = settings_behind(files), []
    for key, wording in _STATED.items():
        listed = (given if isinstance(given, list) else [given] for given in settings.get(key, ()))
        if values := sorted({value for each in listed for value in each if value is not None}):
            facts.append(wording.format(" or ".join(map(str, values))))
    return f"Made with {escape(', '.join(facts))}.<br>" if facts else ""


def _link(file: Path, exhibit: Exhibit, folder: Path) -> str:
    label = file.suffix[1:].upper() if file.stem == Path(exhibit.name).name else file.name
    label = "provenance" if file.suffix == ".json" else label
    return f'<a href="{quote(os.path.relpath(file, folder))}">{escape(label)}</a>'


def _at_any_depth(settings: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for key, value in settings.items():
        yield from _at_any_depth(value) if isinstance(value, dict) else [(key, value)]

"""Gathers results on one web page, under the captions that Snakemake's report has too.

A caption's first paragraph is its heading. Its variables are the settings that the result was made
with. The report cannot know those, so each needs a default that is true of any value.
"""

import logging
from pathlib import Path
from typing import TYPE_CHECKING, Any

import docutils.core
import jinja2
from siree_job import ROOT, running

from siree.study.page import Exhibit, read_verdicts, settings_behind, write_page

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake


def caption(name: str, variables: dict[str, Any]) -> str:
    path = ROOT / f"workflow/report/{name.partition('/')[0]}.rst"  # all studies share one
    text = jinja2.Template(path.read_text("utf-8")).render(variables)
    return docutils.core.publish_parts(text, writer="html5")["body"]


def exhibit(name: str, category: str, files: list[Path]) -> Exhibit:
    variables = {key: values[-1] for key, values in settings_behind(files).items()}
    text = caption(name, variables | {"name": Path(name).name})
    heading, _, rest = text.removeprefix("<p>").partition("</p>")
    return Exhibit(name, category, heading, rest, files)


with running(snakemake) as job:
    categories, judged = job.settings["categories"], job.settings.get("verdicts")
    files = {name: list(map(Path, job.input[name])) for name in categories}
    about_paper = set(categories.values()) - {"Studies"}
    write_page(
        Path(job.output.page),
        "Promoting SIR spreading by adding edges: a reproduction" if about_paper else "Studies",
        caption("overview", {}) if about_paper else "",
        [exhibit(name, category, files[name]) for name, category in categories.items()],
        read_verdicts(files[judged]) if judged else [],
    )
    if ready := job.settings.get("ready"):
        logging.warning("%s: open %s", ready, Path(job.output.page).absolute())

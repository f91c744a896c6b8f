"""Gathers results on one web page, under the captions that Snakemake's report has too."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING

import docutils.core
import jinja2
from siree_job import ROOT, running

from siree.study.page import Exhibit, write_page

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake


def caption(name: str) -> str:
    path = ROOT / f"workflow/report/{name.partition('/')[0]}.rst"  # all studies share one
    template = jinja2.Template(path.read_text("utf-8"))
    return docutils.core.publish_parts(template.render(snakemake=snakemake), writer="html5")["body"]


with running(snakemake) as job:
    exhibits = [
        Exhibit(name, category, caption(name), [Path(file) for file in job.input[name]])
        for name, category in job.settings["categories"].items()
    ]
    write_page(Path(job.output.page), caption("overview"), exhibits)
    if ready := job.settings.get("ready"):
        logging.warning("%s: open %s", ready, Path(job.output.page).absolute())

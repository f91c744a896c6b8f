"""Draws a figure from its CSV."""

from typing import TYPE_CHECKING

import pandas as pd

from siree.plots.registry import DRAWINGS
from support.step import step

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    job.read(job.input.part)
    table = pd.read_csv(job.input.csv, dtype={"network": str}, keep_default_na=False, na_values="")
    DRAWINGS[job.settings["figure"]](table, [job.output.pdf, job.output.png])
    job.write_provenance()

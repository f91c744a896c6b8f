"""Gathers the rows of experiments into a figure's tidy CSV."""

from pathlib import Path
from typing import TYPE_CHECKING

from siree.files.writing.tables import write_frame
from siree.study.tidy import TIDY, in_order
from support.step import step

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    table = TIDY[job.wildcards.figure](in_order(job.rows(job.input.parts)))
    write_frame(Path(job.output.csv), table)
    job.write_part([])

"""Figures 3 and 5 again, so that small β can be seen."""

from pathlib import Path
from typing import TYPE_CHECKING

from siree_job import running

from siree.files.writing.tables import write_frame
from siree.plots import paper
from siree.study.tidy import in_order, over_lei

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    table = over_lei(in_order(job.rows(job.input)))
    write_frame(Path(job.output.csv), table)
    paper.small_beta(table, [job.output.pdf, job.output.png])

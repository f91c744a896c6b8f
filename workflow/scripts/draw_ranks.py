"""Figure 2, and its like for other strategies."""

from pathlib import Path
from typing import TYPE_CHECKING

from siree_job import running

from siree.files.writing.tables import write_frame
from siree.plots import paper
from siree.study.tidy import in_order

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    rows = in_order(job.rows(job.input))
    table = rows[rows.strategy.isin(job.settings["strategies"])]
    write_frame(Path(job.output.csv), table)
    paper.ranks(table, [job.output.pdf, job.output.png], job.settings["zeta_scale"])

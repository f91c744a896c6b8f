"""Any figure with a line for each strategy. Its rule names the columns to draw."""

from pathlib import Path
from typing import TYPE_CHECKING

from siree_job import running

from siree.files.writing.tables import write_frame
from siree.plots import lines
from siree.study.tidy import in_order, with_intervals

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    rows = in_order(job.rows(job.input))
    table = with_intervals(rows) if "standard_error" in rows else rows
    write_frame(Path(job.output.csv), table)
    lines.by_strategy(table, [job.output.pdf, job.output.png], **job.settings)

"""The gains of our strategies over LEI's."""

from pathlib import Path
from typing import TYPE_CHECKING

from siree_job import running

from siree.files.writing.tables import write_frame
from siree.plots import extras
from siree.study.tidy import in_order, ratios_to_lei

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    rows = ratios_to_lei(in_order(job.rows(job.input)))
    table = rows[rows.strategy.isin(job.settings["strategies"])]
    write_frame(Path(job.output.csv), table)
    extras.gain_over_lei(table, [job.output.pdf, job.output.png])

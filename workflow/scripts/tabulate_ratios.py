"""Each strategy's gain over LEI's."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.tables import ratios_table
from siree.study.tidy import in_order

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    ratios_table(in_order(job.rows(job.input)), job.settings["summary_betas"]).write(job.output)

"""Each strategy's gain over LEI's."""

from typing import TYPE_CHECKING

from siree.study.tables import ratios_table
from siree.study.tidy import in_order
from support.step import step
from support.table_files import write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    write_table(job, ratios_table(in_order(job.rows(job.input.parts)), job.settings["betas"]))

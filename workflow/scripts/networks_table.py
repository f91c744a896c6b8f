"""Table 1: the statistics of each network."""

from typing import TYPE_CHECKING

from siree.study.printed import read_printed
from siree.study.tables import networks_table
from siree.study.tidy import in_order
from support.step import step
from support.table_files import write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    statistics = in_order(job.rows(job.input.parts))
    write_table(job, networks_table(statistics, read_printed(job.input.printed)))

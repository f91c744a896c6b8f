"""Each strategy's share of the best possible gain."""

from typing import TYPE_CHECKING

from siree.study.tables import optimum_table
from siree.study.tidy import in_order
from support.step import step
from support.table_files import write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    write_table(job, optimum_table(in_order(job.rows(job.input.parts))))

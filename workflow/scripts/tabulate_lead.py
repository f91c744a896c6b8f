"""How often LEI gains the most, by the equations and by simulation."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.tables import lead_table
from siree.study.tidy import in_order

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    lead_table(in_order(job.rows(job.input))).write(job.output)

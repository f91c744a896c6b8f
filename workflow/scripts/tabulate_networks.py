"""Table 1: the statistics of each network."""

from typing import TYPE_CHECKING

from siree_job import ROOT, running

from siree.study.printed import read_printed
from siree.study.tables import networks_table
from siree.study.tidy import in_order

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    printed = read_printed(ROOT / "data/printed_table.csv")
    networks_table(in_order(job.rows(job.input)), printed).write(job.output)

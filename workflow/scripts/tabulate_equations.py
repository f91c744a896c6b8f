"""The paper's equations as printed, against our solver."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.experiments.printed_equations import printed_equations
from siree.study.parts import case_of
from siree.study.tables import equations_table
from siree.study.tidy import in_order

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    cases = [case_of(job.read(path), job.settings) for path in job.input]
    rows = [row for case in cases for row in printed_equations(case, job.settings["betas"])]
    equations_table(in_order(rows)).write(job.output)

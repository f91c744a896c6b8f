"""Figures 3 and 5: the predicted gain of each strategy."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.case import Row
from siree.study.experiments.gains import gains
from siree.study.experiments.plans import Plans
from siree.study.parts import cases_of

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    cases = cases_of(job.read(job.input.network), job.settings)
    records = job.rows(job.input.plans)
    rows: list[Row] = []
    for case in cases:
        plans = Plans(case, records)
        rows += gains(plans, job.settings["strategies"], job.settings["betas"])
        records = plans.records()
    job.write_part(rows)

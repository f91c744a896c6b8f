"""The gain of each strategy on small random graphs, by the equations and exactly."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.experiments.optimum import small_case, true_gains

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    strategies, betas = job.settings["strategies"], job.settings["summary_betas"]
    cases = (small_case(number, job.settings) for number in job.settings["graphs"])
    job.write_part(row for case in cases for row in true_gains(case, strategies, betas))

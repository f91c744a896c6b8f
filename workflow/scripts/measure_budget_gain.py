"""The simulated gain of small budgets, from many, few and single seeds."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.experiments.budgets import gain_by_budget, seeded
from siree.study.parts import case_of

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    case = case_of(job.read(job.input.network), job.settings)
    strategies, budgets = job.settings["strategies"], job.settings["budgets"]
    beta, runs = job.settings["budget_beta"], job.settings["runs"]
    rows = []
    for seeding in job.settings["seedings"]:
        start = seeded(case, seeding, job.settings["few_seeds"], beta)
        measured = gain_by_budget(start, strategies, budgets, beta, runs)
        rows += [{"network": case.name, "seeding": seeding} | row for row in measured]
    job.write_part(rows)

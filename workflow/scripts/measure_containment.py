"""How much of an outbreak each way of removing edges or nodes prevents."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.planning.actions.catalogue import ACTIONS
from siree.study.experiments.budgets import containment, seeded
from siree.study.parts import case_of

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    case = case_of(job.read(job.input.network), job.settings)
    budgets, beta = job.settings["budgets"], job.settings["containment_beta"]
    rows = []
    for removing, seeding in job.settings["questions"]:
        start = seeded(case, seeding, job.settings["few_seeds"], beta)
        action = ACTIONS[f"remove-{removing}"]
        measured = containment(start, action, budgets, beta, job.settings["runs"])
        labels = {"network": case.name, "removing": removing, "seeding": seeding}
        rows += [labels | row for row in measured]
    job.write_part(rows)

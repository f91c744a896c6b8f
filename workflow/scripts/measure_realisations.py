"""The gains on further draws of a generated network."""

from dataclasses import replace
from typing import TYPE_CHECKING

from siree_job import running

from siree.study.experiments.gains import gains
from siree.study.experiments.plans import Plans
from siree.study.parts import case_of
from siree.study.synthetic import generate

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    case = case_of(job.read(job.input.network), job.settings)
    rows = []
    for draw in job.settings["draws"]:
        network = generate(case.rng("realisation", draw), job.settings["generator"])
        plans = Plans(replace(case, name=f"{case.name}/{draw}", network=network))
        labels = {"network": case.name, "realisation": draw}
        rows += [
            row | labels
            for row in gains(plans, job.settings["strategies"], job.settings["extra_betas"])
        ]
    job.write_part(rows)

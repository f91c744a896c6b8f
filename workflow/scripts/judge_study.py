"""Judges all the strategies or measures on the same fresh outbreaks, in some cases of a study."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.studies.steps import judged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    part, plans = job.read(job.input.network), job.rows(job.input.plans)
    job.write_part(judged(part, job.settings["study"], job.settings["strategies"], plans))

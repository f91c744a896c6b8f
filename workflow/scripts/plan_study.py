"""One strategy's plans, or one measure's scores, in some cases of a study."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.studies.steps import planned

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    part = job.read(job.input.network)
    job.write_part(planned(part, job.settings["study"], *job.settings["strategy"]))

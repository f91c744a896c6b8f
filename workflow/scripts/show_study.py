"""The data, the figure and the table of a user's study."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.studies.results import write_results

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    question, names = job.settings["question"], job.settings["names"]
    write_results(job.rows(job.input), question, names, dict(job.output.items()))

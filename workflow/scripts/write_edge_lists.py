"""Each generated network as a file that others can read."""

from pathlib import Path
from typing import TYPE_CHECKING

from siree_job import running

from siree.files.writing.networks import write_network
from siree.study.parts import case_of

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    for part, path in zip(job.input, job.output.lists, strict=True):
        write_network(case_of(job.read(part), {}).network, Path(path))

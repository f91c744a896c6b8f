"""Judges each of the paper's claims."""

from typing import TYPE_CHECKING

from siree.study.claims import EVIDENCE, judge, read_claims
from siree.study.tables import claims_table
from siree.study.tidy import in_order
from support.step import step
from support.table_files import write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    results = {name: in_order(job.rows(job.input[name])) for name in EVIDENCE}
    write_table(
        job, claims_table(judge(read_claims(job.input.criteria, job.input.printed), results))
    )

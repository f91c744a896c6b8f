"""Judges each of the paper's claims."""

from typing import TYPE_CHECKING

from siree_job import ROOT, running

from siree.study.claims import EVIDENCE, judge, read_claims
from siree.study.tables import claims_table
from siree.study.tidy import in_order

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    results = {name: in_order(job.rows(job.input[name])) for name in EVIDENCE}
    claims = read_claims(ROOT / "data/claims.toml", ROOT / "data/printed_table.csv")
    claims_table(judge(claims, results)).write(job.output)

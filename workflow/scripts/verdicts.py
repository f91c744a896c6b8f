"""Judges the claims about the dynamics at one seed fraction."""

from typing import TYPE_CHECKING

from siree.study.claims import EVIDENCE, judge, read_claims
from siree.study.tidy import in_order
from support.step import step

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    results = {name: in_order(job.rows(job.input[name])) for name in EVIDENCE}
    claims = [c for c in read_claims(job.input.criteria, job.input.printed) if c.figure != "table1"]
    verdicts = judge(claims, results).drop(columns=["criterion", "reason"])
    fraction = {"seed_fraction": float(job.wildcards.fraction)}
    job.write_part(fraction | row for row in verdicts.to_dict("records"))

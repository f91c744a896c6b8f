"""Judges the claims about the dynamics at one seed fraction."""

from typing import TYPE_CHECKING

from siree_job import ROOT, running

from siree.study.claims import EVIDENCE, judge, read_claims
from siree.study.tidy import in_order

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    results = {name: in_order(job.rows(job.input[name])) for name in EVIDENCE}
    claims = read_claims(ROOT / "data/claims.toml", ROOT / "data/printed_table.csv")
    verdicts = judge([claim for claim in claims if claim.figure != "table1"], results)
    rows = verdicts.drop(columns=["criterion", "reason"]).to_dict("records")
    job.write_part({"seed_fraction": float(job.wildcards.fraction)} | row for row in rows)

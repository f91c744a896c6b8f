"""Every verdict at every seed fraction."""

from pathlib import Path
from typing import TYPE_CHECKING

from siree_job import ROOT, running

from siree.files.writing.tables import write_frame
from siree.plots import extras
from siree.study.claims import EVIDENCE, judge_at_each, read_claims
from siree.study.tidy import in_order

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    results = {name: in_order(job.rows(job.input[name])) for name in EVIDENCE}
    claims = read_claims(ROOT / "data/claims.toml", ROOT / "data/printed_table.csv")
    table = judge_at_each(job.settings["seed_fractions"], claims, results)
    write_frame(Path(job.output.csv), table)
    extras.verdicts(table, [job.output.pdf, job.output.png])

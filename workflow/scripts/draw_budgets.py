"""The figures of the two built-in studies, whose tables have columns of their own."""

from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd
from siree_job import running

from siree.files.writing.tables import write_frame
from siree.plots import lines
from siree.study.parts import case_of
from siree.study.tidy import by_budget, in_order, with_intervals

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    cases = [case_of(job.read(path), job.settings) for path in job.input.networks]
    fractions = {case.name: case.seed_fraction for case in cases}
    rows = pd.DataFrame(job.rows(job.input.parts))
    rows = by_budget(rows, job.settings["seedings"], fractions, job.settings["beta"])
    table = with_intervals(in_order(rows.to_dict("records")))
    write_frame(Path(job.output.csv), table)
    drawing = job.settings["drawing"]
    lines.by_strategy(table, [job.output.pdf, job.output.png], x="budget", log_x=True, **drawing)

"""Writes a table in each of the forms that its rule asks for."""

from pathlib import Path

from siree.files.writing import tables
from siree.study.tables import Table
from support.step import Step

_FORMS = {"md": tables.markdown_table, "tex": tables.latex_table, "html": tables.html_table}


def write_table(job: Step, table: Table) -> None:
    tables.write_frame(Path(job.output.csv), table.data)
    for suffix, render in _FORMS.items():
        if path := job.output.get(suffix):
            Path(path).write_text(
                render(list(table.shown), table.shown.to_numpy().tolist()), "utf-8"
            )
    job.write_provenance()

"""Runs the benchmarks, and prints their tables as Markdown."""

import os
import platform
import tempfile
from pathlib import Path

import click
import llvmlite.binding as llvm

from benchmarks import commands, grids, lei_step, monte_carlo, pipeline, reading
from benchmarks.workloads import Workloads
from siree.files.writing.tables import markdown_table

SECTIONS = {
    "monte-carlo": monte_carlo.measure,
    "lei-step": lei_step.measure,
    "grids": grids.measure,
    "reading": reading.measure,
    "start-up": commands.start_up,
    "scaling": commands.scaling,
    "pipeline": pipeline.measure,
}


@click.command()
@click.argument("sections", nargs=-1, type=click.Choice(list(SECTIONS)))
@click.option("--mirror", help="A folder or base URL with the paper's archives.")
def main(sections: tuple[str, ...], mirror: str | None) -> None:
    """Run the SECTIONS given, or all of them."""
    machine = f"{os.cpu_count()} cores of {llvm.get_host_cpu_name()}"
    click.echo(f"{machine}, {platform.system()}, Python {platform.python_version()}\n")
    with tempfile.TemporaryDirectory() as scratch:
        workloads = Workloads(Path(scratch), mirror)
        for name in sections or SECTIONS:
            rows = list(SECTIONS[name](workloads))
            table = markdown_table(list(rows[0]), [list(row.values()) for row in rows])
            click.echo(f"## {name}\n\n{table}")


main()

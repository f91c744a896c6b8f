"""Runs the benchmarks, and prints their tables as Markdown."""

import os
import platform
import tempfile
from pathlib import Path

import click
import llvmlite.binding as llvm

from benchmarks import (
    best_known,
    clock,
    clusters,
    commands,
    error_rates,
    first_run,
    grids,
    influence,
    lei_step,
    monte_carlo,
    parts,
    pipeline,
    quality,
    reading,
    seeds,
    spreaders,
    studies,
    timed,
    values_and_costs,
)
from benchmarks.workloads import NoDataError, Workloads
from siree.files.writing.tables import markdown_table

SECTIONS = {
    "monte-carlo": monte_carlo.measure,
    "cascades": monte_carlo.cascades,
    "best-plans": best_known.plans,
    "best-cuts": best_known.cuts,
    "clusters": clusters.measure,
    "parts": parts.measure,
    "tiger": best_known.against_tiger,
    "values-and-costs": values_and_costs.against_greedy,
    "priced-optimum": values_and_costs.optimum,
    "raphtory": timed.against_raphtory,
    "timed-plans": timed.plans,
    "timed-commands": timed.removal_commands,
    "timed-small": timed.small_commands,
    "timed-scaling": timed.scaling,
    "deadline-cascades": clock.cascades,
    "clock-plans": clock.plans,
    "clock-commands": clock.commands,
    "clock-large": clock.large,
    "timed-r0": timed.solving_for_r0,
    "seeds": seeds.standard_instances,
    "imm": seeds.against_imm,
    "seeds-greedy": seeds.against_greedy,
    "seeds-bound": seeds.against_brute_force,
    "seeds-large": seeds.million_nodes,
    "spreaders": spreaders.against_cynetdiff,
    "spreaders-large": spreaders.million_nodes,
    "grid-links": grids.links,
    "many-links": quality.many_links,
    "optimum": quality.optimum,
    "influence": influence.against_greedy,
    "standard-tasks": influence.standard_tasks,
    "error-rates": error_rates.measure,
    "large-plans": commands.large_plans,
    "lei-step": lei_step.measure,
    "grids": grids.measure,
    "reading": reading.measure,
    "lasting": reading.lasting,
    "start-up": commands.start_up,
    "first-run": first_run.commands,
    "first-tests": first_run.tests,
    "checks": commands.checks,
    "scaling": commands.scaling,
    "pipeline": pipeline.measure,
    "studies": studies.measure,
}


@click.command()
@click.argument("sections", nargs=-1, type=click.Choice(list(SECTIONS)))
@click.option("--mirror", help="A folder or base URL with the paper's archives.")
@click.option(
    "--data",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder with the cases and samples that docs/performance.md lists.",
)
@click.option(
    "--against",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Another checkout, to run beside this one in the sections that compare versions.",
)
@click.option("--all-cases", is_flag=True, help="Run every case of the long lists, not a part.")
def main(
    sections: tuple[str, ...],
    mirror: str | None,
    data: Path | None,
    against: Path | None,
    all_cases: bool,
) -> None:
    """Run the SECTIONS given, or all of them."""
    machine = f"{os.cpu_count()} cores of {llvm.get_host_cpu_name()}"
    click.echo(f"{machine}, {platform.system()}, Python {platform.python_version()}\n")
    with tempfile.TemporaryDirectory() as scratch:
        workloads = Workloads(Path(scratch), mirror, data, against, all_cases)
        for name in sections or SECTIONS:
            try:
                rows = list(SECTIONS[name](workloads))
                table = markdown_table(list(rows[0]), [list(row.values()) for row in rows])
            except NoDataError as reason:
                table = f"Skipped. {reason}\n"
            click.echo(f"## {name}\n\n{table}")


main()

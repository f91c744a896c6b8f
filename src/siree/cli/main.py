"""The commands and their options. Whatever is slow to import waits until one of them runs."""

import sys
from typing import Any

import click

from siree.cli import options
from siree.cli.help import Command
from siree.cli.options import file, flag, one_of, section
from siree.core import defaults
from siree.core.errors import ConvergenceError, InputError
from siree.core.process import collect_garbage_rarely
from siree.planning.strategies.registry import ADDING, REMOVING

_SETTINGS = {"show_default": True, "help_option_names": ["-h", "--help"], "max_content_width": 100}


@click.group(context_settings=_SETTINGS, epilog="siree COMMAND --help has options and examples.")
@click.version_option(package_name="siree")
def siree() -> None:
    """Find what to add to a network so that an SIR process spreads furthest, or what to remove to
    contain it."""


def _command(*examples: str) -> options.Decorator:
    def register(function: Any) -> Any:
        function = click.argument("file", type=options.PATH)(function)
        return siree.command(cls=Command, epilog="\n".join(examples))(function)

    return register


def _run(name: str, given: dict[str, Any]) -> None:
    from siree.cli import console, stopping

    with stopping.promptly(), console.remarks():
        from siree.cli import commands

        getattr(commands, name)(given)


@_command("siree stats edges.csv --largest-component")
@section("Output", options.JSON)
@options.network
@options.reading
def stats(**given: Any) -> None:
    """Count nodes, edges and degrees."""
    _run("stats", given)


@_command("siree predict edges.csv --transmission 0.1 --seeds ann,bo --output chances.csv")
@options.outbreak
@section(
    "Output",
    options.PROBABILITIES,
    options.TIME_COURSE,
    file("--plot", "Plot the time course, as PNG, PDF or SVG."),
    options.DRAW,
    options.JSON,
    options.CHECK,
)
@options.network
@options.reading
def predict(**given: Any) -> None:
    """Predict the outbreak from the paper's equations."""
    _run("predict", given)


@_command("siree simulate edges.csv --transmission 0.1 --seeds ann,bo --plot sizes.png")
@options.outbreak
@section(
    "Output",
    options.PROBABILITIES,
    options.TIME_COURSE,
    file("--sizes", "Write the chance of each size of outbreak, as CSV."),
    file("--plot", "Plot the sizes, and any --time-course, as PNG, PDF or SVG."),
    options.DRAW,
    options.JSON,
)
@options.network
@options.sampling(defaults.RUNS)
@options.reading
def simulate(**given: Any) -> None:
    """Measure the outbreak by Monte Carlo simulation."""
    _run("simulate", given)


@_command(
    "siree promote edges.csv --budget 5 --seeds ann,bo --plot gain.png",
    "siree promote edges.csv --directed --weights cascade --budget 2 --candidates allowed.csv",
)
@section(
    "The plan",
    options.budget("How many edges to add"),
    one_of("--strategy", ADDING, "How to choose them", default=defaults.STRATEGY),
    file("--candidates", "An edge list of the edges allowed, with weights if they have their own."),
    options.EFFORT,
)
@options.outbreak
@section(
    "Output",
    file("--output -o", "Write the ranked edges and their gains, as CSV."),
    file("--augmented", "Write the network with the new edges."),
    file("--plot", "Plot gain against budget, as PNG, PDF or SVG."),
    options.baseline(ADDING),
    options.DRAW,
    options.JSON,
)
@options.network
@options.sampling(
    None, flag("--confirm", "Simulate the plan of any strategy, as sampled does."), options.CHECK
)
@options.reading
def promote(**given: Any) -> None:
    """Choose edges to add, so that it spreads furthest."""
    _run("promote", given)


@_command(
    "siree contain edges.csv --budget 3 --remove nodes --seeds ann --draw plan.png",
    "siree contain edges.csv --weights contacts --transmission 0.1 --budget 5 --plot saved.png",
)
@section(
    "The plan",
    options.budget("How many to remove"),
    one_of("--remove", ("edges", "nodes"), "What to remove", default="edges"),
    one_of("--strategy", REMOVING, "How to choose them", default=defaults.STRATEGY),
    file("--candidates", "A list of the edges or nodes that may be removed."),
    options.EFFORT,
)
@options.outbreak
@section(
    "Output",
    file("--output -o", "Write the ranked removals and what they save, as CSV."),
    file("--remaining --augmented augmented", "Write the network that remains."),
    file("--plot", "Plot the reduction against budget, as PNG, PDF or SVG."),
    options.baseline(REMOVING),
    options.DRAW,
    options.JSON,
)
@options.network
@options.sampling(None)
@options.reading
def contain(**given: Any) -> None:
    """Choose edges or nodes to remove, so that it spreads least."""
    _run("contain", given)


def main() -> None:
    """Run the command, turning every failure that a user can mend into one line."""
    collect_garbage_rarely()
    try:
        siree.main(prog_name="siree", standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        sys.exit(error.exit_code)
    except click.ClickException as error:
        _fail(error.format_message(), error.exit_code)
    except click.Abort:
        _fail("interrupted", 130)
    except (InputError, ConvergenceError, OSError) as error:
        _fail(str(error), 1)
    except MemoryError:
        _fail("there is not enough memory for this network or this many runs", 1)


def _fail(message: str, status: int) -> None:
    click.echo(f"siree: error: {' '.join(message.splitlines())}", err=True)
    sys.exit(status)

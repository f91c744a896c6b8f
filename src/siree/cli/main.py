"""The commands and their options. Whatever is slow to import waits until one of them runs."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from siree import defaults
from siree.errors import ConvergenceError, InputError
from siree.process import collect_garbage_rarely
from siree.strategies.registry import ADDING

_FILE = click.Path(dir_okay=False, path_type=Path)
Decorator = Callable[[Any], Any]


def _together(*decorators: Decorator) -> Decorator:
    def apply(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


_input_options = _together(
    click.argument("file", type=_FILE),
    click.option("--json", "as_json", is_flag=True, help="Print JSON in place of the summary."),
    click.option("--largest-component", is_flag=True, help="Keep only the largest component."),
    click.option("--format", type=click.Choice(defaults.FORMATS), help="The format of FILE."),
    click.option("--member", metavar="NAME", help="The file to read inside an archive."),
    click.option("--encoding", metavar="NAME", help="The text encoding, such as cp1251."),
    click.option("--delimiter", metavar="CHAR", help="What separates columns; or tab, or space."),
    click.option("--header/--no-header", default=None, help="Whether row 1 names the columns."),
    click.option("--columns", metavar="A,B", help="The nodes' columns: names, or numbers from 1."),
    click.option("--skip-rows", default=0, help="Lines to skip at the top."),
    click.option("--comments/--no-comments", default=None, help="Whether # and % start comments."),
    click.option("--bipartite/--no-bipartite", default=None, help="Keep the columns' ids apart."),
)
_model_options = _together(
    click.option("--transmission", default=defaults.TRANSMISSION, help="Per contact and step."),
    click.option("--recovery", default=defaults.RECOVERY, help="Per infected node and step."),
    click.option(
        "--seed-fraction",
        type=float,
        help=f"Each node's chance of being a seed.  [default: {defaults.SEED_FRACTION}]",
    ),
    click.option("--seeds", metavar="A,B", help='Known seeds; "quote" a label that has a comma.'),
)
_random_options = _together(
    click.option("--runs", default=defaults.RUNS, help="Outbreaks to simulate."),
    click.option("--rng-seed", default=0, help="The seed of the random numbers."),
    click.option("--threads", default=1, help="Threads for simulation; the result is the same."),
)


@click.group(context_settings={"show_default": True, "help_option_names": ["-h", "--help"]})
@click.version_option(package_name="siree")
def siree() -> None:
    """Find the links to add to a network so that an SIR process spreads furthest."""


@siree.command()
@_input_options
def stats(**options: Any) -> None:
    """Count nodes, edges and degrees."""
    from siree.cli import commands

    commands.stats(options)


@siree.command()
@_model_options
@click.option("--output", "-o", type=_FILE, help="Write each node's probability, as CSV.")
@click.option("--time-course", type=_FILE, help="Write S, I and R at each step, as CSV.")
@_input_options
def predict(**options: Any) -> None:
    """Predict the prevalence from the equations."""
    from siree.cli import commands

    commands.predict(options)


@siree.command()
@_model_options
@_random_options
@_input_options
def simulate(**options: Any) -> None:
    """Measure the prevalence by Monte Carlo simulation."""
    from siree.cli import commands

    commands.simulate(options)


@siree.command()
@click.option("--budget", default=10, help="How many edges to add.")
@click.option(
    "--strategy",
    type=click.Choice(list(ADDING), case_sensitive=False),
    default=defaults.STRATEGY,
    help="How to choose them.",
)
@click.option("--candidates", type=_FILE, help="An edge list of the edges allowed.")
@click.option("--effort", default=defaults.EFFORT, help="Passes that exchange makes over its plan.")
@_model_options
@click.option("--output", "-o", type=_FILE, help="Write the ranked edges and their gains, as CSV.")
@click.option("--augmented", type=_FILE, help="Write the network with the new edges.")
@click.option("--plot", type=_FILE, help="Draw gain against budget, as PNG, PDF or SVG.")
@click.option("--confirm", is_flag=True, help="Measure the gain by simulation too.")
@_random_options
@_input_options
def promote(**options: Any) -> None:
    """Choose the edges to add."""
    from siree.cli import commands

    commands.promote(options)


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

"""The commands and their options. Whatever is slow to import waits until one of them runs."""

import sys
from typing import Any

import click

from siree.cli import options
from siree.cli.help import Command
from siree.cli.options import file, flag, one_of, section
from siree.core import defaults
from siree.core.errors import ConvergenceError, InputError
from siree.core.garbage import collect_garbage_rarely
from siree.planning.strategies.registry import ADDING, REMOVING, SEEDING

_SETTINGS = {"show_default": True, "help_option_names": ["-h", "--help"], "max_content_width": 100}
_CONFIRM = flag("--confirm", "Simulate the plan of any strategy, as sampled does.")


@click.group(context_settings=_SETTINGS, epilog="siree COMMAND --help has options and examples.")
@click.version_option(package_name="siree")
def siree() -> None:
    """Find where to start an SIR process, or what to add to a network, so that it spreads furthest;
    or what to remove to contain it.

    "Prevalence" here is the final size, or attack rate: the share of nodes that is ever infected.
    """


def _command(*examples: str) -> options.Decorator:
    def register(function: Any) -> Any:
        function = click.argument("file", type=options.PATH)(function)
        return siree.command(cls=Command, epilog="\n".join(examples))(function)

    return register


def _run(name: str, given: dict[str, Any]) -> None:
    from siree.cli import console, stopping

    with stopping.on_signal(), console.notes_and_warnings():
        from siree.cli import commands

        getattr(commands, name)(given)


@_command("siree stats edges.csv --largest-component")
@section("Output", options.JSON)
@options.network(with_model=False)
def stats(**given: Any) -> None:
    """Count nodes, edges and degrees."""
    _run("stats", given)


@_command("siree predict edges.csv --transmission 0.1 --seeds ann,bo --output chances.csv")
@options.outbreak(several_rates=True)
@section(
    "Output",
    options.PROBABILITIES,
    options.BY_GROUP,
    options.TIME_COURSE,
    file("--plot", "Plot the time course, as PNG, PDF or SVG."),
    options.DRAW,
    options.JSON,
    options.CHECK,
)
@options.who_counts
@options.network()
def predict(**given: Any) -> None:
    """Predict the outbreak from the paper's equations.

    Its prevalence is the final size, or attack rate. With a list of rates, --output and --plot give
    the prevalence at each.
    """
    _run("predict", given)


@_command(
    "siree simulate edges.csv --transmission 0.1 --seeds ann,bo --plot sizes.png",
    "siree simulate edges.csv --beta 0.1,0.2,0.4,0.8 --output curve.csv --plot curve.png",
)
@options.outbreak(several_rates=True)
@section(
    "Output",
    options.PROBABILITIES,
    options.BY_GROUP,
    *options.HISTORY,
    file("--sizes", "Write the chance of each size of outbreak, as CSV."),
    file(
        "--plot", "Plot the sizes, and with --time-course the large outbreaks, as PNG, PDF or SVG."
    ),
    options.DRAW,
    options.JSON,
)
@options.who_counts_and_large
@options.network(options.sampling(defaults.RUNS))
def simulate(**given: Any) -> None:
    """Measure the outbreak by Monte Carlo simulation.

    Its prevalence is the final size, or attack rate. With a list of rates, --output and --plot give
    the prevalence at each.
    """
    _run("simulate", given)


@_command(
    "siree promote edges.csv --budget 5 --seeds ann,bo --plot gain.png",
    "siree promote edges.csv --directed --weights cascade --budget 2 --candidates allowed.csv",
)
@options.choosing(
    "The plan",
    options.budget("How many edges to add"),
    options.strategy(ADDING, default=defaults.STRATEGY),
    file("--candidates", "An edge list of the edges allowed, with weights if they have their own."),
)
@options.outbreak()
@options.plan_output(
    ADDING,
    "edges and their gains",
    "gain",
    file("--augmented", "Write the network with the new edges."),
)
@options.network(options.sampling(None, _CONFIRM, options.CHECK))
def promote(**given: Any) -> None:
    """Choose edges to add, so that it spreads furthest."""
    _run("promote", given)


@_command(
    "siree contain edges.csv --budget 3 --remove nodes --seeds ann --draw plan.png",
    "siree contain edges.csv --weights contacts --transmission 0.1 --budget 5 --plot saved.png",
)
@options.choosing(
    "The plan",
    options.budget("How many to remove"),
    one_of("--remove", ("edges", "nodes"), "What to remove", default="edges"),
    options.strategy(REMOVING, default=defaults.STRATEGY),
    file("--candidates", "A list of the edges or nodes that may be removed."),
)
@options.intervention
@options.outbreak()
@options.plan_output(
    REMOVING,
    "removals and what they save",
    "the reduction",
    file("--remaining --augmented augmented", "Write the network that remains."),
)
@options.network(options.sampling(None))
def contain(**given: Any) -> None:
    """Choose edges or nodes to remove, so that it spreads least."""
    _run("contain", given)


@_command("siree seeds edges.csv --budget 2 --transmission 0.1 --output seeds.csv")
@options.choosing(
    "The plan",
    options.budget("How many seeds to choose"),
    options.strategy(SEEDING, default=defaults.STRATEGY),
    file("--candidates", "A list of the nodes that may be seeds."),
)
@options.outbreak(random_seeds=False)
@options.plan_output(SEEDING, "seeds and their gains", "gain")
@options.network(options.sampling(None))
def seeds(**given: Any) -> None:
    """Choose where to start, so that it spreads furthest."""
    _run("seeds", given)


@_command(
    "siree compare edges.csv --action add-edges --plan allowed.csv --strategy sampled --seeds ann",
    "siree compare edges.csv --action choose-seeds --budget 2 --strategy degree --strategy random",
)
@options.choosing(
    "The plans",
    one_of("--action", defaults.ACTIONS, "What they do", required=True),
    options.option(
        "--plan", "A file of nodes or edges; may repeat.", type=options.PATH, multiple=True
    ),
    options.option(
        "--strategy",
        "A strategy of that action's command, or mine.py:choose; may repeat.",
        multiple=True,
        metavar="NAME",
    ),
    options.budget("How many items (as many as the longest --plan has)", None),
    file("--candidates", "A list of what the strategies may choose."),
)
@options.intervention
@options.outbreak(several_rates=True, rates_repeat=True)
@section(
    "Output",
    file("--output -o", "Write a row for each rate and plan, as CSV."),
    options.BY_GROUP,
    file("--plot", "Plot each plan's benefit, as PNG, PDF or SVG."),
    options.JSON,
)
@options.who_counts
@options.network(options.sampling(None))
def compare(**given: Any) -> None:
    """Judge plans side by side, at one rate or several."""
    _run("compare", given)


@_command(
    "siree influence edges.csv --recovery 1 --r0 1.5 --measure degree --output ranks.csv",
    "siree influence edges.csv --edges --beta 0.4 --seeds ann --candidates allowed.csv",
)
@section(
    "The nodes",
    options.option(
        "--measure",
        "Correlate with degree, strength, k-core, betweenness, eigenvector, pagerank, your "
        "function as mine.py:score, or a table of scores; may repeat.",
        multiple=True,
        metavar="NAME",
    ),
    options.VALUE,
)
@section(
    "Or the latent edges",
    flag("--edges", "Give the paper's score of new edges. Only this takes seeds."),
    options.count("--top", f"The most to list ({defaults.TOP_EDGES})", None, 1),
    file("--candidates", "An edge list of the edges to score."),
)
@options.outbreak(random_seeds=False)
@section(
    "Output",
    file("--output -o", "Write the ranked nodes or edges, as CSV."),
    file("--correlations", "Write each measure's rank correlations, as CSV."),
    file("--plot", "Plot influence against each measure, or degree, as PNG, PDF or SVG."),
    file("--draw", "Draw the network, coloured by influence, as PNG, PDF or SVG."),
    options.JSON,
)
@options.network(options.sampling(defaults.RUNS_FROM_EACH_NODE))
def influence(**given: Any) -> None:
    """Rank the nodes by the outbreak that each starts alone.

    --runs counts the outbreaks from each node.
    """
    _run("edge_influence" if given["edges"] else "node_influence", given)


@_command("siree threshold edges.csv --recovery 1")
@section("The outbreak", options.RECOVERY)
@section("Output", options.JSON)
@options.network(with_model=False)
def threshold(**given: Any) -> None:
    """Find the epidemic threshold of a fixed network."""
    _run("threshold", given)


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

"""The options that commands share, by the sections in which `--help` shows them."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

from siree.cli.help import Option
from siree.core import defaults
from siree.core.errors import require_count

Decorator = Callable[[Any], Any]
Spec = tuple[tuple[str, ...], dict[str, Any]]

PATH = click.Path(dir_okay=False, path_type=Path)


def section(title: str, *specs: Spec) -> Decorator:
    def apply(command: Any) -> Any:
        for names, settings in reversed(specs):
            command = click.option(*names, cls=Option, section=title, **settings)(command)
        return command

    return apply


def option(names: str, help: str, **settings: Any) -> Spec:
    return tuple(names.split()), {"help": help, **settings}


def flag(names: str, help: str) -> Spec:
    return option(names, help, is_flag=True)


def file(names: str, help: str) -> Spec:
    return option(names, help, type=PATH)


def one_of(name: str, choices: Iterable[str], help: str, **settings: Any) -> Spec:
    kind = click.Choice(listed := list(choices), case_sensitive=False)
    return option(name, f"{help}: {', '.join(listed)}.", type=kind, metavar="NAME", **settings)


def count(name: str, help: str, default: int | None, least: int, most: int | None = None) -> Spec:
    """Checked at once, rather than after a long search."""

    def check(_: click.Context, __: click.Parameter, value: int | None) -> int | None:
        if value is not None:
            require_count(name, value, least, most)
        return value

    limit = f"{least} or more" if most is None else f"{least} to {most:,}"
    return option(name, f"{help}; {limit}.", type=int, default=default, callback=check, metavar="N")


def _chance(name: str, help: str, default: float | None) -> Spec:
    return option(name, help, type=float, default=default, metavar="P")


JSON = flag("--json as_json", "Print JSON in place of the summary.")
DRAW = file("--draw", "Draw the network, as PNG, PDF or SVG.")
TIME_COURSE = file("--time-course", "Write S, I and R at each step, as CSV.")
PROBABILITIES = file("--output -o", "Write each node's chance of being reached, as CSV.")
CHECK = option("--check/--no-check", "Check the equations by a short simulation.", default=True)
EFFORT = count("--effort", "How long to search", defaults.EFFORT, 0, defaults.MAX_EFFORT)

outbreak = section(
    "The outbreak",
    _chance("--transmission", "Per contact and step; 0 to 1.", defaults.TRANSMISSION),
    _chance("--recovery", "Per infected node and step; above 0, to 1.", defaults.RECOVERY),
    option(
        "--seeds", 'Known seeds; "quote" a label that has a comma.', metavar="A,B", multiple=True
    ),
    _chance(
        "--seed-fraction",
        "Or each node's chance of being a seed; above 0, to 1.  "
        f"[default: {defaults.SEED_FRACTION}]",
        None,
    ),
    option("--immune", "Nodes that are never infected; may repeat.", metavar="A,B", multiple=True),
    file("--nodes", "A table with the columns node, and any of recovery, seed and immune."),
)

network = section(
    "The network",
    flag("--directed", "Each edge leads from its source to its target only."),
    one_of("--weights", defaults.WEIGHTINGS, "Use weights, and take them as"),
    option("--weight-column", "The weights' column, by name or number.", metavar="NAME"),
    flag("--largest-component", "Keep only the largest component."),
)

reading = section(
    "Reading FILE, only where a message asks",
    one_of("--format", defaults.FORMATS, "Its format"),
    option("--member", "The file inside an archive, or the sheet of a workbook.", metavar="NAME"),
    option("--encoding", "The text encoding, such as cp1251.", metavar="NAME"),
    option("--delimiter", "What separates columns; or tab, or space.", metavar="CHAR"),
    option("--header/--no-header", "Whether row 1 names the columns.", default=None),
    option("--columns", "The nodes' columns: names, or numbers from 1.", metavar="A,B"),
    count("--skip-rows", "Lines to skip at the top", 0, 0),
    option("--comments/--no-comments", "Whether # and % start comments.", default=None),
    option("--bipartite/--no-bipartite", "Keep the two sides' ids apart.", default=None),
    option("--missing", "The word for a missing node, such as NA; or none.", metavar="TEXT"),
)


def budget(help: str) -> Spec:
    return count("--budget", help, 10, 0, defaults.MAX_BUDGET)


def baseline(choices: Iterable[str]) -> Spec:
    return one_of("--baseline", choices, "Plot beside this strategy; may repeat", multiple=True)


def sampling(runs: int | None, *more: Spec) -> Decorator:
    usual = "" if runs else f" ({defaults.RUNS:,}, or fewer on a huge network)"
    threads = f"Threads (the cores, up to {defaults.MOST_DEFAULT_THREADS}); any give one result"
    return section(
        "Simulation",
        *more,
        count("--runs", f"Outbreaks to simulate{usual}", runs, 1, defaults.MAX_RUNS),
        count("--rng-seed", "The seed of the random numbers", 0, 0),
        count("--threads", threads, None, 1, defaults.MAX_THREADS),
    )

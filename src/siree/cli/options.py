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
    return _in_order(
        *(click.option(*names, cls=Option, section=title, **settings) for names, settings in specs)
    )


def _in_order(*decorators: Decorator) -> Decorator:
    def apply(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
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


def _chance(name: str, help: str) -> Spec:
    return option(name, help, type=float, metavar="P")


def _duration(name: str, help: str) -> Spec:
    return option(name, help, metavar="TIME")


def _rates(name: str, help: str, *, repeats: bool) -> Spec:
    """Numbers with commas between them."""

    def parse(_: click.Context, __: click.Parameter, given: Any) -> list[float] | None:
        if given in (None, ()):
            return None
        text = ",".join(given) if repeats else given
        try:
            return [float(number) for number in text.split(",")]
        except ValueError as error:
            raise click.BadParameter(f"{text!r} is not a list of numbers") from error

    return option(name, help, multiple=repeats, callback=parse, metavar="X,Y")


class _StrategyChoice(click.Choice):
    """One of our strategies, or else a user's function or (for a baseline) their file."""

    def __init__(self, choices: Iterable[str], *, or_file: bool = False) -> None:
        super().__init__(list(choices), case_sensitive=False)
        self._or_file = or_file

    def convert(self, value: Any, param: Any, ctx: Any) -> Any:
        if ".py:" in value or (self._or_file and Path(value).exists()):
            return value
        return super().convert(value, param, ctx)


def strategy(choices: Iterable[str], **settings: Any) -> Spec:
    help = f"How to choose: {', '.join(choices)}, or your function, as mine.py:choose."
    return option("--strategy", help, type=_StrategyChoice(choices), metavar="NAME", **settings)


def _baseline(choices: Iterable[str]) -> Spec:
    help = "Plot beside this strategy, or the plan in this file; may repeat."
    kind = _StrategyChoice(choices, or_file=True)
    return option("--baseline", help, type=kind, multiple=True, metavar="NAME")


def budget(help: str, default: int | None = 10) -> Spec:
    """A count is checked at once, rather than after reading a large network."""

    def check(context: click.Context, _: click.Parameter, value: float | None) -> float | None:
        if value is None or context.params.get("cost") is not None:
            return value
        count = int(value) if value.is_integer() else value
        require_count("--budget", count, 0, defaults.MAX_BUDGET)
        return count

    help = f"{help}, 0 to {defaults.MAX_BUDGET:,}; or with --cost, the most to spend."
    return option("--budget", help, type=float, default=default, callback=check, metavar="N")


JSON = flag("--json as_json", "Print JSON in place of the summary.")
DRAW = file("--draw", "Draw the network, as PNG, PDF or SVG. A plan shows before beside after.")
TIME_COURSE = file("--time-course", "Write the mean S, I and R over time, as CSV.")
HISTORY = (
    TIME_COURSE,
    file("--peaks", "Write each outbreak's size, peak and duration, as CSV."),
    file("--arrivals", "Write when each node is reached, as CSV."),
    file("--line-list", "Write who infected whom and when, as CSV."),
    count("--line-list-runs", "Outbreaks in it", defaults.RUNS_LISTED, 1, defaults.MAX_RUNS),
)
_LARGE = option(
    "--large",
    "The share reached from which an outbreak is large.",
    type=click.FloatRange(0, 1),
    default=defaults.LARGE_OUTBREAK,
    metavar="P",
)
PROBABILITIES = file("--output -o", "Write each node's chance of being reached, as CSV.")
BY_GROUP = file("--by-group", "Write the results of each --group, as CSV.")
CHECK = option("--check/--no-check", "Check the equations by a short simulation.", default=True)
_EFFORT = count("--effort", "How long to search", defaults.EFFORT, 0, defaults.MAX_EFFORT)
_AMONG = option(
    "--among", "Choose only among nodes that match; may repeat.", metavar="NAME=A,B", multiple=True
)
_COST = option(
    "--cost",
    "The column with each item's price; 0 is free.",
    metavar="NAME",
    is_eager=True,  # so that --budget can see it
)

_RATES = {
    "--transmission": (
        f"Per edge and step, or per timed contact; 0 to 1.  [default: {defaults.TRANSMISSION}]"
    ),
    "--r0": "Or the mean number that a case infects.",
    "--beta": "Or transmission / recovery, on a fixed network.",
}
RECOVERY = _chance(
    "--recovery", f"Per infected node and step; above 0, to 1.  [default: {defaults.RECOVERY}]"
)


def outbreak(
    *, several_rates: bool = False, rates_repeat: bool = False, random_seeds: bool = True
) -> Decorator:
    rates = [option(name, help, type=float, metavar="X") for name, help in _RATES.items()]
    if several_rates:
        rates = [_rates(name, help, repeats=rates_repeat) for name, help in _RATES.items()]
    usual_fraction = f"  [default: {defaults.SEED_FRACTION}]" if random_seeds else ""
    known = 'Known seeds; "quote" a label that has a comma.'
    return section(
        "The outbreak",
        *rates,
        RECOVERY,
        _duration("--infectious-period", "Or its mean length: in steps, or such as 3d if --timed."),
        option("--seeds", known, metavar="A,B", multiple=True),
        _chance(
            "--seed-fraction",
            f"Or each node's chance of being a seed; above 0, to 1.{usual_fraction}",
        ),
        count("--seed-count", "Or exactly so many random seeds", None, 1),
        option(
            "--immune", "Nodes that are never infected; may repeat.", metavar="A,B", multiple=True
        ),
        option("--susceptibility", "A column of factors on tries at a node.", metavar="NAME"),
        option("--infectiousness", "A column of factors on tries by a node.", metavar="NAME"),
        _duration("--deadline", "Count only the cases by then: in steps, or such as 14d."),
        file("--nodes", "A table of nodes, with recovery, seed, immune or any attributes."),
        option("--node-column", "Its column of ids, by name or number.", metavar="NAME"),
    )


VALUE = option("--value", "Each node's worth: a column, or 1 if NAME=A,B matches.", metavar="NAME")
_GROUP = option("--group", "Split the results by this attribute of the nodes.", metavar="NAME")
who_counts = section("Who counts", VALUE, _GROUP)
who_counts_and_large = section("Who counts", VALUE, _GROUP, _LARGE)

intervention = section(
    "Removals that are partial or late",
    _chance("--efficacy", "The share stopped of the tries at a chosen node, or along an edge."),
    _chance("--onward-efficacy", "The share stopped of the tries that a chosen node makes."),
    _duration("--delay", "Act only so long after the trigger: in steps, or such as 2d."),
    count("--trigger", "The case from which the delay counts (the first)", None, 1),
)


def choosing(title: str, *specs: Spec) -> Decorator:
    return section(title, *specs, _AMONG, _COST, _EFFORT)


def plan_output(strategies: Iterable[str], ranked: str, plotted: str, *more: Spec) -> Decorator:
    output = section(
        "Output",
        file("--output -o", f"Write the ranked {ranked}, as CSV."),
        file("--probabilities", "Write each node's chance before and after, as CSV."),
        BY_GROUP,
        *more,
        file("--plot", f"Plot {plotted} against budget, as PNG, PDF or SVG."),
        _baseline(strategies),
        DRAW,
        JSON,
    )
    in_force = section("Output of the outbreaks with the plan in force", *HISTORY)
    return _in_order(output, in_force, who_counts_and_large)


_network = section(
    "The network",
    flag("--directed", "Each edge leads from its source to its target only."),
    one_of("--weights", defaults.WEIGHTINGS, "Use weights, and take them as"),
    option("--weight-column", "The weights' column, by name or number; or none.", metavar="NAME"),
    flag("--largest-component", "Keep only the largest component."),
)

_TIMED = (
    flag("--timed", "Keep each contact's time, and follow them in order."),
    option("--time-unit", "What the file's times count: ms, s, min, h, d or w.", metavar="UNIT"),
    _duration("--time-step", "Let contacts last: one at each such step from start to end."),
    option("--place-column", "Rows are stays there, and meet where they overlap.", metavar="NAME"),
)
_IN_REAL_TIME = (
    _duration("--latent-period", "The mean time before a case is infectious, such as 36h."),
    _duration("--start", "When the seeds are infected.  [default: at random]"),
    _duration("--repeat-every", "Repeat the recording with this period, such as 7d."),
)

_reading = section(
    "Reading FILE, only where a message asks",
    one_of("--format", defaults.FORMATS, "Its format"),
    option("--member", "The file inside an archive, or the sheet of a workbook.", metavar="NAME"),
    option("--encoding", "The text encoding, such as cp1251.", metavar="NAME"),
    option("--delimiter", "What separates columns; or tab, or space.", metavar="CHAR"),
    option("--header/--no-header", "Whether row 1 names the columns.", default=None),
    option("--columns", "The source and its targets: names, or numbers from 1.", metavar="A,B"),
    option("--split", "What separates several nodes in one cell.", metavar="CHAR"),
    option("--time-column", "The times' column, by name or number; or DATE+TIME.", metavar="NAME"),
    option("--end-column", "That of the contacts' ends, for --time-step.", metavar="NAME"),
    option("--duration-column", "Or that of their lengths.", metavar="NAME"),
    one_of("--date-order", ("dmy", "mdy", "ymd"), "How dates are written"),
    count("--skip-rows", "Lines to skip at the top", 0, 0),
    option("--comments/--no-comments", "Whether # and % start comments.", default=None),
    option("--bipartite/--no-bipartite", "Keep the two sides' ids apart.", default=None),
    option(
        "--missing", "The word for a missing node or time, such as NA; or none.", metavar="TEXT"
    ),
)


def network(*sampling: Decorator, with_model: bool = True) -> Decorator:
    """The sections with which every command ends."""
    timed = section("Contacts in time order", *_TIMED, *(_IN_REAL_TIME if with_model else ()))
    return _in_order(_network, timed, *sampling, _reading)


def sampling(runs: int | None, *more: Spec) -> Decorator:
    usual = "" if runs else f" ({defaults.RUNS:,}, or fewer on a huge network)"
    cores = f"the cores, up to {defaults.MOST_DEFAULT_THREADS}"
    threads = f"Threads ({cores}), which do not change the result"
    return section(
        "Simulation",
        *more,
        count("--runs", f"Outbreaks to simulate{usual}", runs, 1, defaults.MAX_RUNS),
        count("--rng-seed", "The seed of the random numbers", 0, 0),
        count("--threads", threads, None, 1, defaults.MAX_THREADS),
    )

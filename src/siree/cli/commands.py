"""What each command does, given its options."""

import contextlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import siree
from siree.api.model import SIR
from siree.api.node_columns import conditions
from siree.api.remarks import remark
from siree.cli import console
from siree.cli.inputs import Given, model_of, network_of
from siree.cli.outputs import Outputs, Writer, write_picture
from siree.core import defaults
from siree.core.errors import InputError
from siree.core.network import Network
from siree.core.progress import Progress
from siree.files.writing.networks import write_network
from siree.files.writing.tables import write_frame, write_table
from siree.planning.strategies.registry import ADDING

_PLOT = (4.8, 3.4)  # inches
_DRAWING, _TWO_DRAWINGS = (7.0, 6.4), (13.0, 6.4)
_COMPILING = "compiling for this machine, which can take half a minute; later runs skip it"
_WHO_COUNTS = ("value", "group")
_PLANNING = (*_WHO_COUNTS, "candidates", "among", "cost", "effort", "runs", "threads")


def stats(given: Given) -> None:
    result = siree.stats(network_of(given))
    if given["as_json"]:
        console.print_json(result)
        return
    width = max(map(len, result)) + 1
    lines = (f"{key.replace('_', ' '):<{width}}{round(n, 3):,}" for key, n in result.items())
    console.print_summary("\n".join(lines))


def predict(given: Given) -> None:
    with _prepared(given) as (network, model, outputs):
        with console.progress("solving"):
            result = siree.predict(network, model, **_options(given, "check", *_WHO_COUNTS))
        outputs.write(
            **_outbreak_writers(result),
            time_course=lambda path, _: write_frame(path, result.time_course().reset_index()),
            plot=lambda path, _: write_picture(path, _PLOT, result.plot),
        )
        _report(given, result)


def simulate(given: Given) -> None:
    with _prepared(given) as (network, model, outputs):
        options = _options(given, "runs", "threads", *_WHO_COUNTS)
        with console.progress("simulating") as progress:
            result = siree.simulate(
                network, model, **options, rng=given["rng_seed"], progress=progress
            )

        def write_course(path: Path, progress: Progress) -> None:
            write_frame(path, result.time_course(progress=progress).reset_index())

        def write_sizes(path: Path, _: Progress) -> None:
            sizes, counts = np.unique(result.sizes, return_counts=True)
            chances = counts / result.runs
            write_table(path, {"size": sizes.tolist(), "probability": chances.tolist()})

        kinds = ["sizes", "time_course"] if given["time_course"] else ["sizes"]
        panels = [partial(result.plot, kind=kind) for kind in kinds]
        outputs.write(
            **_outbreak_writers(result),
            time_course=write_course,
            sizes=write_sizes,
            plot=lambda path, _: write_picture(path, _PLOT, *panels),
        )
        _report(given, result)


def promote(given: Given) -> None:
    """A strategy that reports the equations' values is simulated only where that is asked for."""
    strategy = ADDING.get(given["strategy"])
    simulated = given["confirm"] or strategy is None or strategy.plans_on == "samples"
    if given["confirm"]:
        given["runs"] = given["runs"] or defaults.RUNS
    elif not simulated and given["value"] is None and given["group"] is None:
        given["runs"] = None  # or `promote` would take it for --confirm
    _plan(given, partial(siree.promote, check=given["check"]), simulated=simulated)


def contain(given: Given) -> None:
    _plan(given, partial(siree.contain, remove=given["remove"]))


def seeds(given: Given) -> None:
    _plan(given, siree.choose_seeds)


def compare(given: Given) -> None:
    plans = [*given["plan"], *given["strategy"]]
    if not plans:
        raise InputError("there is no plan to compare: give --plan or --strategy")
    rates: Given = {name: given[name] or None for name in ("transmission", "r0")}
    first_rates = {name: listed and listed[0] for name, listed in rates.items()}
    with _prepared(given | first_rates) as (network, model, outputs):
        options = _options(given, "action", "budget", *_PLANNING) | rates
        with console.progress("comparing") as progress:
            result = siree.compare(
                network, model, plans, **options, rng=given["rng_seed"], progress=progress
            )
        outputs.write(
            output=lambda path, _: write_table(path, result.to_columns()),
            by_group=lambda path, _: write_frame(path, result.by_group()),
            plot=lambda path, _: write_picture(path, _PLOT, result.plot),
        )
        _report(given, result)


def _plan(given: Given, choose: Callable[..., Any], *, simulated: bool = True) -> None:
    with _prepared(given) as (network, model, outputs):
        options = _options(given, "budget", "strategy", *_PLANNING)
        with console.progress("planning") as progress:
            plan = choose(network, model, **options, rng=given["rng_seed"], progress=progress)

        def write_ranking(path: Path, progress: Progress) -> None:
            write_table(path, plan.to_columns(simulated=simulated, progress=progress))

        def write_chances(path: Path, _: Progress) -> None:
            before, after = plan.probabilities_before, plan.probabilities_after
            chances = {"before": list(before.values()), "after": list(after.values())}
            write_table(path, {"node": list(before)} | chances)

        def write_changed(path: Path, _: Progress) -> None:
            changed = plan.apply()
            remark(given["augmented"], [*changed.notes, *write_network(changed, path)])

        def write_plot(path: Path, progress: Progress) -> None:
            panel = partial(plan.plot, baselines=given["baseline"] or None, progress=progress)
            write_picture(path, _PLOT, panel)

        outputs.write(
            output=write_ranking,
            probabilities=write_chances,
            by_group=lambda path, _: write_frame(path, plan.by_group()),
            augmented=write_changed,
            plot=write_plot,
            draw=lambda path, _: write_picture(path, _TWO_DRAWINGS, partial(plan.draw, after=True)),
        )
        _report(given, plan)


@contextlib.contextmanager
def _prepared(given: Given) -> Iterator[tuple[Network, SIR, Outputs]]:
    """The quick checks come first, then reading, and only then is the compiler loaded."""
    model, outputs = model_of(given), Outputs(given)
    network = network_of(given)
    from siree.kernels.jit import on_compiling

    with on_compiling(lambda: console.say("note", _COMPILING)):
        yield network, model, outputs


def _options(given: Given, *names: str) -> Given:
    options = {name: given[name] for name in names}
    if "among" in options:
        options["among"] = conditions("among", given["among"]) or None
    return options


def _report(given: Given, result: Any) -> None:
    if given["as_json"]:
        console.print_json(result.to_dict())
    else:
        console.print_summary(result)


def _outbreak_writers(result: Any) -> dict[str, Writer]:
    def write_chances(path: Path, _: Progress) -> None:
        chances = result.probabilities
        write_table(path, {"node": list(chances), "probability": list(chances.values())})

    return {
        "output": write_chances,
        "by_group": lambda path, _: write_frame(path, result.by_group()),
        "draw": lambda path, _: write_picture(path, _DRAWING, result.draw),
    }

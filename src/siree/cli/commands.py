"""What each command does, given its options."""

import contextlib
import inspect
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

import siree
from siree.api.model import SIR
from siree.api.node_columns import conditions
from siree.api.remarks import remark
from siree.api.results.display import aligned, printable
from siree.cli import console
from siree.cli.inputs import RATES, Given, model_of, network_of
from siree.cli.outputs import HISTORY, Outputs, Writer, write_picture
from siree.core import defaults
from siree.core.errors import InputError
from siree.core.network import Network
from siree.core.progress import Progress
from siree.files.writing.networks import write_network
from siree.files.writing.tables import write_frame, write_table
from siree.planning.strategies.registry import ADDING

_PLOT = (4.8, 3.4)  # inches
_DRAWING, _TWO_DRAWINGS = (7.0, 6.4), (13.0, 6.4)


def stats(given: Given) -> None:
    result = siree.stats(network_of(given))
    if given["as_json"]:
        console.print_json(result)
        return
    width = max(map(len, result)) + 1
    lines = (f"{key.replace('_', ' '):<{width}}{round(n, 3):,}" for key, n in result.items())
    console.print_summary("\n".join(lines))


def predict(given: Given) -> None:
    rates = _several_rates(given)
    with _prepared(given) as (network, model, outputs):
        result = _call(siree.predict, "solving", given | rates, network, model)
        outputs.write(
            **_outbreak_writers(result, is_curve=any(rates.values())),
            time_course=lambda path, _: write_frame(path, result.time_course().reset_index()),
            plot=lambda path, _: write_picture(path, _PLOT, result.plot),
        )
        _report(given, result)


def simulate(given: Given) -> None:
    rates = _several_rates(given)
    with _prepared(given) as (network, model, outputs):
        result = _call(siree.simulate, "simulating", given | rates, network, model)
        is_curve = any(rates.values())

        def write_sizes(path: Path, _: Progress) -> None:
            sizes, counts = np.unique(result.sizes, return_counts=True)
            chances = counts / result.runs
            write_table(path, {"size": sizes.tolist(), "probability": chances.tolist()})

        kinds = ["sizes", "time_course"] if given["time_course"] else ["sizes"]
        panels = [result.plot] if is_curve else [partial(result.plot, kind=kind) for kind in kinds]
        outputs.write(
            **_outbreak_writers(result, is_curve=is_curve),
            **_history_writers(given, lambda: result),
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
    _plan(given, siree.promote, simulated=simulated)


def contain(given: Given) -> None:
    _plan(given, siree.contain)


def seeds(given: Given) -> None:
    _plan(given, siree.choose_seeds)


def compare(given: Given) -> None:
    plans = [*given["plan"], *given["strategy"]]
    if not plans:
        raise InputError("there is no plan to compare: give --plan or --strategy")
    with _prepared(given) as (network, model, outputs):
        result = _call(siree.compare, "comparing", given, network, model, plans)
        outputs.write(
            output=lambda path, _: write_table(path, result.to_columns()),
            by_group=lambda path, _: write_frame(path, result.by_group()),
            plot=lambda path, _: write_picture(path, _PLOT, result.plot),
        )
        _report(given, result)


def node_influence(given: Given) -> None:
    _refuse(given, ("top", "candidates"), "needs --edges")
    if not given["measure"]:
        _refuse(given, ("correlations",), "needs a --measure")
    with _prepared(given) as (network, model, outputs):
        from siree.api.measures import scores_of

        with console.progress("measuring"):  # first, so that a mistake in a measure shows at once
            scores = scores_of(network, model, given["measure"])
        measures: Given = {
            name: dict(zip(network.labels, own, strict=True)) for name, own in scores.items()
        }
        result = _call(siree.node_influence, "simulating", given, network, model)
        correlations = result.correlation(measures)
        plotted = measures or {"degree": "degree"}
        panels = [partial(result.plot, measure=own, name=name) for name, own in plotted.items()]
        outputs.write(
            output=lambda path, _: write_table(path, result.to_columns()),
            correlations=lambda path, _: write_frame(path, correlations),
            plot=lambda path, _: write_picture(path, _PLOT, *panels),
            draw=lambda path, _: write_picture(path, _DRAWING, result.draw),
        )
        if given["as_json"]:
            console.print_json(result.to_dict() | {"correlations": correlations.to_dict("records")})
            return
        console.print_summary(result)
        if measures:
            _print_frame(correlations, "{:.3f}")


def edge_influence(given: Given) -> None:
    _refuse(given, ("measure", "value", "correlations", "plot", "draw"), "does not go with --edges")
    with _prepared(given) as (network, model, outputs):
        top = given["top"] or defaults.TOP_EDGES
        edges = _call(siree.edge_influence, "solving", given | {"top": top}, network, model)
        outputs.write(output=lambda path, _: write_frame(path, edges))
        if given["as_json"]:
            console.print_json({"edges": edges.to_dict("records")})
        else:
            _print_frame(edges, "{:.6g}")


def threshold(given: Given) -> None:
    recovery = defaults.RECOVERY if given["recovery"] is None else given["recovery"]
    network = network_of(given)
    with console.noting_compilation(), console.progress("solving"):
        found = siree.threshold(network, recovery)
    betas = {f"{name}_beta": chance / recovery for name, chance in found.items()}
    if given["as_json"]:
        console.print_json(found | betas | {"recovery": recovery})
        return
    table = [["threshold", "transmission", f"beta at recovery {recovery:g}"]]
    for name, chance in found.items():
        rates = ("none" if np.isnan(chance) else f"{x:.6g}" for x in (chance, chance / recovery))
        table.append([name.replace("_", "-"), *rates])
    console.print_summary("\n".join(aligned(table)))


def _plan(given: Given, choose: Callable[..., Any], *, simulated: bool = True) -> None:
    with _prepared(given) as (network, model, outputs):
        plan = _call(choose, "planning", given, network, model)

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

        in_force = cache(partial(plan.simulate, rng=given["rng_seed"], threads=given["threads"]))
        outputs.write(
            **_history_writers(given, in_force),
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
    with console.noting_compilation():
        yield network, model, outputs


def _call(function: Callable[..., Any], doing: str, given: Given, *arguments: Any) -> Any:
    """With each option of the command that is named like one of the function's parameters."""
    with console.progress(doing) as progress:
        options = given | {"rng": given.get("rng_seed"), "progress": progress}
        options["among"] = conditions("among", given.get("among", ())) or None
        names = options.keys() & inspect.signature(function).parameters
        return function(*arguments, **{name: options[name] for name in names})


def _report(given: Given, result: Any) -> None:
    if given["as_json"]:
        console.print_json(result.to_dict())
    else:
        console.print_summary(result)


def _print_frame(frame: Any, number_format: str) -> None:
    rows = [
        [number_format.format(cell) if isinstance(cell, float) else printable(cell) for cell in row]
        for row in frame.itertuples(index=False)
    ]
    console.print_summary("\n".join(aligned([list(frame), *rows])))


def _outbreak_writers(result: Any, *, is_curve: bool) -> dict[str, Writer]:
    def write_output(path: Path, _: Progress) -> None:
        if is_curve:
            write_frame(path, result.to_frame())
        else:
            chances = result.probabilities
            write_table(path, {"node": list(chances), "probability": list(chances.values())})

    return {
        "output": write_output,
        "by_group": lambda path, _: write_frame(path, result.by_group()),
        "draw": lambda path, _: write_picture(path, _DRAWING, result.draw),
    }


def _history_writers(given: Given, simulation: Callable[[], Any]) -> dict[str, Writer]:
    def write(name: str, path: Path, progress: Progress) -> None:
        options = {"runs": given["line_list_runs"]} if name == "line_list" else {}
        frame = getattr(simulation(), name)(**options, progress=progress)
        if (unit := frame.attrs.get("time_unit", "step")) not in ("step", "time"):
            remark(given[name], [f"its times are in {unit} since the start"])
        write_frame(path, frame.reset_index() if name == "time_course" else frame)

    return {name: partial(write, name) for name in HISTORY}


def _several_rates(given: Given) -> Given:
    """Each list of rates, or None unless it has more than one."""
    rates = {name: given[name] if len(given[name] or ()) > 1 else None for name in RATES}
    if any(rates.values()):
        _refuse(given, (*HISTORY, "sizes", "draw"), "needs a single rate, not a list")
    return rates


def _refuse(given: Given, names: Iterable[str], reason: str) -> None:
    for name in names:
        if given.get(name):
            raise InputError(f"--{name.replace('_', '-')} {reason}")

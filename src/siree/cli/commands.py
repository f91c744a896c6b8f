"""What each command does, given its options."""

import contextlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

import siree
from siree.api.model import SIR
from siree.api.problem import remark
from siree.cli import console
from siree.cli.inputs import Given, model_of, network_of
from siree.cli.outputs import Outputs, write_columns, write_picture
from siree.core import defaults
from siree.core.network import Network
from siree.core.progress import Progress
from siree.files.writing.networks import write_network
from siree.planning.strategies.registry import ADDING

if TYPE_CHECKING:
    from siree.api.results.plan import Plan

_PLOT = (4.8, 3.4)  # inches
_DRAWING = (7.0, 6.4)
_COMPILING = "compiling for this machine, which can take half a minute; later runs skip it"


def stats(given: Given) -> None:
    result = siree.stats(network_of(given))
    if given["as_json"]:
        return console.show(result)
    width = max(map(len, result)) + 1
    lines = (f"{key.replace('_', ' '):<{width}}{round(n, 3):,}" for key, n in result.items())
    return console.summarise("\n".join(lines))


def predict(given: Given) -> None:
    with _prepared(given) as (network, model, outputs):
        with console.progress("solving"):
            result = siree.predict(network, model, check=given["check"])
        outputs.write(
            **_outbreak_writers(result),
            time_course=lambda path, _: _write_course(path, result.time_course()),
            plot=lambda path, _: write_picture(path, _PLOT, result.plot),
        )
    _report(given, result, lambda: {"prevalence": result.prevalence})


def simulate(given: Given) -> None:
    with _prepared(given) as (network, model, outputs):
        with console.progress("simulating") as progress:
            result = siree.simulate(network, model, **_sampling(given), progress=progress)
        kinds = ["sizes"] + ["time_course"] * bool(given["time_course"])
        panels = [partial(result.plot, kind=kind) for kind in kinds]
        outputs.write(
            **_outbreak_writers(result),
            time_course=lambda path, step: _write_course(path, result.time_course(progress=step)),
            sizes=lambda path, _: _write_sizes(path, result),
            plot=lambda path, _: write_picture(path, _PLOT, *panels),
        )
    _report(
        given,
        result,
        lambda: (
            _values(result, "prevalence", "standard_error", "runs")
            | {
                "quantiles": result.quantiles(),
                "large_outbreak_chance": result.large_outbreak_chance(),
            }
        ),
    )


def promote(given: Given) -> None:
    if given["confirm"]:
        given["runs"] = given["runs"] or defaults.RUNS
    simulated = given["confirm"] or ADDING[given["strategy"]].plans_on == "samples"
    options = {"check": given["check"], "runs": given["runs"] if simulated else None}
    plan = _plan(given, partial(siree.promote, **options), simulated)
    keys = ["edges", "prevalence_before", "prevalence_after"]
    _report(given, plan, lambda: _values(plan, *keys) | _judgement(plan, "gain", simulated))


def contain(given: Given) -> None:
    plan = _plan(given, partial(siree.contain, remove=given["remove"], runs=given["runs"]), True)
    _report(
        given, plan, lambda: _values(plan, given["remove"]) | _judgement(plan, "reduction", True)
    )


def _plan(given: Given, choose: Callable[..., "Plan"], simulated: bool) -> "Plan":
    with _prepared(given) as (network, model, outputs):
        with console.progress("planning") as progress:
            plan = choose(
                network,
                model,
                given["budget"],
                given["strategy"],
                candidates=given["candidates"],
                effort=given["effort"],
                rng=given["rng_seed"],
                threads=given["threads"],
                progress=progress,
            )

        def write_table(path: Path, progress: Progress) -> None:
            more = plan._simulated_columns(progress) if simulated else {}
            write_columns(path, plan._columns() | more)

        def write_changed(path: Path, _: Progress) -> None:
            changed = plan.apply()
            remark(given["augmented"], [*changed.notes, *write_network(changed, path)], ())

        def write_plot(path: Path, progress: Progress) -> None:
            panel = partial(plan.plot, baselines=given["baseline"] or None, progress=progress)
            write_picture(path, _PLOT, panel)

        outputs.write(
            output=write_table,
            augmented=write_changed,
            plot=write_plot,
            draw=lambda path, _: write_picture(path, _DRAWING, plan.draw),
        )
    return plan


@contextlib.contextmanager
def _prepared(given: Given) -> Iterator[tuple[Network, SIR, Outputs]]:
    """The quick checks come first, then reading, and only then is the compiler loaded."""
    model, outputs = model_of(given), Outputs(given)
    network = network_of(given)
    from siree.kernels.jit import on_compiling

    with on_compiling(lambda: console.say("note", _COMPILING)):
        yield network, model, outputs


def _report(given: Given, result: object, values: Callable[[], dict[str, Any]]) -> None:
    if given["as_json"]:
        console.show(values())
    else:
        console.summarise(result)


def _values(result: object, *names: str) -> dict[str, Any]:
    return {name: getattr(result, name) for name in names}


def _judgement(plan: "Plan", benefit: str, simulated: bool) -> dict[str, Any]:
    if not simulated:
        return {}
    names = "simulated_before", "simulated_after", f"simulated_{benefit}", "standard_error", "runs"
    errors = _values(plan._judged(), "standard_error_before", "standard_error_after")
    return _values(plan, *names) | errors


def _sampling(given: Given) -> Given:
    return {"runs": given["runs"], "rng": given["rng_seed"], "threads": given["threads"]}


def _outbreak_writers(result: Any) -> dict[str, Callable[[Path, Progress], None]]:
    def write_chances(path: Path, _: Progress) -> None:
        chances = result.probabilities
        write_columns(path, {"node": list(chances), "probability": list(chances.values())})

    return {
        "output": write_chances,
        "draw": lambda path, _: write_picture(path, _DRAWING, result.draw),
    }


def _write_course(path: Path, course: Any) -> None:
    course.to_csv(path, lineterminator="\n")


def _write_sizes(path: Path, result: Any) -> None:
    sizes, counts = np.unique(result.sizes, return_counts=True)
    write_columns(path, {"size": sizes.tolist(), "probability": (counts / result.runs).tolist()})

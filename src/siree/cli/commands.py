"""What each command does, given its options."""

import contextlib
import csv
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path
from typing import Any

import siree
from siree.cli import console
from siree.errors import InputError, require_count
from siree.files.candidates import read_candidates
from siree.files.options import Options
from siree.files.read import load
from siree.files.writing.atomic import replacing
from siree.files.writing.networks import check_network_name, write_network
from siree.files.writing.tables import write_csv
from siree.model import SIR
from siree.network import Network, allowed_pairs, counted, labelled, statistics, with_edges

Given = dict[str, Any]

_DELIMITER_NAMES = {"tab": "\t", r"\t": "\t", "space": " "}
_EDGES_SHOWN = 50
_CAVEAT = "The equations overstate spread from few seeds or over short loops: check with {}."


def stats(given: Given) -> None:
    result = statistics(_network(given))
    summary = [f"{key.replace('_', ' '):<14}{round(value, 3):,}" for key, value in result.items()]
    console.show(result, summary, as_json=given["as_json"])


def predict(given: Given) -> None:
    model = _model(given)
    with _drafts(given, "output", "time_course") as drafts:
        network = _network(given)
        prediction = siree.predict(network, model)
        if "output" in drafts:
            write_csv(drafts["output"], ["node", "probability"], prediction.probabilities.items())
        if "time_course" in drafts:
            prediction.time_course().to_csv(drafts["time_course"], lineterminator="\n")
    summary = [_setting(network, model), f"prevalence  {_share(prediction.prevalence, network)}"]
    summary.append(_CAVEAT.format("siree simulate"))
    console.show({"prevalence": prediction.prevalence}, summary, as_json=given["as_json"])


def simulate(given: Given) -> None:
    model, sampling = _model(given), _sampling(given)
    network = _network(given)
    with console.progress("simulating") as progress:
        result = siree.simulate(network, model, **sampling, progress=progress)
    summary = [
        _setting(network, model),
        f"prevalence  {_share(result.prevalence, network)} {_error_bar(result)}",
    ]
    console.show(vars(result), summary, as_json=given["as_json"])


def promote(given: Given) -> None:
    model, sampling = _model(given), _sampling(given)
    if given["augmented"]:
        check_network_name(given["augmented"])
    if given["plot"] and given["plot"].suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(f"{given['plot']}: the name must end in .png, .pdf or .svg")
    with _drafts(given, "output", "augmented", "plot") as drafts:
        network = _network(given)
        candidates = _candidates(given["candidates"], network) if given["candidates"] else None
        with console.progress("choosing edges") as progress:
            plan = siree.promote(
                network,
                model,
                given["budget"],
                given["strategy"],
                candidates=candidates,
                rng=given["rng_seed"],
                effort=given["effort"],
                progress=progress,
            )
        confirmed = None
        if given["confirm"]:
            with console.progress("simulating") as progress:
                confirmed = plan.confirm(**sampling, progress=progress)
        _write_plan(drafts, network, plan, given, confirmed)

    before, after = plan.prevalence_before, plan.prevalence_after
    result = {"edges": plan.edges, "prevalence_before": before, "prevalence_after": after}
    summary = [
        _setting(network, model),
        f"{counted(len(plan.edges), 'edge')} by {given['strategy']}:",
    ]
    for rank, edge in enumerate(plan.edges[:_EDGES_SHOWN], start=1):
        summary.append(f"{rank:>4}  {' -- '.join(map(console.printable, edge))}")
    if len(plan.edges) > _EDGES_SHOWN:
        summary.append(f"      and {len(plan.edges) - _EDGES_SHOWN:,} more: see --output or --json")
    summary.append(f"prevalence      {before:.4g} -> {after:.4g}")
    summary.append(f"predicted gain  {_share(after - before, network)}")
    if confirmed:
        result |= {"simulated_gain": confirmed.gain, "standard_error": confirmed.standard_error}
        summary.append(f"simulated gain  {_share(confirmed.gain, network)} {_error_bar(confirmed)}")
    else:
        summary.append(_CAVEAT.format("--confirm"))
    console.show(result, summary, as_json=given["as_json"])


def _write_plan(
    drafts: dict[str, Path], network: Network, plan: Any, given: Given, confirmed: Any
) -> None:
    if "output" in drafts:
        totals = list(accumulate(plan.gains, initial=plan.prevalence_before))[1:]
        steps = enumerate(zip(plan.edges, plan.gains, totals, strict=True), start=1)
        rows = ((rank, *edge, gain, total) for rank, (edge, gain, total) in steps)
        write_csv(drafts["output"], ["rank", "source", "target", "gain", "prevalence"], rows)
    if "augmented" in drafts:
        write_network(with_edges(network, allowed_pairs(network, plan.edges)), drafts["augmented"])
    if "plot" in drafts:
        from siree.plots.budget import draw_gain_against_budget

        totals = list(accumulate(plan.gains, initial=0.0))
        draw_gain_against_budget(
            drafts["plot"], given["file"].name, given["strategy"], totals, confirmed
        )


def _network(given: Given) -> Network:
    plain = ("format", "member", "encoding", "header", "skip_rows", "comments", "bipartite")
    options = Options(
        **{name: given[name] for name in plain},
        delimiter=_DELIMITER_NAMES.get(given["delimiter"], given["delimiter"]),
        columns=_listed(given["columns"]),
    )
    network = load(given["file"], options, largest_component=given["largest_component"])
    if network.notes:
        console.note(f"{given['file']}: {'; '.join(network.notes)}")
    return network


def _candidates(path: Path, network: Network) -> list[Any]:
    pairs, _, notes, _ = read_candidates(path, network)
    if notes:
        console.note(f"{path}: {'; '.join(notes)}")
    return labelled(network, pairs)


def _model(given: Given) -> SIR:
    rates = {name: given[name] for name in ("transmission", "recovery", "seed_fraction")}
    return SIR(**rates, seeds=_listed(given["seeds"]))


def _sampling(given: Given) -> Given:
    """Checked now, rather than after a long search."""
    for name, least in (("runs", 1), ("threads", 1), ("rng_seed", 0)):
        require_count(f"--{name.replace('_', '-')}", given[name], least)
    return {"runs": given["runs"], "rng": given["rng_seed"], "threads": given["threads"]}


def _listed(text: str | None) -> list[str] | None:
    if text is None:
        return None
    rows = csv.reader(text.splitlines(), skipinitialspace=True)
    return [cell.strip() for row in rows for cell in row if cell.strip()]


@contextlib.contextmanager
def _drafts(given: Given, *names: str) -> Iterator[dict[str, Path]]:
    """Drafts of the outputs asked for. All take their places at the end, or none does."""
    taken = {given[name].resolve() for name in ("file", "candidates") if given.get(name)}
    with contextlib.ExitStack() as stack:
        drafts = {}
        for name in filter(given.get, names):
            if (path := given[name]).resolve() in taken:
                raise InputError(f"{path} is already an input or output; choose another name")
            taken.add(path.resolve())
            try:
                drafts[name] = stack.enter_context(replacing(path))
            except OSError as error:
                raise InputError(f"cannot write {path}: {error.strerror}") from error
        yield drafts


def _setting(network: Network, model: SIR) -> str:
    seeds = list(model.seeds or ())
    start = (
        counted(len(set(seeds)), "known seed") if seeds else f"seed fraction {model.seed_fraction}"
    )
    nodes, edges = network.number_of_nodes(), network.number_of_edges()
    size = f"{counted(nodes, 'node')}, {counted(edges, 'edge')}"
    return f"{size}; transmission {model.transmission}, recovery {model.recovery}, {start}"


def _share(fraction: float, network: Network) -> str:
    return f"{fraction:.4g} ({fraction * network.number_of_nodes():,.2f} nodes)"


def _error_bar(result: Any) -> str:
    return f"+/- {result.standard_error:.2g} (standard error of {counted(result.runs, 'run')})"

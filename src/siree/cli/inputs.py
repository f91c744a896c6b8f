"""Makes the network and the model from a command's options."""

import csv
from typing import Any

from siree.api.model import SIR
from siree.api.remarks import remark
from siree.cli import console
from siree.core.defaults import TRANSMISSION
from siree.core.errors import warn
from siree.core.network import Network
from siree.files.options import Options
from siree.files.read import load

Given = dict[str, Any]

_DELIMITER_NAMES = {"tab": "\t", r"\t": "\t", "space": " "}
RATES = ("transmission", "r0", "beta")
_OF_THE_MODEL = (
    *(*RATES, "recovery", "infectious_period", "latent_period"),
    *("seed_fraction", "seed_count", "nodes", "node_column", "start", "repeat_every"),
    *("deadline", "susceptibility", "infectiousness"),
)


def network_of(given: Given) -> Network:
    delimiter = _DELIMITER_NAMES.get(given["delimiter"], given["delimiter"])
    parsed = {"delimiter": delimiter, "columns": _listed(given["columns"])}
    options = Options.among(given | parsed | {"cost_column": given.get("cost")})
    with console.progress("reading"):
        network = load(given["file"], options, largest_component=given["largest_component"])
    remark(given["file"], network.notes, network.doubts)
    return network


def model_of(given: Given) -> SIR:
    """At the first of any list of rates."""
    plain = {name: given[name] for name in _OF_THE_MODEL}
    plain |= {name: given[name][0] for name in RATES if isinstance(given[name], list)}
    if all(plain[name] is None for name in RATES):
        plain["transmission"] = TRANSMISSION
    *overridden, seeds = given["seeds"] or [None]
    if overridden:
        warn("only the last --seeds counts; give them all in one, as --seeds A,B")
    return SIR(**plain, seeds=_listed(seeds), immune=_listed("\n".join(given["immune"])) or ())


def _listed(text: str | None) -> list[str] | None:
    if text is None:
        return None
    rows = csv.reader(text.splitlines(), skipinitialspace=True)
    return [cell.strip() for row in rows for cell in row if cell.strip()]

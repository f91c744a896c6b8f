"""A network's part, as `intake` wrote it, back as a case."""

import base64
import pickle
from dataclasses import fields
from typing import Any

from siree.core.network import Network
from siree.study.case import Case

Part = dict[str, Any]


def packed(value: object) -> str:
    """As text for a part. Only the code that wrote a part reads it, so a pickle is safe to keep."""
    return base64.b64encode(pickle.dumps(value)).decode()


def unpacked(text: str) -> Any:
    return pickle.loads(base64.b64decode(text))


def case_of(part: Part, settings: dict[str, Any]) -> Case:
    """On the network's first draw. Its own seeds replace the seed fraction."""
    network, table = unpacked(part["draws"][0]), unpacked(part["node_table"])
    values = {"seeds": part["seeds"], "immune": part["immune"], "node_table": table}
    if part["candidates"] is not None:
        values["candidates"], values["candidate_weights"] = unpacked(part["candidates"])
    if part["seeds"] or (table and table.has_seeds):
        values["seed_fraction"] = None
    (row,) = part["rows"]
    return case_with(row["network"], network, settings | values)


def cases_of(part: Part, settings: dict[str, Any]) -> list[Case]:
    """A case for each seed fraction, where the settings may list several."""
    listed = settings["seed_fraction"]
    fractions = listed if isinstance(listed, list) else [listed]
    cases = [case_of(part, settings | {"seed_fraction": fraction}) for fraction in fractions]
    return cases[:1] if cases[0].seed_fraction is None else cases


def case_with(name: str, network: Network, settings: dict[str, Any]) -> Case:
    """Those `settings` that are fields of a `Case` apply to it."""
    known = {field.name for field in fields(Case)}
    return Case(name, network, **{key: value for key, value in settings.items() if key in known})

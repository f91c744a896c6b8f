"""The cases of a study on one network: one for each draw and each combination of the settings."""

import functools
import itertools
import json
import logging
import tempfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields, replace
from pathlib import Path

import numpy as np

from siree.api.model import SIR
from siree.core.dynamics import Dynamics
from siree.core.errors import InputError
from siree.core.network import Network
from siree.planning.actions.catalogue import ACTIONS
from siree.study import cache
from siree.study.case import Case, Row
from siree.study.parts import Part, case_of, unpacked
from siree.study.streams import stream
from siree.study.studies.settings import RANK_NODES, RATES, SEEDS, Settings, cell

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class StudyCase:
    labels: Row  # the network's name, the draw, and each varied setting
    draws: int  # of its network
    network: Network
    model: SIR
    options: Settings  # the other arguments for the library

    @property
    def key(self) -> str:
        return json.dumps(self.labels, sort_keys=True)


def run_cases(
    part: Part, study: Settings, work: Callable[[StudyCase], Iterable[Row]]
) -> Iterator[Row]:
    """The rows that `work` gives for the cases in the study's `batch`. An error names its case."""
    for file in study["files"]:
        cache.unchanged(file)
    own, vary, (number, count) = case_of(part, study), study["vary"], study["batch"]
    network_of = functools.lru_cache(1)(lambda draw: unpacked(part["draws"][draw - 1]))
    draws = len(part["draws"])
    every = itertools.product(range(1, draws + 1), *vary.values())
    with tempfile.TemporaryDirectory() as folder:
        defaults = study["of_network"]
        if study["action"] == "add-edges" and "candidates_file" in part:
            name, contents = part["candidates_file"]
            Path(folder, name).write_bytes(unpacked(contents))
            defaults = defaults | {"candidates": Path(folder, name)}
        for draw, *values in itertools.islice(every, number - 1, None, count):
            varied = dict(zip(vary, values, strict=True))
            labels = {"network": own.name, "draw": draw} | {k: cell(v) for k, v in varied.items()}
            given = {"action": study["action"]} | study["settings"] | varied
            try:
                case = _case(labels, draws, network_of(draw), own, _over(own, defaults, given))
                yield from work(_with_capped_budget(case, own) if "cap_budget" in study else case)
            except InputError as error:
                _log.info("A case failed.", exc_info=True)
                place = ", ".join(f"{key} {value}" for key, value in labels.items())
                raise InputError(f"{study['key']}: {place}: {error}") from error


def _over(own: Case, defaults: Settings, given: Settings) -> Settings:
    """A study's settings go before a network's own, also where they say the same in another way."""
    stated = {key for key, value in given.items() if value is not None}
    settings = defaults | {"immune": own.immune, "nodes": own.node_table}
    if stated.intersection(RATES):
        del settings["transmission"]
    if stated.isdisjoint(SEEDS) and given["action"] != RANK_NODES:
        settings |= {"seeds": own.seeds, "seed_fraction": own.seed_fraction}
    elif table := own.node_table:
        settings["nodes"] = replace(table, seed=np.full_like(table.seed, np.nan))
    return {key: value for key, value in (settings | given).items() if value is not None}


def _case(labels: Row, draws: int, network: Network, own: Case, settings: Settings) -> StudyCase:
    names = [field.name for field in fields(SIR) if field.name in settings]
    model = SIR(**{name: settings.pop(name) for name in names})
    name = own.name if labels["draw"] == 1 else f"{own.name}/{labels['draw']}"
    if count := settings.pop("known_seeds", None):
        possible = np.flatnonzero(~Dynamics.of(model, network).immune)
        if count > len(possible):
            raise InputError(f"known_seeds is {count}, but only {len(possible)} nodes can be seeds")
        drawn = stream(own.rng_seed, name, "seeds").permutation(possible)[:count]
        model = replace(model, seeds=[network.labels[node] for node in drawn])
    rng = int(stream(own.rng_seed, name, "study").integers(2**63))
    return StudyCase(labels, draws, network, model, {"rng": rng, "threads": 1} | settings)


def _with_capped_budget(case: StudyCase, own: Case) -> StudyCase:
    """Its budget is at most the number of items that can be chosen."""
    if "candidates" in case.options and own.candidates is not None:
        possible = len(own.candidates)
    else:
        dynamics = Dynamics.of(case.model, case.network)
        possible = ACTIONS[case.options["action"]].count_possible(case.network, dynamics)
    return replace(case, options=case.options | {"budget": min(case.options["budget"], possible)})

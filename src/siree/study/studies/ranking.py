"""`node_influence` and its `correlation` in two steps, so that each measure has jobs of its own."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from siree.api.influence import node_influence
from siree.api.measures import scores_of
from siree.study.case import Row
from siree.study.studies.cases import StudyCase

_REPEATS = 5  # on a network that has no further draws to give an error


def plan(case: StudyCase, name: str, measure: Any) -> dict[Any, float]:
    """The score of each node."""
    scores = scores_of(case.network, case.model, {name: measure})[name]
    return dict(zip(case.network.labels, scores.tolist(), strict=True))


def judge(case: StudyCase, measures: Mapping[str, Any]) -> Iterator[Row]:
    """Each of the `measures` is a score for each node, or the name of a built-in measure."""
    options = {key: value for key, value in case.options.items() if key != "action"}
    options["rng"] = np.random.default_rng(options["rng"])
    for repeat in range(_REPEATS if case.draws == 1 else 1):
        spreaders = node_influence(case.network, case.model, **options)
        for row in spreaders.correlation(measures).to_dict("records"):
            yield row | {"agreement": spreaders.agreement, "repeat": repeat}

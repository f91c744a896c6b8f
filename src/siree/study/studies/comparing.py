"""`compare` in two steps, so that each strategy can plan in a job of its own.

Together they give the rows that one call would give.
"""

import warnings
from collections.abc import Mapping
from typing import Any

from siree.api.comparing import compare
from siree.api.results.groups import records
from siree.study.case import Row
from siree.study.studies.cases import StudyCase


def plan(case: StudyCase, name: str, strategy: Any) -> Any:
    """The items that the strategy chooses. A random one has none, and is drawn when judged."""
    options: dict[str, Any] = case.options | {"runs": 2}  # it is judged later
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*outbreaks were still going")  # of those two runs
        result = compare(case.network, case.model, {name: strategy}, **options)
    return result.to_dict()["plans"][0]["chosen"]


def judge(case: StudyCase, plans: Mapping[str, Any]) -> list[Row]:
    """Each of the `plans` is a list of items, or the name of a strategy."""
    return records(compare(case.network, case.model, plans, **case.options).to_columns())

"""The two steps of a study: each strategy or measure alone, and then all of them together."""

from collections.abc import Iterable, Iterator, Mapping
from types import ModuleType

from siree.api.user_strategy import load_function
from siree.study import cache
from siree.study.case import Row
from siree.study.parts import Part
from siree.study.studies import comparing, ranking
from siree.study.studies.cases import StudyCase, run_cases
from siree.study.studies.settings import RANK_NODES, Settings


def planned(part: Part, study: Settings, name: str, strategy: Settings) -> Iterator[Row]:
    for file in strategy["files"]:
        cache.unchanged(file)
    function = load_function(strategy["function"]) if strategy["files"] else strategy["function"]

    def rows_of(case: StudyCase) -> Iterator[Row]:
        if (plan := _kind(study).plan(case, name, function)) is not None:
            yield {"case": case.key, "name": name, "plan": plan}

    return run_cases(part, study, rows_of)


def judged(
    part: Part, study: Settings, functions: Mapping[str, str], plans: Iterable[Row]
) -> Iterator[Row]:
    """A built-in strategy that has no plan among the `plans` makes it now."""
    made = {(row["case"], row["name"]): row["plan"] for row in plans}

    def rows_of(case: StudyCase) -> Iterator[Row]:
        entries = {name: made.get((case.key, name), each) for name, each in functions.items()}
        return (row | case.labels for row in _kind(study).judge(case, entries))

    return run_cases(part, study, rows_of)


def _kind(study: Settings) -> ModuleType:
    return ranking if study["action"] == RANK_NODES else comparing

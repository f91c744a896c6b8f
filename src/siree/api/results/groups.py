"""Splits a result by an attribute of the nodes."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from siree.api.node_columns import Grouping
from siree.api.results.display import Result, frame_of, group_name
from siree.api.scenario import Scenario
from siree.core.errors import InputError
from siree.core.pairs import Floats, Indices
from siree.core.values import Values

if TYPE_CHECKING:
    import pandas as pd

NO_GROUPS = "this result has no groups: ask again with `group=`"

_RUNS_FOR_SPREAD = 2048  # enough to know a standard error to within a few percent
_MOST_WITH_ERRORS = 32  # groups, as each takes a simulation of its own
_MOST_PRINTED = 20

Columns = dict[str, list[Any]]


class GroupedResult(Result):
    """A result that `group=` can split."""

    def by_group(self) -> "pd.DataFrame":
        """A row for each value of `group=`, with its `nodes` and the mean number `reached`.

        A plan has the mean numbers `before` and `after` instead.
        """
        return frame_of(self._groups)

    @cached_property
    def _groups(self) -> Columns:
        raise NotImplementedError

    def _describe_group(self, row: dict[str, Any]) -> str:
        raise NotImplementedError

    def _group_numbers(self) -> dict[str, Any]:
        return {} if self._scenario.grouping is None else {"groups": records(self._groups)}

    def _group_facts(self) -> dict[str, str]:
        """A line of the summary for each group."""
        if self._scenario.grouping is None:
            return {}
        attribute, rows = self._scenario.grouping.attribute, records(self._groups)
        facts = {
            f"{attribute} {group_name(row['group'])}": self._describe_group(row)
            for row in rows[:_MOST_PRINTED]
        }
        if (rest := len(rows) - _MOST_PRINTED) > 0:
            facts[f"other {attribute}"] = f"{rest:,} more, in the table by group"
        return facts


def _grouping_of(scenario: Scenario) -> Grouping:
    if scenario.grouping is None:
        raise InputError(NO_GROUPS)
    return scenario.grouping


def group_sums(
    scenario: Scenario, chances: dict[str, Floats], errors: list[float] | None = None
) -> Columns:
    """A row for each group. For each named set of chances: the nodes, and the value, reached.

    The `errors` are those of the last set's nodes, and stand beside it.
    """
    grouping = _grouping_of(scenario)

    def summed(by_node: Floats) -> list[float]:
        return np.bincount(grouping.of_node, by_node, len(grouping.names)).tolist()

    columns = {"group": list(grouping.names), "nodes": np.bincount(grouping.of_node).tolist()}
    columns |= {name: summed(chance) for name, chance in chances.items()}
    if errors is not None:
        columns["standard_error"] = errors
    if not scenario.values.count_nodes:
        worth = scenario.values.by_node
        columns |= {f"value_{name}": summed(chance * worth) for name, chance in chances.items()}
    return columns


def group_errors(
    scenario: Scenario, runs: int, sample: Callable[[Values, int], Indices]
) -> list[float]:
    """The standard error of a mean over `runs`, for each group.

    `sample` gives the quantity in each of so many runs, when only the given values count.
    """
    grouping = _grouping_of(scenario)
    if len(grouping.names) > _MOST_WITH_ERRORS or runs < 2:
        return [math.nan] * len(grouping.names)
    members = (Values((grouping.of_node == k).astype(float)) for k in range(len(grouping.names)))
    samples = (sample(values, min(runs, _RUNS_FOR_SPREAD)) for values in members)
    return [float(sizes.std(ddof=1)) / math.sqrt(runs) for sizes in samples]


def records(columns: Columns) -> list[dict[str, Any]]:
    rows = zip(*columns.values(), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]

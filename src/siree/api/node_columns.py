"""Turns `value=`, `group=` and `among=` into an entry for each node."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from itertools import compress
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from siree.core.attributes import column_named
from siree.core.errors import InputError, counted, warn
from siree.core.model import labels_of
from siree.core.network import Network, locate, spelling
from siree.core.node_table import NodeTable
from siree.core.pairs import Floats, Indices
from siree.core.values import Values
from siree.files.nodes import node_attribute, node_attribute_names
from siree.files.weights import as_number, as_numbers

_LARGEST_AMOUNT = 1e30  # of a value or a price, so that no sum or product of them overflows
_NAMES_SHOWN = 12
_ALIKE = "though they differ only in case or spaces"
_TRUTHS = {"true": 1.0, "false": 0.0}


class Grouping(NamedTuple):
    attribute: str
    names: list[Hashable]  # None stands for the nodes that have no entry
    of_node: Indices  # a position in `names`


@dataclass(frozen=True, eq=False)
class NodeColumns:
    """The attributes of the nodes: from the model's table of nodes, or else from the network."""

    network: Network
    table: NodeTable | None

    def values(self, given: Any) -> Values:
        given = as_mapping_if_view(given)
        if given is None:
            return Values.equal(self.network.number_of_nodes())
        if isinstance(given, str) and "=" in given and self.find(given) is None:
            return Values(self.marked("value", given).astype(float), f"nodes with {given}")
        if not isinstance(given, str) and not is_mapping(given):
            return self._target_group(labels_of("value", given))
        name, cells = self._named_cells("value", given)
        by_node = amounts(cells, name, lambda node: f"node {self.network.labels[node]!r}")
        if not by_node.any():
            raise InputError(f"the sum of {name} over all nodes must be above 0")
        return Values(by_node, name)

    def factors(self, option: str, given: Any) -> Floats | None:
        """From 0 to 1, and 1 for a node that has no entry."""
        if given is None:
            return None
        name, cells = self._named_cells(option, as_mapping_if_view(given))
        if isinstance(given, str) and all(map(is_missing, cells)):
            raise InputError(f"{option}: no node has a value for {name}")
        labels, cells = self.network.labels, [1 if is_missing(cell) else cell for cell in cells]
        by_node = amounts(cells, name, lambda node: f"node {labels[node]!r}")
        if by_node.max() > 1:
            node = int(by_node.argmax())
            raise InputError(
                f"{option} is a factor from 0 to 1, but node {labels[node]!r} has {cells[node]}"
            )
        return by_node

    def grouping(self, given: Any) -> Grouping | None:
        if given is None:
            return None
        name, cells = self._named_cells("group", as_mapping_if_view(given))
        cells = list(map(spelling, cells))
        try:
            names = sorted({cell for cell in cells if not is_missing(cell)}, key=_natural_order)
        except TypeError as error:
            raise InputError(
                f"group: {name} holds lists, where each node needs one name"
            ) from error
        if not names:
            raise InputError(f"group: no node has a value for {name}")
        first_alike: dict[str, Hashable] = {}
        for group in names:
            if (other := first_alike.setdefault(_loosely(group), group)) is not group:
                warn(f"group: {other!r} and {group!r} are two groups of {name}, {_ALIKE}")
        position = {group: k for k, group in enumerate(names)}
        of_node = np.array([position.get(cell, len(names)) for cell in cells])
        return Grouping(name, [*names, None][: of_node.max() + 1], of_node)

    def marked(self, option: str, given: Any) -> NDArray[np.bool_]:
        """The nodes that match "role=NUR,MED" or {"role": ["NUR", "MED"]}, or that a list names."""
        marked = np.ones(self.network.number_of_nodes(), bool)
        if isinstance(given, str):
            given = conditions(option, [given])
        if isinstance(given, Mapping):
            for name, values in given.items():
                marked &= self._matching(option, name, values)
        else:
            listed = locate(self.network, labels_of(option, given), f"{option}: node")
            marked = np.isin(np.arange(len(marked)), listed)
        if not marked.any():
            raise InputError(f"{option} matches no node")
        return marked

    def find(self, name: str) -> list[Any] | None:
        return node_attribute(self.network, self.table, name)

    def column(self, option: str, name: str) -> list[Any]:
        cells = self.find(name)
        if cells is None:
            names = node_attribute_names(self.network, self.table)
            known = f"they have {_some(names)}" if names else "a table in --nodes can give it"
            raise InputError(f"{option}: the nodes have no attribute {name!r}; {known}")
        return cells

    def _target_group(self, labels: tuple[Hashable, ...]) -> Values:
        if len(labels) == self.network.number_of_nodes() and all(
            isinstance(x, Real) for x in labels
        ):
            raise InputError(
                "value: a list names the target nodes; give a worth for each node as a mapping, "
                "such as dict(zip(labels, values))"
            )
        return Values(self.marked("value", labels).astype(float), "target nodes")

    def _matching(self, option: str, name: str, wanted: Any) -> NDArray[np.bool_]:
        """Each wanted value must match, so that a misspelt one does not pass unnoticed."""
        cells = self.column(option, name)
        texts = [None if is_missing(cell) else _comparable(cell) for cell in cells]
        is_one_value = isinstance(wanted, str) or not isinstance(wanted, Iterable)
        matching = np.zeros(len(cells), bool)
        wanted = [wanted] if is_one_value else list(wanted)
        for value in wanted:
            text = _comparable(value)
            own = np.array([other == text for other in texts])
            if not own.any():
                held = sorted({str(cell) for cell in cells if not is_missing(cell)})
                raise InputError(f"{option}: no node has {name}={value}; there are {_some(held)}")
            matching |= own
        alike = {_loosely(value): value for value in wanted}
        for text, count in Counter(filter(None, compress(texts, ~matching))).items():
            if _loosely(text) in alike:
                warn(
                    f"{option}: {name}={alike[_loosely(text)]} leaves out {counted(count, 'node')} "
                    f"with {text!r}, {_ALIKE}; list both to take both"
                )
        return matching

    def _named_cells(self, option: str, given: Any) -> tuple[str, list[Any]]:
        """From the name of an attribute, or from a mapping by label."""
        if isinstance(given, str):
            return given, self.column(option, given)
        if not is_mapping(given):
            raise InputError(f"{option} must name an attribute or map labels, not {given!r:.60}")
        entries = list(given.items())
        nodes = locate(self.network, [label for label, _ in entries], f"{option}: node")
        cells: list[Any] = [None] * self.network.number_of_nodes()
        for node, (_, cell) in zip(nodes.tolist(), entries, strict=True):
            cells[node] = cell
        return option, cells


def conditions(option: str, texts: Iterable[str]) -> dict[str, list[str]]:
    """The values that texts such as "role=NUR,MED" allow for each attribute."""
    allowed: dict[str, list[str]] = {}
    for text in texts:
        name, has_values, wanted = map(str.strip, text.partition("="))
        if not has_values:
            raise InputError(f"{option} must be an attribute and its values, as in {text}=A,B")
        name = column_named(allowed, name) or name
        allowed.setdefault(name, []).extend(map(str.strip, wanted.split(",")))
    return allowed


def is_mapping(given: Any) -> bool:
    """A dictionary, or a pandas Series."""
    return hasattr(given, "items") and not hasattr(given, "columns")


def as_mapping_if_view(given: Any) -> Any:
    """NetworkX's `graph.degree` and `graph.nodes(data="age")` list pairs of a label and a value."""
    return dict(given) if type(given).__name__.endswith(("DegreeView", "NodeDataView")) else given


def is_missing(cell: Any) -> bool:
    return cell is None or str(cell) in ("", "nan", "<NA>", "NaT")


def amounts(cells: list[Any], name: str, describe: Callable[[int], str]) -> Floats:
    """Values or prices. `describe` names the thing that a position stands for."""
    numbers = as_numbers([_TRUTHS.get(str(cell).lower(), cell) for cell in cells])
    unfit = np.isnan(numbers) | (numbers < 0) | (numbers > _LARGEST_AMOUNT)
    if not unfit.any():
        return numbers
    position = int(unfit.argmax())
    if is_missing(cell := cells[position]):
        raise InputError(f"{describe(position)} has no {name}")
    problem = "is not a number, 0 or more"
    if _LARGEST_AMOUNT < numbers[position] < math.inf:
        problem = f"is above the limit of {_LARGEST_AMOUNT:g}"
    raise InputError(f"{describe(position)} has {name} {cell!r}, which {problem}")


def _comparable(cell: Any) -> str:
    """The same text for 2, 2.0 and "2", as files and the command line differ in their types."""
    text = str(spelling(cell)).strip()
    return text.lower() if text.lower() in _TRUTHS else text.removesuffix(".0")


def _loosely(cell: Any) -> str:
    return "".join(str(spelling(cell)).casefold().split())


def _natural_order(name: Hashable) -> tuple[float, str]:
    number = as_number(name)
    return math.inf if math.isnan(number) else number, str(name)


def _some(names: list[str]) -> str:
    shown = ", ".join(map(str, names[:_NAMES_SHOWN]))
    return f"{shown} and more" if len(names) > _NAMES_SHOWN else shown

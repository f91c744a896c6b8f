"""What a file or a graph says about its nodes and edges, kept so that it can be written back."""

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siree.core.pairs import Indices, pair_keys

Column = Sequence[Any] | NDArray[Any]  # None or NaN where a value is missing
Columns = Mapping[str, Column]


def column_named(names: Iterable[str], wanted: object) -> str | None:
    """The name that an option means, in any case. An unnamed column goes by its number."""
    names = list(names)
    spellings = (str(wanted).lower(), f"column {wanted}")
    exact = [name for name in names if name == wanted]
    similar = [name for name in names if str(name).lower() in spellings]
    return next(iter(exact + similar), None)


class SparseColumns(Mapping[str, Column]):
    """Records kept by column, in a fraction of the memory that a dictionary for each would take."""

    def __init__(self, records: Iterable[Mapping[str, Any]] = (), rows: int = 0) -> None:
        self.rows = rows
        self._filled: dict[str, tuple[array[int], list[Any]]] = {}  # rows, and their values
        self._defaults: dict[str, Any] = {}
        for row, record in enumerate(records):
            self.put(row, record)

    def put(self, row: int, record: Mapping[str, Any]) -> None:
        """A later value replaces an earlier one."""
        if row >= self.rows:
            self.rows = row + 1
        for name, value in record.items():
            rows, values = self._filled.get(name) or self._column(name)
            rows.append(row)
            values.append(value)

    def set_default(self, name: str, value: Any) -> None:
        self._column(name)
        self._defaults[name] = value

    def discard(self, name: str) -> None:
        self._filled.pop(name, None)

    def _column(self, name: str) -> tuple["array[int]", list[Any]]:
        return self._filled.setdefault(name, (array("q"), []))

    def __getitem__(self, name: str) -> list[Any]:
        rows, values = self._filled[name]
        column = [self._defaults.get(name)] * self.rows
        for row, value in zip(rows, values, strict=True):
            column[row] = value
        return column

    def __contains__(self, name: object) -> bool:
        return name in self._filled

    def __iter__(self) -> Iterator[str]:
        return iter(self._filled)

    def __len__(self) -> int:
        return len(self._filled)


@dataclass(frozen=True, eq=False, kw_only=True)
class Attributes:
    """The columns stay as they were listed, and are matched to a network only on demand."""

    node_values: Columns = field(default_factory=dict)
    link_values: Columns = field(default_factory=dict)
    nodes: Indices | None = None  # the listed row of each node; None if the same
    links: Indices = field(default_factory=lambda: np.empty((0, 2), np.int64))
    link_rows: Indices | None = None  # the listed row of each link; None if the same
    weight: str | None = None  # which of `link_values` holds the weights
    times: tuple[str, ...] = ()  # which of them gave the times of the contacts
    end_columns: tuple[int, int] | None = None  # of the table, if it was one

    def among(self, kept: NDArray[np.bool_]) -> "Attributes":
        """For the network of the `kept` nodes alone."""
        inside = kept[self.links[:, 0]] & kept[self.links[:, 1]]
        return replace(
            self,
            nodes=_rows(self.nodes, kept),
            links=(np.cumsum(kept) - 1)[self.links[inside]],
            link_rows=_rows(self.link_rows, inside),
        )

    def without_repeats(self, pairs: Indices, *, directed: bool) -> "Attributes":
        """With one link for each of the sorted `pairs`, if they were listed more often."""
        if len(self.links) <= len(pairs):
            return self
        columns, _ = self.of_edges(pairs, self.link_values, directed=directed)
        return replace(self, link_values=columns, links=pairs, link_rows=None)

    def to_plain(self) -> dict[str, Any]:
        """The fields, with every column parsed, so that none refers to the file any more."""
        columns = {"node_values": dict(self.node_values), "link_values": dict(self.link_values)}
        return vars(self) | columns

    def of_nodes(self) -> dict[str, list[Any]]:
        return {
            name: python_values(column, self.nodes) for name, column in self.node_values.items()
        }

    def of_edges(
        self, pairs: Indices, names: Iterable[str], *, directed: bool
    ) -> tuple[dict[str, list[Any]], list[str]]:
        """The named columns with a value for each of the sorted `pairs`, and those left with gaps.

        An edge that was listed several times keeps a value only if its links do not differ in it.
        """
        nodes = 1 + int(max(pairs.max(initial=0), self.links.max(initial=0)))
        link_keys, edge_keys = (pair_keys(ends, nodes, directed) for ends in (self.links, pairs))
        listed = np.isin(link_keys, edge_keys)
        edges = np.searchsorted(edge_keys, link_keys[listed]).tolist()
        rows = _rows(self.link_rows, listed)
        columns, unsettled = {}, []
        for name in names:
            values: list[Any] = [None] * len(pairs)
            differing = set()
            for edge, cell in zip(edges, python_values(self.link_values[name], rows), strict=True):
                if values[edge] is None:
                    values[edge] = cell
                elif cell is not None and not _same(cell, values[edge]):
                    differing.add(edge)
            for edge in differing:
                values[edge] = None
            columns[name] = values
            if differing:
                unsettled.append(name)
        return columns, unsettled


def _rows(rows: Indices | None, kept: NDArray[np.bool_]) -> Indices:
    return np.flatnonzero(kept) if rows is None else rows[kept]


def as_array(column: Column) -> NDArray[Any]:
    """`np.asarray` would make one type of mixed values, and rows of tuples."""
    return column if isinstance(column, np.ndarray) else np.fromiter(column, object, len(column))


def python_values(column: Column, rows: Indices | None = None) -> list[Any]:
    """Python's own values, with None for each that is missing."""
    if isinstance(column, np.ndarray) and column.dtype.str[1:] in ("M8[ns]", "m8[ns]"):
        column = column.astype(column.dtype.str.replace("ns", "us"))  # or they would become ints
    cells = column.tolist() if isinstance(column, np.ndarray) else list(column)
    if rows is not None:
        cells = [cells[row] for row in rows.tolist()]
    return [None if isinstance(cell, float) and cell != cell else cell for cell in cells]


def _same(first: Any, second: Any) -> bool:
    return first is second or (first == second) is True  # arrays compare cell by cell

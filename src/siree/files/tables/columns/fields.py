"""The columns beside the ends, as attributes of links and nodes. None is read before it is used."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from siree.core.attributes import Column
from siree.core.errors import warn
from siree.core.pairs import Indices
from siree.files.tables.cells.split import ATTRIBUTES
from siree.files.tables.cells.table import Cells, Table
from siree.files.tables.cells.values import (
    as_attribute,
    as_weights,
    doubts_on_points,
    equal,
    factorize,
    listed,
)
from siree.files.tables.columns.names import Role, common_stem
from siree.files.tables.columns.profile import FEW_ROWS, Kind, Profile
from siree.files.text.contents import some_of

# A key and its value in {'weight': 2, 'kind': 'a b'}. NumPy 2 prints 2.0 as np.float64(2.0).
_ITEM = re.compile(
    r"""[{,]\s*+['"]?([^'":,{}]++)['"]?:\s*+(?:np\.\w++\()?"""
    r"""(?:'([^']*+)'|"([^"]*+)"|(\[[^\]]*+\]|\([^)]*+\)|\{[^}]*+\}|[^,})]*+))"""
)
_PAIRED_FIELDS = 40  # that are searched for attributes of nodes


class Field(NamedTuple):
    """A column, or one key of a column of NetworkX's attributes."""

    name: str
    column: int
    key: str | None = None

    def pick(self, cells: Cells) -> Cells:
        """Its values, from the cells of its column."""
        if self.key is None:
            return cells
        codes, distinct = factorize(cells)
        return np.array([_items(cell).get(self.key, "") for cell in distinct], object)[codes]


Fields = dict[Field, Profile]
NodeFields = dict[str, dict[int, Field]]  # for each attribute, its field at end 0, at 1 or at both


def fields_of(profiles: list[Profile], ends: Sequence[int]) -> Fields:
    fields: Fields = {}
    for k, column in enumerate(profiles):
        if k in ends or not (column.name or any(column.cells)):
            continue
        names = {field.name for field in fields}
        if any(cell[:1] == "{" for cell in column.cells) and column.kind is Kind.ATTRIBUTES:
            items = [_items(cell) for cell in column.cells]
            for key in dict.fromkeys(key for row in items for key in row if key not in names):
                fields[Field(key, k, key)] = Profile([row.get(key, "") for row in items], key)
        else:
            name = column.name if column.name and column.name not in names else f"column {k + 1}"
            fields[Field(name, k)] = column
    return fields


def find_fields(table: Table, fields: Fields, option: str, wanted: object) -> tuple[Field, ...]:
    """Those that an `option` gives by name or by number, if any. A + joins several."""
    source, by_name = table.source, {field.name: field for field in fields}
    if wanted is None or str(wanted) in by_name:
        return () if wanted is None else (by_name[str(wanted)],)
    if not (table.header or str(wanted).replace("+", "").isdigit()):
        raise source.error(f"the edges have no {wanted!r} for {option}, only {some_of(by_name)}")
    role, found = Role.WEIGHT if option == "--weight-column" else Role.TIME, []
    for column in table.find_joined(wanted, option):
        if not (there := [field for field in fields if field.column == column]):
            content = "holds nodes" if any(table.sampled(column)) else "is empty"
            raise source.error(f"{option} names column {column + 1}, which {content}")
        found.append(min(there, key=lambda x: (fields[x].role is not role, x.name != "weight")))
    return tuple(found)


def given_weight(table: Table, fields: Fields) -> Field | None:
    """The field that --weight-column names."""
    wanted = table.source.options.weight_column
    if wanted is None or (str(wanted).lower() == "none" and all(x.name != wanted for x in fields)):
        return None
    weight, *more = find_fields(table, fields, "--weight-column", wanted)
    if more:
        raise table.source.error("--weight-column names one column; + joins only ids and times")
    return weight


def paired_node_fields(fields: Fields, source: Profile, target: Profile) -> NodeFields:
    """Pairs of columns such as role_a and role_b, in which a node always has the same value."""
    found: NodeFields = {}
    for one, other in combinations(list(fields)[:_PAIRED_FIELDS], 2):
        first, second = fields[one], fields[other]
        if not (first.is_named or second.is_named):
            name = "role" if other.column == one.column + 1 else ""
            evidence = FEW_ROWS if first.is_numeric else 2  # numbers could be weights or times
            if not name or first.kind is not second.kind or len(first.counts | second.counts) < 2:
                continue
        else:
            name, evidence = common_stem(first.name, second.name), 0
        used = {field for pair in found.values() for field in pair.values()}
        if not name or used & {one, other} or first.role in (Role.TIME, Role.WEIGHT):
            continue
        nodes = source.values + target.values
        for at_source, at_target in ((one, other), (other, one)):
            values = fields[at_source].values + fields[at_target].values
            given = [pair for pair in zip(nodes, values, strict=True) if all(pair)]
            if 0 < len(dict(given)) == len(set(given)) <= len(given) - evidence:
                name = f"{name} {len(found) + 1}" if name in found else name
                found[name] = {0: at_source, 1: at_target}
                break
    return found


def _items(cell: object) -> dict[str, str]:
    if not (isinstance(cell, str) and ATTRIBUTES.match(cell)):
        return {}
    return {key: "".join(value).strip() for key, *value in _ITEM.findall(cell)}


class LazyColumns(Mapping[str, Column]):
    """Reads its columns on first use, all in one pass, unless one is `at_hand`."""

    def __init__(
        self,
        table: Table,
        fields: dict[str, list[Field]],  # that each column is made from
        read_all: Callable[[], dict[str, Cells]],
        at_hand: dict[str, Cells] | None = None,  # weights, which were read with the ends
    ) -> None:
        self._table, self._fields = table, fields
        self._read_all, self._at_hand = read_all, at_hand or {}

    @cached_property
    def _cells(self) -> dict[str, Cells]:
        return self._read_all()

    def __getitem__(self, name: str) -> Column:
        if name not in self._fields:
            raise KeyError(name)
        if name in self._at_hand:
            return as_weights(self._at_hand[name])
        for field in self._fields[name]:  # only now does it matter what its numbers mean
            for doubt in doubts_on_points(self._table, field.column):
                warn(f"{self._table.source.name}: {doubt}")
        return as_attribute(self._cells[name])

    def __contains__(self, name: object) -> bool:
        return name in self._fields

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)


def link_cells(table: Table, fields: list[Field], rows: Indices | slice) -> dict[str, Cells]:
    wanted = sorted({field.column for field in fields})
    cells = dict(zip(wanted, table.read(wanted).columns, strict=True))
    return {field.name: field.pick(cells[field.column])[rows] for field in fields}


def node_cells(
    table: Table, fields: NodeFields, nodes: int, links: Indices, rows: Indices | slice
) -> dict[str, Cells]:
    """A node has the value in the first row that gives it one. A missing end is -1."""
    cells = link_cells(table, [field for pair in fields.values() for field in pair.values()], rows)
    columns = {}
    for name, by_end in fields.items():
        values = np.full(nodes + 1, "", object)  # the last is for the missing ends
        for end, field in reversed(by_end.items()):
            column = cells[field.name]
            given = np.flatnonzero(~equal(column, ""))
            first = np.full(nodes + 1, len(column))
            np.minimum.at(first, links[given, end], given)
            has_value = first < len(column)
            values[has_value] = listed(column[first[has_value]])
        columns[name] = values[:-1]
    return columns

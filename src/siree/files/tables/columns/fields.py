"""The columns beside an edge's two ends. None is parsed until it is asked for."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siree.core.attributes import Column
from siree.files.tables.cells.split import ATTRIBUTES
from siree.files.tables.cells.table import Cells, Table
from siree.files.tables.cells.values import as_attribute, as_weights, factorize
from siree.files.tables.columns.profile import Kind, Profile

# A key and its value in {'weight': 2, 'kind': 'a b'}. NumPy 2 prints 2.0 as np.float64(2.0).
_ITEM = re.compile(
    r"""[{,]\s*+['"]?([^'":,{}]++)['"]?:\s*+(?:np\.\w++\()?"""
    r"""(?:'([^']*+)'|"([^"]*+)"|(\[[^\]]*+\]|\([^)]*+\)|\{[^}]*+\}|[^,})]*+))"""
)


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

    def profile(self, table: Table) -> Profile:
        return Profile(self.pick(np.array(table.sampled(self.column), object)).tolist())


def fields_of(table: Table, profiles: list[Profile], ends: tuple[int, int]) -> list[Field]:
    fields: dict[str, Field] = {}
    for column in range(min(table.width, 1000)):
        cells = [] if column in ends else table.sampled(column)
        if any(cells) and column < len(profiles) and profiles[column].kind is Kind.ATTRIBUTES:
            for key in dict.fromkeys(key for cell in cells for key in _items(cell)):
                fields.setdefault(key, Field(key, column, key))
        elif any(cells) or (table.name(column) and column not in ends):
            name = table.name(column)
            name = name if name and name not in fields else f"column {column + 1}"
            fields[name] = Field(name, column)
    return list(fields.values())


def _items(cell: object) -> dict[str, str]:
    if not (isinstance(cell, str) and ATTRIBUTES.match(cell)):
        return {}
    return {key: "".join(value).strip() for key, *value in _ITEM.findall(cell)}


@dataclass(frozen=True, eq=False)
class Extras(Mapping[str, Column]):
    table: Table
    fields: list[Field]
    kept: NDArray[np.bool_] | slice  # the rows that became links
    weight: Field | None
    weight_cells: Cells | None  # if they have been read already

    @cached_property
    def _by_name(self) -> dict[str, Field]:
        return {field.name: field for field in self.fields}

    @cached_property
    def _columns(self) -> dict[int, Cells]:
        """All in one pass, since whoever wants one attribute wants the rest."""
        wanted = sorted({field.column for field in self.fields})
        return dict(zip(wanted, self.table.body.read(wanted).columns, strict=True))

    def __getitem__(self, name: str) -> Column:
        field = self._by_name[name]
        if field == self.weight and self.weight_cells is not None:
            return as_weights(self.weight_cells[self.kept])
        return as_attribute(field.pick(self._columns[field.column])[self.kept])

    def __contains__(self, name: object) -> bool:
        return name in self._by_name

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self.fields)

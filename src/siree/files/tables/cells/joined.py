"""Ids that are spread over several columns, such as a household and a member of it."""

from collections.abc import Sequence, Set
from dataclasses import dataclass, replace

import numpy as np

from siree.core.node_table import plain_digits
from siree.files.tables.cells.table import Block, Body, Cells, Table
from siree.files.tables.cells.values import factorize, missing_words, renumber

Group = tuple[int, ...]


def join_columns(table: Table, groups: Sequence[Group]) -> tuple[Table, Group]:
    """The table with each group's ids in a column that no other group has, and those columns."""
    places = []
    for group in groups:
        own = [k for k in group if sum(k in other for other in groups) == 1]
        places.append((own or group)[-1])
    if len(set(places)) < len(places):
        raise table.source.error("the options name the same column twice")
    joined = {place: group for place, group in zip(places, groups, strict=True) if len(group) > 1}
    if not joined:
        return table, tuple(places)
    missing = missing_words(table.source.options.missing)
    columns = [table.sampled(k) for k in range(table.width)]
    for place, group in joined.items():
        columns[place] = _joined(
            [np.array(table.sampled(k), object) for k in group], missing
        ).tolist()
    header = table.header and [
        "+".join(map(table.name, joined.get(k, (k,)))) for k in range(len(table.header))
    ]
    sample = [list(row) for row in zip(*columns, strict=True)]
    body = _JoinedBody(table.body, joined, missing)
    return replace(table, header=header, sample=sample, body=body), tuple(places)


@dataclass(frozen=True)
class _JoinedBody:
    body: Body
    joined: dict[int, Group]
    missing: Set[str]

    def read(self, columns: Sequence[int]) -> Block:
        groups = [self.joined.get(column, (column,)) for column in columns]
        wanted = sorted({part for group in groups for part in group})
        block = self.body.read(wanted)
        cells = dict(zip(wanted, block.columns, strict=True))
        joined = [_joined([cells[k] for k in group], self.missing) for group in groups]
        return block._replace(columns=joined)


def _joined(parts: list[Cells], missing: Set[str]) -> Cells:
    """Such as "A+1". An id that lacks one of its parts is blank."""
    if len(parts) == 1:
        return parts[0]
    (left, firsts), (right, lasts) = factorize(_joined(parts[:-1], missing)), factorize(parts[-1])
    firsts, lasts = ([plain_digits(x) or x for x in part] for part in (firsts, lasts))
    codes, keys = renumber(left * len(lasts) + right)
    pairs = ((firsts[key // len(lasts)], lasts[key % len(lasts)]) for key in keys.tolist())
    ids = [f"{a}+{b}" if missing.isdisjoint((a, b)) else "" for a, b in pairs]
    return np.array(ids, object)[codes]

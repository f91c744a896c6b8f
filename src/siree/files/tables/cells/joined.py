"""Ids that are spread over several columns, such as a household and a member of it."""

from collections.abc import Sequence, Set
from dataclasses import replace

import numpy as np

from siree.core.node_table import plain_digits
from siree.files.tables.cells.table import Block, Cells, Table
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

    def cells_of(column: int, parts: dict[int, Cells]) -> Cells:
        return _joined([parts[k] for k in joined.get(column, (column,))], missing)

    def read(columns: Sequence[int]) -> Block:
        wanted = sorted({part for column in columns for part in joined.get(column, (column,))})
        block = table.read(wanted)
        parts = dict(zip(wanted, block.columns, strict=True))
        return block._replace(columns=[cells_of(k, parts) for k in columns])

    sampled = {k: np.array(table.sampled(k), object) for k in range(table.width)}
    columns = [cells_of(k, sampled) for k in sampled]
    header = table.header and [
        "+".join(map(table.name, joined.get(k, (k,)))) for k in range(len(table.header))
    ]
    sample = [list(row) for row in zip(*columns, strict=True)]
    return replace(table, header=header, sample=sample, read=read), tuple(places)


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

"""Finds the column of weights, and the rows in which it states that a tie is absent."""

import numpy as np
from numpy.typing import NDArray

from siree.core.errors import counted
from siree.core.pairs import Indices, distinct, pair_keys
from siree.files.tables.cells.table import Cells, Table
from siree.files.tables.cells.values import doubts_on_points, zeros
from siree.files.tables.columns.fields import Field, Fields
from siree.files.tables.columns.names import Role, names_id, stem
from siree.files.tables.columns.profile import LARGE, Profile
from siree.files.text.contents import some_of

_IN_USE = ("probability", "contacts")  # the weightings that read a column
_PROBABILITIES = ("probability", "prob", "p", "lambda", "transmission")
_TIES = ("edge", "interaction", "relation", "relationship")  # if they hold only 0 and 1


def named_weight(table: Table, fields: Fields) -> Field | None:
    """The field with a weight's name."""
    options = table.source.options

    def rank(field: Field) -> int:
        if stem(field.name) in _PROBABILITIES:
            return 0 if options.weights == "probability" else 3
        return 1 if stem(field.name) == "weight" else 2

    named = [field for field, column in fields.items() if column.role is Role.WEIGHT]
    named = [field for field in named if options.may_be_weight(field.name)]
    return _the_only(table, [field for field in named if rank(field) == min(map(rank, named))])


def guess_weight(
    table: Table, fields: Fields, ends: tuple[int, ...], time: Field | None, pairs_repeat: bool
) -> Field | None:
    """Among `fields` that have no other use. A guess that would be used comes with a warning."""
    source, weighting = table.source, table.source.options.weights
    found = [
        field
        for field, column in fields.items()
        if _could_be_weight(column)
        and source.options.may_be_weight(field.name)
        and (field.column > max(ends) or not (column.variety == 1 or column.never_falls))
    ]
    if not found:
        return None
    weight, column = found[0], fields[found[0]]
    # `t i j x` has a contact in each row, but `i j w t` is how collections list weights.
    if time and weighting != "probability" and (column.name or time.column < weight.column):
        return None
    if column.name and _the_only(table, found) is None:
        return None
    if weighting == "contacts":  # only `i j w`, with each pair once, is a firm convention
        third = not column.is_named and weight.column == 2 and column.span[0] <= LARGE
        sure = third and (table.width == 3 or set(column.counts) == {"1"}) and not pairs_repeat
    else:  # numbers that are no probabilities are refused later
        sure = weighting != "probability" or len(found) == 1
    if not sure:
        option = table.option("--weight-column", weight.column)
        source.doubts.append(
            f"guessed that {weight.name!r} holds the weights; {option} confirms it, and "
            "--weight-column none uses no column"
        )
    return weight


def _could_be_weight(column: Profile) -> bool:
    """A column called "friend" holds no nodes if it holds only 0 and 1."""
    if column.role is Role.NODE or stem(column.name) in _TIES:
        return column.is_binary
    named_otherwise = column.role is not None or names_id(column.name)
    return column.is_numeric and not named_otherwise


def _the_only(table: Table, fields: list[Field]) -> Field | None:
    if len(fields) > 1 and table.source.options.weights in _IN_USE:
        names = some_of((field.name for field in fields), " or ")
        raise table.source.error(
            f"the weight could be {names}; say which with --weight-column, or --weight-column none"
        )
    return fields[0] if len(fields) == 1 else None


def absent_ties(
    table: Table, weight: Field, column: Profile, cells: Cells, links: Indices, pairs_repeat: bool
) -> NDArray[np.bool_] | None:
    """The links of weight 0, if there are any and the column is surely a weight."""
    source, options = table.source, table.source.options
    if options.keep_zeros or not (absent := zeros(cells) & (links[:, 0] != links[:, 1])).any():
        return None
    rows = counted(int(absent.sum()), "row")
    named = options.weight_column is not None or column.role is Role.WEIGHT
    if named or options.weights in _IN_USE or (not column.never_falls and _lists_all_pairs(links)):
        if absent.all() and options.weight_column is None:
            raise source.error(
                f"every row has 0 in {weight.name}, so no tie is present; "
                "--weight-column none reads each row as an edge"
            )
        source.notes.append(
            f"skipped {rows} of weight 0 as absent ties: --weight-column none keeps them"
        )
        return absent
    is_quantity = 0 == column.span[0] < column.span[1] and not (column.never_falls or pairs_repeat)
    if not options.columns and (column.is_binary or is_quantity):
        source.doubts.append(
            f"kept {rows} with 0 in {weight.name} as edges; if 0 means no tie, give "
            f"{table.option('--weight-column', weight.column)}, and otherwise --weight-column none"
        )
    return None


def question_decimal_points(table: Table, weight: Field) -> None:
    source, confirm = table.source, table.option("--weight-column", weight.column)
    if source.options.weights == "contacts" and not source.options.weight_column:
        doubts = doubts_on_points(table, weight.column)
        source.doubts.extend(f"{doubt}, or confirm it with {confirm}" for doubt in doubts)


def question_all_pairs(table: Table, fields: Fields, ends: tuple[int, ...], links: Indices) -> None:
    """If every pair of nodes is an edge, some column may say which are really tied."""
    options = table.source.options
    if options.weight_column is not None or options.keep_zeros or not _lists_all_pairs(links):
        return
    proper = [a != b for a, b in zip(*map(table.sampled, ends[:2]), strict=True)]
    for field, column in fields.items():
        between = Profile([cell for cell, kept in zip(column.cells, proper, strict=True) if kept])
        if between.is_numeric and (between.filled < 1 or between.numbers.count(0) > 1):
            table.source.doubts.append(
                f"every pair of nodes has a row, and each became an edge; if {field.name} says "
                f"which are tied, put 0 in its gaps and give "
                f"{table.option('--weight-column', field.column)}, and otherwise "
                "--weight-column none"
            )
            return


def _lists_all_pairs(links: Indices) -> bool:
    nodes = int(links.max(initial=0)) + 1
    pairs = nodes * (nodes - 1) // 2
    if nodes < 4 or not pairs <= len(links) <= nodes**2:
        return False
    return len(distinct(pair_keys(links[links[:, 0] != links[:, 1]], nodes))) == pairs

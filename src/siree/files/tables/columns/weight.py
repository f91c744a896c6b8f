"""Tells a weight from a time or a class, and finds the rows that state an absent tie."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from siree.core.network import Indices, counted, distinct, pair_keys
from siree.files.tables.cells.table import Cells, Table
from siree.files.tables.cells.values import zeros
from siree.files.tables.columns.fields import Field
from siree.files.tables.columns.names import Role, role_of, stem
from siree.files.tables.columns.profile import LARGE, MOST_COLUMNS, Kind, Profile, repeats

_PROBABILITIES = ("probability", "prob", "p", "lambda", "transmission")
_THOUSANDS = re.compile(r"0|[1-9]\d{0,2}(\.\d{3})?")
_TIES = ("edge", "interaction", "relation", "relationship")  # if they hold only 0 and 1


@dataclass(frozen=True)
class Quantities:
    """What the columns beside the ends measure."""

    table: Table
    fields: list[Field]
    ends: tuple[int, int]

    @cached_property
    def _profiles(self) -> dict[Field, Profile]:
        return {field: field.profile(self.table) for field in self.fields[:MOST_COLUMNS]}

    @cached_property
    def pairs_repeat(self) -> bool:
        return repeats(*(Profile(self.table.sampled(end)) for end in self.ends)) > 0.1

    @cached_property
    def time(self) -> Field | None:
        return next(filter(self._is_time, self._profiles), None)

    def _name(self, field: Field) -> str:
        return field.key or self.table.name(field.column)

    def _is_time(self, field: Field) -> bool:
        column, role = self._profiles[field], role_of(self._name(field))
        if role in (Role.SOURCE, Role.TARGET):  # "start" and "end"
            return column.is_numeric or column.kind is Kind.DATE
        if role is not None or column.kind is Kind.DATE:
            return role in (None, Role.TIME)
        if not column.is_numeric or column.counts_rows or column.span[1] <= 1:
            return column.counts_rows and self.pairs_repeat and len(column.counts) >= 6
        if column.is_epoch or (field.column < min(self.ends) and column.never_falls):
            return True
        # Weights are sometimes sorted too, but then each pair is listed once.
        varied = len(column.counts) >= (3 if len(column.cells) >= 15 else 6)
        clock = column.is_clock
        return (column.never_falls and (clock or (varied and self.pairs_repeat))) or (
            clock and self.pairs_repeat and column.span[0] > 10 * LARGE
        )

    def find_weight(self) -> Field | None:
        options = self.table.source.options
        if options.weight_column is not None:
            return self._asked_for(str(options.weight_column))
        fields = [field for field in self.fields if options.may_be_weight(field.name)]
        named = [field for field in fields if role_of(self._name(field)) is Role.WEIGHT]
        if named:
            best = min(map(self._rank, named))
            return self._only([field for field in named if self._rank(field) == best])
        unknown = [
            field
            for field, column in self._profiles.items()
            if column.is_numeric
            and field in fields
            and self._could_be_weight(field)
            and not self._is_time(field)
            and (field.column > max(self.ends) or not (column.all_distinct or column.never_falls))
        ]
        return self._among_unknown(unknown) if unknown else None

    def _could_be_weight(self, field: Field) -> bool:
        """A column called "friend" holds no nodes if it holds only 0 and 1."""
        name = self._name(field)
        of_ties = role_of(name) is Role.NODE or stem(name) in _TIES
        return role_of(name) is None or (of_ties and self._profiles[field].is_binary)

    def _rank(self, field: Field) -> int:
        word, weighting = stem(self._name(field)), self.table.source.options.weights
        if word in _PROBABILITIES:
            return 0 if weighting == "probability" else 3
        return 1 if word == "weight" else 2

    def _among_unknown(self, fields: list[Field]) -> Field | None:
        source, first = self.table.source, fields[0]
        counting = source.options.weights == "contacts"
        named = bool(self._name(first))
        if self.time and source.options.weights != "probability":
            # `t i j x` has a contact in each row, but `i j w t` is how collections list weights.
            if named or self.time.column < first.column:
                if counting and not named:
                    source.doubts.append(
                        f"counted each row as one contact; --weight-column {first.column + 1} "
                        "counts by that column, and --weight-column none confirms this"
                    )
                return None
            return first
        column = self._profiles[first]
        if counting and not named and column.span[1] > LARGE and self.pairs_repeat:
            source.doubts.append(
                f"took {first.name} for counts of contacts, but it could be a time; "
                f"--weight-column {first.column + 1} confirms it, and --weight-column none "
                "counts each row once"
            )
        return self._only(fields) if named else first

    def _only(self, fields: list[Field]) -> Field | None:
        if len(fields) == 1:
            return fields[0]
        if self.table.source.options.weights in ("probability", "contacts"):
            names = " or ".join(repr(field.name) for field in fields[:5])
            raise self.table.source.error(
                f"the weight could be {names}; say which with --weight-column"
            )
        return None

    def _asked_for(self, wanted: str) -> Field | None:
        by_name = {field.name: field for field in self.fields}
        if wanted in by_name or wanted.lower() == "none":
            return by_name.get(wanted)
        source, known = self.table.source, ", ".join(map(repr, list(by_name)[:10])) or "nothing"
        if not (self.table.header or wanted.isdigit()):
            raise source.error(f"the edges have no {wanted!r} for --weight-column, only {known}")
        if (column := self.table.find(wanted)) in self.ends:
            raise source.error(f"--weight-column names column {column + 1}, which holds nodes")
        there = [field for field in self.fields if field.column == column]
        if not there:
            raise source.error(f"column {column + 1} is empty; the edges have {known}")
        return min(there, key=self._rank)

    def absent_ties(self, weight: Field, cells: Cells, links: Indices) -> NDArray[np.bool_] | None:
        """The rows of weight 0, if there are any and the column is surely a weight."""
        source, options = self.table.source, self.table.source.options
        if options.keep_zeros or not (absent := zeros(cells) & (links[:, 0] != links[:, 1])).any():
            return None
        rows = counted(int(absent.sum()), "row")
        declared = options.weight_column is not None or role_of(self._name(weight)) is Role.WEIGHT
        column = weight.profile(self.table)
        census = not column.never_falls and _lists_all_pairs(links)
        if declared or census or options.weights in ("probability", "contacts"):
            if absent.all() and options.weight_column is None:
                raise source.error(
                    f"every row has 0 in {weight.name}, so no tie is present; "
                    "--weight-column none reads each row as an edge"
                )
            source.notes.append(
                f"skipped {rows} of weight 0 as absent ties: --weight-column none keeps them"
            )
            return absent
        is_quantity = 0 == column.span[0] < column.span[1] and not (
            column.never_falls or self.pairs_repeat
        )
        if not options.columns and (column.is_binary or is_quantity):
            source.doubts.append(
                f"kept {rows} with 0 in {weight.name} as edges; if 0 means no tie, give "
                f"--weight-column {weight.column + 1}, and otherwise --weight-column none"
            )
        return None

    def question_points(self, weight: Field) -> None:
        """Beside 7 and 15, a count of 1.200 may be twelve hundred."""
        source = self.table.source
        if source.options.weights != "contacts" or source.options.weight_column or not source.data:
            return
        cells = set(weight.profile(self.table).cells)
        dotted = {cell for cell in cells if "." in cell}
        if dotted and dotted != cells and all(map(_THOUSANDS.fullmatch, cells)):
            source.doubts.append(
                f"took the point in {min(dotted)} for a decimal point; remove it if it marks "
                f"thousands, or confirm it with --weight-column {weight.column + 1}"
            )

    def question_census(self, links: Indices) -> None:
        """If every pair of nodes is an edge, some column may say which are really tied."""
        source = self.table.source
        if source.options.weight_column is not None or source.options.keep_zeros:
            return
        for field, column in self._profiles.items() if _lists_all_pairs(links) else ():
            ends = (self.table.sampled(end) for end in self.ends)
            between = Profile([x for x, a, b in zip(column.cells, *ends, strict=True) if a != b])
            gaps = between.is_numeric and (between.filled < 1 or between.numbers.count(0) > 1)
            if gaps and not self._is_time(field):
                source.doubts.append(
                    f"every pair of nodes has a row, and each became an edge; if {field.name} says "
                    f"which are tied, put 0 in its gaps and give --weight-column "
                    f"{field.column + 1}, and otherwise --weight-column none"
                )
                return


def _lists_all_pairs(links: Indices) -> bool:
    """Such a table says of every pair of nodes whether they are tied."""
    nodes = int(links.max(initial=0)) + 1
    pairs = nodes * (nodes - 1) // 2
    if nodes < 4 or not pairs <= len(links) <= nodes**2:
        return False
    return len(distinct(pair_keys(links[links[:, 0] != links[:, 1]], nodes))) == pairs

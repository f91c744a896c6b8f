"""Finds the column that says when each contact took place."""

from siree.files.tables.cells.table import Table
from siree.files.tables.columns.fields import Field, Fields, find_field
from siree.files.tables.columns.names import Role, are_twins, words
from siree.files.tables.columns.profile import LARGE, Kind, Profile, in_order
from siree.files.times import CLOCK_NAME, DAY_NAME

_END_OF_SPAN = {"end", "stop", "stoptime", "endtime", "terminus", "to", "until", "finish"}


def evident_times(fields: Fields, first_end: int, pairs_repeat: bool) -> list[Field]:
    """The fields whose names or values show them to be times."""
    return [
        field
        for field, column in fields.items()
        if _is_time(column, field.column < first_end, pairs_repeat)
    ]


def _is_time(column: Profile, before_ends: bool, pairs_repeat: bool) -> bool:
    if column.role in (Role.SOURCE, Role.TARGET):  # "start" and "end"
        return column.is_numeric or column.kind is Kind.DATE
    if column.role is not None or column.kind is Kind.DATE:
        return column.role in (None, Role.TIME)
    if not column.is_numeric or column.counts_rows or column.span[1] <= 1:
        return column.counts_rows and pairs_repeat and len(column.counts) >= 6
    if column.is_epoch or (before_ends and column.never_falls):
        return True
    # Weights are sometimes sorted too, but then each pair is listed once.
    varied = len(column.counts) >= (3 if len(column.cells) >= 15 else 6)
    if column.never_falls:
        return column.is_clock or (varied and pairs_repeat)
    return column.is_clock and pairs_repeat and column.span[0] > 10 * LARGE


def choose_time(table: Table, fields: Fields, evident: list[Field]) -> Field | None:
    """Under --timed the choice matters, so a doubt is then a question."""
    source, options = table.source, table.source.options
    if options.time_column is not None:
        return find_field(table, fields, options.time_column, "--time-column")
    if not options.timed:
        return min(evident, key=lambda field: fields[field].counts_rows, default=None)
    if options.weight_column is not None and str(options.weight_column).lower() != "none":
        weight = find_field(table, fields, options.weight_column, "--weight-column")
        fields = {field: column for field, column in fields.items() if field != weight}
    found = [field for field in evident if field in fields] or [
        field for field, column in fields.items() if column.is_numeric and column.role is None
    ]
    found = [f for f in found if fields[f].role or not fields[f].counts_rows] or found
    if len(found) == 2 and any(_are_day_and_time(fields, *pair) for pair in (found, found[::-1])):
        return found[0]
    if len(found) == 2 and _start_and_end(*map(fields.__getitem__, found)):
        source.doubts.append(
            f"took each row for one contact at {found[0].name!r}, and ignored {found[1].name!r}; "
            f"{table.option('--time-column', found[0].column)} confirms it"
        )
        return found[0]
    if len(found) != 1:
        names = " or ".join(repr(field.name) for field in found[:5])
        problem = f"the time could be {names}" if found else "--timed found no column of times"
        raise source.error(f"{problem}; name it with --time-column")
    if found[0] not in evident and fields[found[0]].is_named:
        source.doubts.append(
            f"took {found[0].name!r} for the time; "
            f"{table.option('--time-column', found[0].column)} confirms it"
        )
    return found[0]


def _are_day_and_time(fields: Fields, day: Field, clock: Field) -> bool:
    """Such a pair is joined when the times are parsed."""
    named = DAY_NAME.fullmatch(day.name) and CLOCK_NAME.fullmatch(clock.name)
    cut_at_space = not fields[day].name and clock.column == day.column + 1
    return bool(named or cut_at_space) and _is_time_of_day(fields[clock])


def _is_time_of_day(column: Profile) -> bool:
    return column.kind is Kind.DATE and ":" in next(iter(column.counts))[:3]


def _start_and_end(first: Profile, second: Profile) -> bool:
    named = _END_OF_SPAN & {*words(second.name)} or are_twins(first.name, second.name)
    return bool(named) or (not second.is_named and in_order(first, second))

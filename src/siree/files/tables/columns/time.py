"""Finds the columns that say when each contact took place, and how long it lasted."""

from siree.files.listing import TimeColumns
from siree.files.tables.cells.table import Table
from siree.files.tables.columns.fields import Field, Fields, find_fields, given_weight
from siree.files.tables.columns.names import Role, are_twins, names_end, names_start
from siree.files.tables.columns.profile import LARGE, Kind, Profile, in_order
from siree.files.text.contents import some_of
from siree.files.times import ASK_FOR_END, DAY_NAME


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


def choose_times(table: Table, fields: Fields, free: Fields, evident: list[Field]) -> TimeColumns:
    """For --timed. The options may name any of the `fields`, and a guess takes a `free` one."""
    source, options = table.source, table.source.options
    start, end, duration = (find_fields(table, fields, *x) for x in options.time_options.items())
    needs_end = options.time_step is not None and not (end or duration)
    taken = (*start, *end, *duration, given_weight(table, fields))
    free = {field: column for field, column in free.items() if field not in taken}
    if needs_end:
        duration = tuple(field for field in free if field.name.lower() == "duration")
        needs_end = not duration
    evident = [field for field in evident if field in free]
    evident = [field for field in evident if not table.is_index(field.column)] or evident
    found = _possible_times(free, evident, (not start) + needs_end)
    if not start:
        starts = [field for field in found if not names_end(field.name)]
        if not starts:
            raise source.error("--timed found no column of times; name it with --time-column")
        is_span = len(found) == 2 and (needs_end or _start_and_end(*map(free.__getitem__, found)))
        if len(starts) > 1 and not is_span:
            either = some_of((field.name for field in starts), " or ")
            raise source.error(f"the time could be {either}; name it with --time-column")
        start = (starts[0],)
    if needs_end and len(end := tuple(field for field in found if field not in start)) != 1:
        raise source.error(ASK_FOR_END)
    for use, field in zip(("time", "end"), (*start[:1], *end), strict=False):
        is_clear = field in evident or names_start(field.name) or names_end(field.name)
        if field in free and free[field].is_named and not is_clear:
            confirm = table.option(f"--{use}-column", field.column)
            source.doubts.append(f"took {field.name!r} for the {use}; {confirm} confirms it")
    return TimeColumns(*(tuple(x.name for x in part) for part in (start, end, duration)))


def _start_and_end(first: Profile, second: Profile) -> bool:
    return are_twins(first.name, second.name) or (not second.is_named and in_order(first, second))


def _possible_times(fields: Fields, evident: list[Field], needed: int) -> list[Field]:
    """The evident ones, or if too few, any numbers. A day is joined to a time of day later."""
    example = {field: next(iter(fields[field].counts), "") for field in evident}
    clocks = [field for field in evident if ":" in example[field][:3]]
    days = [field for field in evident if field not in clocks]
    if clocks and len(days) == 1 and (DAY_NAME.fullmatch(days[0].name) or not fields[days[0]].name):
        return days if ":" in example[days[0]] else clocks
    found = [x for x in evident if fields[x].role or not fields[x].is_constant]
    if len(found) < needed or all(names_end(field.name) for field in found):
        numbers = [x for x, c in fields.items() if c.is_numeric and not (c.role or c.is_constant)]
        found = [field for field in fields if field in found or field in numbers]
    no_index = [field for field in found if fields[field].role or not fields[field].counts_rows]
    return no_index if len(no_index) >= needed else found

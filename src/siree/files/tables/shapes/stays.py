"""Tables with a row for each stay of a person in a place, such as a patient's on a ward."""

from functools import partial

import numpy as np

from siree.core.errors import counted
from siree.files.listing import Listing
from siree.files.tables.cells.joined import join_columns
from siree.files.tables.cells.table import Table
from siree.files.tables.cells.values import factorize, missing_words, whole
from siree.files.tables.columns.ends import Ends, possible_columns
from siree.files.tables.columns.fields import LazyColumns, fields_of, link_cells
from siree.files.tables.columns.names import Role
from siree.files.tables.columns.profile import Kind, profiles_of
from siree.files.tables.columns.time import choose_times, evident_times
from siree.files.tables.shapes.edge_list import (
    EdgeList,
    list_links,
    note_gaps,
    time_fields,
    unused_columns,
)

_SEARCHED_COLUMNS = 40  # for the person


def read_stays(table: Table) -> EdgeList:
    """Each stay is listed as a link from its person to themselves, with its place."""
    source, options = table.source, table.source.options
    place = table.find_joined(options.place_column, "--place-column")
    person = _person(table, place)
    table, (who, where) = join_columns(table, [person, place])
    fields = fields_of(profiles_of(table), (*person, *place))
    evident = evident_times(fields, who, pairs_repeat=False)
    time_columns = choose_times(table, fields, fields, evident)
    times = time_fields(table, fields, time_columns)
    block = table.read([who, who, where, *(field.column for field in times)])
    cells = {field.name: field.pick(block.columns.pop()) for field in reversed(times)}
    places, names = factorize(block.columns.pop())

    listed = list_links(table, Ends((who, who)), block)
    lines, present = block.lines[listed.rows], listed.ends[:, 0] >= 0
    if not present.all():
        note_gaps(table, lines, present)
    words = missing_words(options.missing)
    nowhere = np.array([str(name) in words for name in whole(names)], bool)[places[listed.rows]]
    if nowhere.any():
        rows, line = counted(int(nowhere.sum()), "row"), lines[nowhere.argmax()]
        said = source.doubts if options.missing is None else source.notes
        said.append(f"skipped {rows} with no place, from {source.unit} {line} on; see --missing")
    stays = listed.only(present & ~nowhere)
    read_links = partial(link_cells, table, list(fields), stays.rows)
    listing = Listing(
        kind=f"the stays of column {table.title(who)} in column {table.title(where)}",
        labels=stays.labels,
        links=stays.ends,
        one_way=False,
        link_values=LazyColumns(table, {field.name: [field] for field in fields}, read_links),
        time=time_columns.start[0],
        time_columns=time_columns,
        time_cells={name: column[stays.rows] for name, column in cells.items()},
        unused=unused_columns(table, fields),
        ends_option="" if options.columns else table.option("--columns", who),
        places=places[stays.rows],
        lines=block.lines[stays.rows],
        place=source.unit,
    )
    return EdgeList(listing, block)


def _person(table: Table, place: tuple[int, ...]) -> tuple[int, ...]:
    """The columns that --columns names, or else the first that has no other use."""
    if columns := table.source.options.columns:
        return table.find_joined(columns[0], "--columns")
    profiles = profiles_of(table)[:_SEARCHED_COLUMNS]
    like_weights = [k for k, column in enumerate(profiles) if column.role is Role.WEIGHT]
    for column in sorted([*possible_columns(table, profiles), *like_weights]):  # stays have none
        if column not in place and profiles[column].kind is not Kind.DATE:
            return (column,)
    raise table.source.error("found no column of people; name it with --columns")

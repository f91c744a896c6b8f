"""Decides what each column of an edge list is for: ends, attributes of nodes, times or weights."""

from siree.files.tables.cells.table import Table
from siree.files.tables.columns.ends import Ends, find_ends
from siree.files.tables.columns.fields import (
    Field,
    Fields,
    NodeFields,
    fields_of,
    given_weight,
    paired_node_fields,
)
from siree.files.tables.columns.names import Role, names_infector
from siree.files.tables.columns.people import NEARLY_ALL
from siree.files.tables.columns.profile import Profile, profiles_of, repeated_pairs
from siree.files.tables.columns.time import choose_times, evident_times
from siree.files.tables.columns.weight import guess_weight, named_weight


class ColumnUses:
    def __init__(self, table: Table, given: tuple[int, ...], parts: list[int]) -> None:
        """`given` are the ends that --columns names, and `parts` the columns they join."""
        profiles = profiles_of(table)
        self.ends = ends = find_ends(table, profiles, given)
        self.fields = fields = fields_of(profiles, (*ends.columns, *parts))  # all beside the ends
        source, target = (Profile(table.sampled(k), table.name(k)) for k in ends.columns[:2])
        self.pairs_repeat = repeated_pairs(source, target) > 0.1

        of_people = _fields_of_people(ends, fields, source, target)
        in_pairs = {} if of_people else paired_node_fields(fields, source, target)
        self.node_fields = of_people or in_pairs
        self.beside_roles = others = dict(fields)  # those that are no pair of nodes' attributes
        for name, pair in in_pairs.items():
            titles = " and ".join(table.title(field.column) for field in pair.values())
            table.source.notes.append(f"took columns {titles} for each node's {name!r}")
            del others[pair[0]], others[pair[1]]

        times = evident_times(others, min(ends.columns), self.pairs_repeat)
        self.time = min(times, key=lambda field: others[field].counts_rows, default=None)
        self.time_columns = None  # they are chosen only under --timed
        if table.source.options.timed:
            self.time_columns = chosen = choose_times(table, fields, others, times)
            self.time = next(field for field in fields if field.name == chosen.start[0])
            times += [field for field in fields if field.name in chosen.names]
        self.unexplained = {field: column for field, column in others.items() if field not in times}
        self.weight = self._find_weight(table, is_of_people=bool(of_people))

    def _find_weight(self, table: Table, *, is_of_people: bool) -> Field | None:
        options, free = table.source.options, self.unexplained
        if options.weight_column is not None:
            return given_weight(table, self.fields)
        if is_of_people and table.width > 3 and options.weights != "probability":
            return None  # a person's weight, or number of contacts, says nothing of an edge
        if any(column.role is Role.WEIGHT for column in free.values()):
            return named_weight(table, free)
        return guess_weight(table, free, self.ends.columns, self.time, self.pairs_repeat)


def _fields_of_people(ends: Ends, fields: Fields, source: Profile, target: Profile) -> NodeFields:
    """In a survey or a line list, the other columns describe the person whose row it is."""
    named = len(ends.columns) > 2 or names_infector(source.name) or names_infector(target.name)
    if ends.owner is None or not named:
        return {}
    end = ends.columns.index(ends.owner)
    if (source, target)[end].variety < NEARLY_ALL:
        return {}
    return {field.name: {end: field} for field, column in fields.items() if column.name}

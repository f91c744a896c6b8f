"""The well-known forms of a table, in which the nodes need neither names nor options."""

import re

from siree.files.tables.cells.table import Table
from siree.files.tables.columns.fields import fields_of, paired_node_fields
from siree.files.tables.columns.names import Role, names_id
from siree.files.tables.columns.profile import LABELS, Kind, Profile, value_overlap
from siree.files.tables.columns.score import Pair

# A form has a letter for each column: N for nodes, # for numbers, D for dates or times of day, and
# A for NetworkX's attributes.
_LETTERS = {Kind.DATE: "D", Kind.ATTRIBUTES: "A", Kind.TEXT: "?"}
_PLAIN = re.compile("NN(A|[#D]{0,2})|(#|DD?)NN")
_BEFORE_ROLES = re.compile("NN(#|DD?)|(#|DD?)NN")


def is_plain(table: Table, profiles: list[Profile], columns: list[int], ends: Pair) -> bool:
    """Whether `columns`, with the nodes in `ends`, are one of the plain forms."""
    first, second = profiles[ends[0]], profiles[ends[1]]
    if _are_node_and_data(first, second):
        return False
    form = "".join("N" if k in ends else _LETTERS.get(profiles[k].kind, "#") for k in columns)
    if _BEFORE_ROLES.fullmatch(form[:-2]):
        roles = fields_of([profiles[k] for k in columns[-2:]], ends=())
        if paired_node_fields(roles, first, second):
            return True
    return bool(_PLAIN.fullmatch(form)) or set(columns) - table.given_times == set(ends)


def _are_node_and_data(first: Profile, second: Profile) -> bool:
    """As in a table of nodes, which has the same forms."""
    lists_nodes = first.variety == 1 and (names_id(first.name) or first.counts_rows)
    describes = second.role in (Role.WEIGHT, Role.OTHER) or second.name.lower() in ("name", "label")
    unlike = lists_nodes or describes or first.kind is not second.kind
    is_data = second.kind not in LABELS or (first.is_named and unlike)
    return is_data and value_overlap(first, second) < 0.2

"""What a column's name says of it."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import Any


class Role(Enum):
    SOURCE = auto()
    TARGET = auto()
    NODE = auto()
    TIME = auto()
    WEIGHT = auto()
    GROUP = auto()  # of a node, or a node itself in a table of who belongs where
    OTHER = auto()  # a row number, a relation or a measurement


_WORDS = {
    Role.SOURCE: "source src from origin start sender tail parent follower citing von quelle "
    "caller infector infectedby",
    Role.TARGET: "target tgt trg dst dest destination to end receiver recipient head child "
    "followee cited nach ziel callee infectee",
    Role.NODE: "node vertex id name label user person friend actor author member character gene "
    "protein item neighbor neighbour ego alter contact employee manager airport city station "
    "knoten subject object interactor respondent nominee winner loser buyer seller exporter "
    "importer regulator participant origen origem destino cible 源 目标 起点 终点 источник цель",
    Role.TIME: "time timestamp date year t ts day hour week month step timestep datetime timeset "
    "onset terminus period round wave",
    Role.WEIGHT: "weight weights w wt edgeweight gewicht value count counts probability prob p "
    "strength frequency freq n tie contacts ncontacts numcontacts lambda transmission",
    Role.GROUP: "class group category",
    Role.OTHER: "index edge edgeid type unnamed no row key suid action interaction relation "
    "relationship predicate layer sign rating distance duration rssi "
    "age sex gender status lat lon latitude longitude added",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_LAST_WORDS = {
    *("time", "timestamp", "date", "weight", "count", "probability", "prob"),
    *("type", "class", "age", "sex", "gender", "status", "lat", "lon", "latitude", "longitude"),
}
_LETTER_PAIRS = (("u", "v"), ("i", "j"))
_COUNTERPARTS = (*_LETTER_PAIRS, *map(tuple, ("01", "12", "ab", "xy")), ("home", "away"))
_SECOND_MODE = {"item", "movie", "product", "book", "song", "group", "event", "paper", "project"}
_TOTAL = re.compile(
    r"((grand )?totals?|sum|summe|gesamt|合计|总计)( (edges|links|ties|rows|count|weight))?:?", re.I
)
NODE_ROLES = (Role.SOURCE, Role.TARGET, Role.NODE)


def stem(name: str) -> str:
    """The word that a column is named after: "Source_ID" gives "source", "user2" gives "user"."""
    word = re.sub(r"[\W\d_]+", " ", name[:100].lower()).strip()
    word = re.sub(r"^(node|numeric) | [ab]$", "", word).replace(" ", "")
    return re.sub(r"(?<=..)(nodeid|node|id|name|label|user)$", "", word)


def words(name: str) -> list[str]:
    """Such as "start", "node" and "2" from "startNode_2"."""
    return re.findall(r"\d+|[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:100]).lower())


def role_of(name: str) -> Role | None:
    """By the whole name, or by its last word, as in "start_time"."""
    if re.fullmatch(r"[pP]_?[12]", name):  # persons, though p alone is a probability
        return Role.NODE
    *_, last = words(name) or [""]
    return _ROLES.get(stem(name)) or (_ROLES[last] if last in _LAST_WORDS else None)


def are_twins(first: str, second: str) -> bool:
    """Names of two like things: user1 and user2, i and j, "source airport" and "dest airport"."""
    if re.fullmatch(r"([vx]|var|col|column)?[ _]?\d+", first, re.I):
        return False  # R and Excel number every column
    pair = _difference(first, second)
    ends = {_ROLES.get(word) for word in pair or ()} == {Role.SOURCE, Role.TARGET}
    return ends or pair in _COUNTERPARTS


def in_series(first: str, second: str) -> bool:
    """Names that only count off two things: s and t, w1 and w2, or month and next_month."""
    ours, theirs = words(first), words(second)
    if len(first) == len(second) == 1:
        return abs(ord(first.lower()) - ord(second.lower())) == 1
    return theirs in (["next"], ["next", *ours]) or are_twins(first, second)


def are_backwards(first: str, second: str) -> bool:
    """Whether the first names a target and the second its source."""
    roles = [role_of(name) for name in _difference(first, second) or (first, second)]
    return roles == [Role.TARGET, Role.SOURCE]


def _difference(first: str, second: str) -> tuple[str, str] | None:
    """The one word in which two names differ, or the last letter, as in genea and geneb."""
    ours, theirs = words(first), words(second)
    found = [pair for pair in zip(ours, theirs, strict=False) if pair[0] != pair[1]]
    if len(ours) != len(theirs) or len(found) != 1:
        return None
    ((one, other),) = found
    return (one[-1], other[-1]) if one[:-1] == other[:-1] else (one, other)


def is_usual_pair(row: Sequence[str]) -> bool:
    return [cell.lower() for cell in row[:2]] in (["source", "target"], ["from", "to"])


def labelled_axis(rows: Sequence[Any], columns: Sequence[Any]) -> list[Any]:
    """The labels on one axis of a matrix, if pandas or R only numbered the other. Else none."""
    for letter, base in (("", 0), ("V", 1), ("X", 1), ("", 1)):
        for axis, other in ((rows, columns), (columns, rows)):
            if all(str(label) == f"{letter}{k}" for k, label in enumerate(axis, base)):
                return list(other)
    return []


def name_two_modes(first: str, second: str) -> bool:
    """Such as user_id and movie_id, which are numbered apart."""
    return sum(stem(name) in _SECOND_MODE for name in (first, second)) == 1


def is_total(cell: object) -> bool:
    return isinstance(cell, str) and bool(_TOTAL.fullmatch(cell))


def names_nodes(row: Sequence[str]) -> bool:
    """Whether a row reads like the header of an edge list."""
    stems = {stem(cell) for cell in row}
    unknown = {word for word in stems if word and word not in _ROLES}
    letters = any(unknown == set(pair) for pair in _LETTER_PAIRS)
    return letters or any(_ROLES.get(word) in NODE_ROLES for word in stems)

"""What a column's name says of it."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache


class Role(Enum):
    SOURCE = auto()
    TARGET = auto()
    NODE = auto()
    TIME = auto()
    WEIGHT = auto()
    GROUP = auto()  # of a node, or a node itself in a table of who belongs where
    OTHER = auto()  # a row number, a relation or a measurement


NODE_ROLES = (Role.SOURCE, Role.TARGET, Role.NODE)

_WORDS = {
    Role.SOURCE: "source src from origin start sender tail parent follower citing von quelle "
    "caller infector infectedby",
    Role.TARGET: "target tgt trg dst dest destination to end receiver recipient recipients head "
    "child followee cited nach ziel callee infectee",
    Role.NODE: "node vertex id name label user person friend actor author member character gene "
    "protein item neighbor neighbour ego alter contact employee manager airport city station "
    "knoten subject object interactor respondent nominee winner loser buyer seller exporter "
    "importer regulator participant origen origem destino cible 源 目标 起点 终点 источник цель",
    Role.TIME: "time timestamp date year t ts day hour week month step timestep datetime timeset "
    "onset terminus period round wave",
    Role.WEIGHT: "weight weights w wt edgeweight gewicht value count counts probability prob p "
    "strength frequency freq n tie contacts ncontacts numcontacts lambda transmission",
    Role.GROUP: "class group category",
    Role.OTHER: "index edge edgeid type unnamed no row rownames key suid action interaction "
    "relation relationship predicate layer sign rating distance duration rssi generation "
    "age sex gender status lat lon latitude longitude added",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_LAST_WORDS = {
    *("time", "timestamp", "date", "weight", "count", "probability", "prob"),
    *("type", "class", "age", "sex", "gender", "status", "lat", "lon", "latitude", "longitude"),
}
_STARTS = {"start", "starttime", "begin", "onset", "from"}
_ENDS = {"end", "stop", "stoptime", "endtime", "terminus", "to", "until", "finish"}
_LETTER_PAIRS = (("u", "v"), ("i", "j"))
_COUNTERPARTS = (*_LETTER_PAIRS, *map(tuple, ("01", "12", "ab", "xy")), ("home", "away"))
_SECOND_MODE = {"item", "movie", "product", "book", "song", "group", "event", "paper", "project"}
_NOMINATED = ("friend", "alter", "neighbor", "neighbour", "nominee", "nomination", "choice")
_AUTOMATIC = re.compile(r"([vx]|var|col|column)?[ _]?\d+", re.I)  # as R, pandas and Excel write
_COUNTER = re.compile(r"\b(\d+|(?<= )[a-j]$|first|second|third|fourth|fifth)\b")
_ID = re.compile(
    r"(.* )?\w{0,12}(?<![aeiou])id|(.* )?(id|uuid)( .*)?|name|node|(case|patient|person|respondent"
    r"|participant|student|pupil|ego|subject|employee|user|customer)( no| nr| number| code| name)?"
)
_INFECTOR = re.compile(
    r"\b(infector|infecter|progenitor|ancestor|parent|recruiter|referrer|inviter|reports to"
    r"|(infect|contaminat|contract|transmitt|expos|recruit|referr|invit)ed ?(by|from)"
    r"|(source|index) (case|patient)|(infection|case) source|source of infection)(id)?\b"
)
_TOTAL = re.compile(
    r"((grand )?totals?|sum|summe|gesamt|合计|总计)( (edges|links|ties|rows|count|weight))?:?", re.I
)


@lru_cache(maxsize=8192)  # the search for a header asks about each label several times
def stem(name: str) -> str:
    """The word that a column is named after: "Source_ID" gives "source", "user2" gives "user"."""
    word = re.sub(r"[\W\d_]+", " ", name[:100].lower()).strip()
    word = re.sub(r"^(node|numeric) | [ab]$", "", word).replace(" ", "")
    return re.sub(r"(?<=..)(nodeid|node|id|name|label|user)$", "", word)


@lru_cache(maxsize=1024)
def words(name: str) -> tuple[str, ...]:
    """Such as "start", "node" and "2" from "startNode_2"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:100]).lower()
    return tuple(re.findall(r"\d+|[^\W\d_]+", spaced))


def role_of(name: str) -> Role | None:
    """By the whole name, by its last word as in "start_time", or by its first in "date_onset"."""
    if re.fullmatch(r"[pP]_?[12]", name):  # persons, though p alone is a probability
        return Role.NODE
    found = words(name) or ("",)
    if stem(name) in _ROLES:
        return _ROLES[stem(name)]
    if found[-1] in _LAST_WORDS:
        return _ROLES[found[-1]]
    return Role.TIME if found[0] in ("date", "time", "timestamp") else None


def is_automatic(name: str) -> bool:
    return not name or bool(_AUTOMATIC.fullmatch(name))


def names_id(name: str) -> bool:
    return bool(_ID.fullmatch(" ".join(words(name))))


def names_infector(name: str) -> bool:
    """Whether a column says who infected, recruited or invited the person in each row."""
    return bool(_INFECTOR.search(" ".join(words(name)))) and role_of(name) in (None, *NODE_ROLES)


def names_start(name: str) -> bool:
    return not _STARTS.isdisjoint(words(name))


def names_end(name: str) -> bool:
    """Of a span of time."""
    return not _ENDS.isdisjoint(words(name))


def names_nominee(name: str) -> bool:
    return stem(name).rstrip("s").endswith(_NOMINATED)


def series_of(name: str) -> str | None:
    """What friend1 and friend2, friend_a and friend_b, or first_friend and second_friend share."""
    series, counters = _COUNTER.subn("#", " ".join(words(name)))
    return series if counters else None


def are_twins(first: str, second: str) -> bool:
    """Names of two like things: user1 and user2, i and j, "source airport" and "dest airport"."""
    pair = None if is_automatic(first) else _difference(first, second)
    return pair is not None and (pair in _COUNTERPARTS or are_opposite(first, second))


def name_two_nodes(first: str, second: str) -> bool:
    """Such as user1 and user2, i and j, sender and recipient, or from_farm and to_farm."""
    shared = " ".join(word for word in words(first) if word in words(second))
    of_nodes = names_id(shared) or Role.NODE in (role_of(shared), role_of(first))
    ends = are_opposite(first, second) and role_of(shared) is None
    letters = (first.lower(), second.lower()) in _LETTER_PAIRS
    return are_twins(first, second) and (of_nodes or ends or letters)


def are_consecutive(first: str, second: str) -> bool:
    """Names that only count off two things: s and t, w1 and w2, or month and next_month."""
    if len(first) == len(second) == 1:
        return abs(ord(first.lower()) - ord(second.lower())) == 1
    return words(second) in (("next",), ("next", *words(first))) or are_twins(first, second)


def are_backwards(first: str, second: str) -> bool:
    """Whether the first names a target and the second its source."""
    roles = [role_of(name) for name in _difference(first, second) or (first, second)]
    return roles == [Role.TARGET, Role.SOURCE]


def are_opposite(first: str, second: str) -> bool:
    return are_backwards(first, second) or are_backwards(second, first)


def common_stem(first: str, second: str) -> str:
    """Such as "role" of role_a and role_b or of source_role and target_role; "C" of Ci and Cj."""
    ours, theirs = (re.split(r"[\W_]+|(?<=[a-z])(?=[A-Z])", name) for name in (first, second))
    if shared := [word for word in ours if word and word in theirs]:
        return "_".join(shared)
    return first[:-1] if first[:-1] == second[:-1] else ""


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
    named = any(_ROLES.get(word) in NODE_ROLES for word in stems)
    return letters or named or any(map(names_infector, row))

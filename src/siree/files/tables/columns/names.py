"""What a column's name says of it."""

import re
from collections.abc import Sequence
from enum import Enum, auto


class Role(Enum):
    SOURCE = auto()
    TARGET = auto()
    NODE = auto()
    TIME = auto()
    WEIGHT = auto()
    OTHER = auto()  # a row number, a class or a measurement


_WORDS = {
    Role.SOURCE: "source src from origin start sender tail parent follower citing von quelle "
    "caller infector",
    Role.TARGET: "target tgt trg dst dest destination to end receiver recipient head child "
    "followee cited nach ziel callee infectee",
    Role.NODE: "node vertex id name label user person friend actor author member character gene "
    "protein item neighbor neighbour ego alter contact employee manager airport city station "
    "knoten",
    Role.TIME: "time timestamp date year t ts day hour week month step timestep datetime timeset "
    "onset terminus period round wave",
    Role.WEIGHT: "weight weights w wt edgeweight gewicht value count counts probability prob p "
    "strength frequency freq n tie contacts ncontacts numcontacts lambda transmission",
    Role.OTHER: "index edge edgeid type unnamed no row key suid action interaction relation "
    "relationship predicate class group layer category sign rating distance duration rssi",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_LAST_WORDS = {"time", "timestamp", "date", "weight", "count", "probability", "prob", "type"}
_LETTER_PAIRS = (("u", "v"), ("i", "j"))
NODE_ROLES = (Role.SOURCE, Role.TARGET, Role.NODE)


def stem(name: str) -> str:
    """The word that a column is named after: "Source_ID" gives "source", "user2" gives "user"."""
    word = re.sub(r"[\W\d_]+", " ", name[:100].lower()).strip()
    word = re.sub(r"^(node|numeric) | [ab]$", "", word).replace(" ", "")
    return re.sub(r"(?<=..)(nodeid|node|id|name|label|user)$", "", word)


def role_of(name: str) -> Role | None:
    """By the whole name, or by its last word, as in "start_time"."""
    last = re.split(r"[\W_]+", name[:100].lower())[-1]
    return _ROLES.get(stem(name)) or (_ROLES[last] if last in _LAST_WORDS else None)


def are_twins(first: str, second: str) -> bool:
    """Names of two like things, such as user1 and user2, id_a and id_b, or i and j."""
    first, second = first.lower(), second.lower()
    if (first, second) in _LETTER_PAIRS:
        return True
    if len(first) != len(second) or re.fullmatch(r"([vx]|var|col|column)?[ _]?\d+", first):
        return False  # R and Excel number every column
    differences = [pair for pair in zip(first, second, strict=True) if pair[0] != pair[1]]
    return len(differences) == 1 and "".join(differences[0]) in ("01", "12", "ab", "ij", "uv")


def names_nodes(row: Sequence[str]) -> bool:
    """Whether a row reads like the header of an edge list."""
    stems = {stem(cell) for cell in row}
    unknown = {word for word in stems if word and word not in _ROLES}
    letters = any(unknown == set(pair) for pair in _LETTER_PAIRS)
    return letters or any(_ROLES.get(word) in NODE_ROLES for word in stems)

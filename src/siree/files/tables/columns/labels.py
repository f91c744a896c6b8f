"""Turns the columns of ends into labels and links, and spots the cells that are no node."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import chain, islice
from typing import Any

import numpy as np

from siree.core.errors import counted
from siree.core.node_table import plain_digits
from siree.core.pairs import Indices
from siree.files.tables.cells.table import SAMPLE, Cells
from siree.files.tables.cells.values import (
    MISSING,
    STAND_INS,
    factorize,
    missing_words,
    renumber,
    whole,
)
from siree.files.text.contents import LEFT, NUMBER, RIGHT, Source, excerpt, some_of

Labels = list[Any]

_SUSPECT = MISSING | STAND_INS
_SHORT_DECIMAL = re.compile(r"\d{1,15}(\.\d*)?(e[-+]\d+)?", re.ASCII)
_SURVEY_CODE = re.compile(r"0|([6-9])\1+|9+[78]")  # for no answer, or for an outsider
_ROUNDED = re.compile(r"\d\.\d+[eE]\+(1[5-9]|2\d)")  # a long id, once it has been a float
_PRINTED_LIST = re.compile(r"(?:c?\(|[\[{])(.*)[)\]}]", re.S)
_SEPARATOR = re.compile("[;|, ]")
_EXACT_FLOATS = 2**53


def number_nodes(ends: list[Cells]) -> tuple[Labels, Indices]:
    """The labels in order of appearance, and a link from each row's first cell to each other one.

    `ends` is emptied, since it may be most of the memory.
    """
    same, width = len({end.dtype.kind for end in ends}) == 1, len(ends)
    cells = np.stack(ends if same else [end.astype(object) for end in ends], axis=1)
    ends.clear()
    codes, labels = factorize(cells.ravel())
    nodes = codes.reshape(-1, width)
    if width == 2:
        return labels, nodes
    return labels, np.column_stack([nodes[:, 0].repeat(width - 1), nodes[:, 1:].ravel()])


def split_cells(labels: Labels, links: Indices, separator: str) -> tuple[Labels, Indices, Indices]:
    """Each node in one cell is linked to each in the other. Also gives each new link's old one."""
    has_numbers = not all(isinstance(label, str) for label in labels)
    position: dict[Any, int] = {}
    members = []
    for label in labels:
        parts = _parts(label, separator) if isinstance(label, str) else [label]
        if has_numbers:  # in a data frame, whose other column is not text
            parts = [int(x) if isinstance(x, str) and x.isdecimal() else x for x in parts]
        members.append([position.setdefault(part, len(position)) for part in parts])
    sizes = np.array([len(nodes) for nodes in members], np.int64)
    starts, nodes = np.cumsum(sizes) - sizes, np.fromiter(chain.from_iterable(members), np.int64)
    counts = sizes[links[:, 0]] * sizes[links[:, 1]]
    origins = np.repeat(np.arange(len(links)), counts)
    within = np.arange(len(origins)) - (np.cumsum(counts) - counts)[origins]
    offsets = np.column_stack(np.divmod(within, sizes[links[origins, 1]]))
    return list(position), nodes[starts[links[origins]] + offsets], origins


def _parts(cell: str, separator: str) -> list[str]:
    """The cell may be a list as Python, JSON or R prints it."""
    if printed := _PRINTED_LIST.fullmatch(cell):
        parts = [part.strip().strip("'\"") for part in printed[1].split(separator)]
    else:
        parts = [part.strip() for part in cell.split(separator)]
    return [part for part in parts if part] or [""]


def renamed(names: Sequence[Any], links: Indices) -> tuple[Labels, Indices]:
    """With new `names` for the nodes. Those that get the same name become one."""
    position: dict[Any, int] = {}
    moved = np.array([position.setdefault(name, len(position)) for name in names], np.int64)
    return list(position), moved[links]


def two_sides(labels: Labels, links: Indices) -> tuple[Labels, Indices]:
    codes, sided = renumber((2 * links + [0, 1]).ravel())
    names = [f"{(LEFT, RIGHT)[key % 2]}{labels[key // 2]}" for key in sided.tolist()]
    return names, codes.reshape(-1, 2)


def all_digits(labels: Labels) -> bool:
    try:
        return (joined := "".join(labels)).isascii() and joined.isdigit()
    except TypeError:
        return False


def merge_floats(source: Source, labels: Labels, links: Indices) -> tuple[Labels, Indices]:
    """pandas writes a column of ids as 1.0, 2.0 once it has had a gap, and the other as 1, 2.

    R writes the id 100000 as 1e+05.
    """
    plain = {}
    for label in labels:
        if label not in MISSING:
            if not (isinstance(label, str) and (digits := plain_digits(label))):
                return labels, links
            plain[label] = digits
    dotted = [label for label, digits in plain.items() if label != digits]
    if not dotted or len(dotted) == len(plain) or len(links) == 1:
        return labels, links
    source.notes.append(f"read ids such as {dotted[0]} as {plain[dotted[0]]}")
    return renamed([plain.get(label, label) for label in labels], links)


def find_missing(source: Source, labels: Labels, links: Indices) -> list[int]:
    """The nodes that only stand for a missing cell. NA may also be Namibia, or North America."""
    if source.options.missing is not None:
        words = missing_words(source.options.missing)
        return [node for node, label in enumerate(whole(labels)) if str(label) in words]
    known = source.options.known_labels
    suspects = [k for k, label in enumerate(labels) if label in _SUSPECT and label not in known]
    others = [str(label) for label in labels[:1000] if label not in _SUSPECT]
    numbered = bool(others) and all(map(NUMBER.fullmatch, others))
    stand_ins = [node for node in suspects if labels[node] not in MISSING]
    if numbered:  # sensors and surveys write -1 or -2 where there was nobody
        signed = (k for k, x in enumerate(labels) if str(x)[:1] == "-" and str(x) not in known)
        stand_ins = sorted({*stand_ins, *signed})
    few = 0 < len(stand_ins) <= min(3, len(labels) // 4)
    one_sided = few and not np.isin(links, stand_ins).any(axis=0).all()  # unlike a real node
    if one_sided or (numbered and 0 < len(stand_ins) < len(labels)):
        _doubt_stand_ins(source, [str(labels[node]) for node in stand_ins])
    return [
        node
        for node in suspects
        if labels[node] in MISSING
        and (numbered or _is_missing(source, labels[node], links == node, others))
    ]


def find_fillers(
    source: Source, labels: Labels, owners: Indices, named: Indices, *, survey: bool, of_pairs: bool
) -> list[int]:
    """As `find_missing`, where each person has a row, which a code for nobody lacks.

    In a list `of_pairs`, such as infector and infectee, those who are named need have no row.
    """
    has_row = np.bincount(owners, minlength=len(labels)) > 0
    texts = [str(label) for label in whole(labels)]
    ids = [texts[node] for node in np.flatnonzero(has_row)[:SAMPLE].tolist()]
    numbered = all(any(map(str.isdigit, label)) for label in ids if label not in MISSING)
    fillers, suspects = [], []
    for node, text in enumerate(texts):
        if has_row[node] and text not in MISSING:
            continue
        if text in _SUSPECT or (text[0] == "-" and text[1:].isdigit()) or (survey and text == "0"):
            fillers.append(node)
        elif _SURVEY_CODE.fullmatch(text) or (numbered and not any(map(str.isdigit, text))):
            suspects.append(text)
    words = sorted({texts[node] for node in fillers} - {""})
    if words:
        source.notes.append(f"took {', '.join(words)} for nobody; see --missing")
    strangers = np.setdiff1d(named[:SAMPLE], fillers)
    none_has_a_row = len(strangers) > 2 and not has_row[strangers].any()
    if none_has_a_row and not of_pairs and source.options.bipartite is None:
        source.doubts.append(
            f"none of those who are named, such as {excerpt(texts[strangers[0]])}, has a row; "
            "write their ids as the rows have them, or confirm it with --no-bipartite"
        )
    elif suspects and not source.options.bipartite:
        source.doubts.append(
            f"took {some_of(x[:40] for x in suspects)} for a node, though it has no row; "
            f"--missing='{','.join(words + suspects[:12])}' says that it stands for nobody, and "
            f"--missing='{','.join(words) or 'none'}' that it is a node"
        )
    return fillers


def _is_missing(source: Source, word: str, cells: np.ndarray, others: list[str]) -> bool:
    if not word:
        return True
    if others and all(f'"{label}"'.encode() in source.utf8[:100_000] for label in others[:5]):
        return f'"{word}"'.encode() not in source.utf8  # R quotes every text, and never its NA
    if all(len(label) == len(word) and label.isupper() for label in others) and word.isupper():
        return False
    missing = not cells[:, 0].any()
    source.doubts.append(
        f"took {word!r} for {'a missing cell' if missing else 'a node'} in "
        f"{counted(int(cells.any(axis=1).sum()), 'row')}; --missing {word} says that it is "
        "missing, and --missing none that it is a node"
    )
    return missing


def _doubt_stand_ins(source: Source, words: list[str]) -> None:
    source.doubts.append(
        f"took {some_of(words)} for a node; --missing='{','.join(words[:12])}' says that it "
        "stands for nobody, and --missing none that it is a node"
    )


def doubt_stray_words(source: Source, labels: Labels, links: Indices) -> None:
    """Among numbered nodes, a word that occurs once is a remark, a slip or a second header."""
    if source.options.missing is not None or source.options.known_labels or all_digits(labels):
        return
    words = (k for k, x in enumerate(labels) if isinstance(x, str) and not NUMBER.fullmatch(x))
    strays = list(islice((k for k in words if labels[k] not in _SUSPECT), 3))
    if 0 < len(strays) <= min(2, len(labels) // 8) and np.isin(links, strays).sum() == len(strays):
        source.doubts.append(
            f"took {excerpt(labels[strays[0]])} for a node, though the others are numbers; "
            "--missing none confirms it, and --missing with that text skips its row"
        )


def doubt_lists(source: Source, labels: Labels) -> None:
    """One cell may hold all the recipients of a message, or all of someone's friends."""
    texts = [str(label) for label in whole(labels[: 10 * SAMPLE])]
    known = set(texts)
    for text in texts:
        separator = _SEPARATOR.search(text) and next(mark for mark in ";|, " if mark in text)
        if separator and text[0] != "(" and _is_list(_parts(text, separator), separator, known):
            source.doubts.append(
                f"took {excerpt(text)} for one node, though it lists several; "
                f"--split '{separator}' takes them apart, and --split none confirms it"
            )
            return


def _is_list(parts: list[str], separator: str, known: set[str]) -> bool:
    """A name may hold a comma or a space too, as "Paris, Texas" does."""
    if len(parts) < 2 or all("@" in part for part in parts):
        return len(parts) > 1
    nodes = sum(part in known for part in parts)
    if separator in ";|" or all(part[-1].isdigit() for part in parts):
        return nodes > 0
    return separator == "," and 2 * nodes > len(parts)


def doubt_rounded_ids(source: Source, labels: Labels) -> None:
    for label in labels[:SAMPLE]:
        is_large_float = isinstance(label, float) and abs(label) > _EXACT_FLOATS
        if is_large_float or (isinstance(label, str) and _ROUNDED.fullmatch(label)):
            source.doubts.append(
                f"ids such as {label} have lost digits, so different nodes may have become one; "
                "keep long ids as text or as integers"
            )
            return


def doubt_mixed_types(source: Source, labels: Labels) -> None:
    """A data frame may hold its ids as text in one column, and as numbers in the other."""
    if len(set(map(type, labels))) > 1:
        texts = {label for label in labels if isinstance(label, str)}
        for label in whole(labels):
            if not isinstance(label, str) and str(label) in texts:
                source.doubts.append(
                    f"kept the number {label} and the text '{label}' apart as two nodes; "
                    "give both columns one type if they are the same"
                )
                return


def note_lookalikes(source: Source, labels: Labels) -> None:
    """Labels stay as typed, so Ann and ann, or 7 and 007, are two nodes. That may be a slip."""
    texts = [label for label in labels if isinstance(label, str)]
    folded = [unicodedata.normalize("NFKC", text).casefold() for text in texts]
    keys = [float(x) if x[:1].isdigit() and _SHORT_DECIMAL.fullmatch(x) else x for x in folded]
    if len(set(keys)) == len(keys):
        return
    seen: dict[object, str] = {}
    for key, text in zip(keys, texts, strict=True):
        other = seen.setdefault(key, text)
        if unicodedata.normalize("NFC", other) != unicodedata.normalize("NFC", text):
            source.notes.append(
                f"kept labels apart that look alike, such as {other!r} and {text!r}"
            )
            return

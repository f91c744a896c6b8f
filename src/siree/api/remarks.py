"""Passes on what a reader noted: routine notes to the log, and doubts as warnings."""

import logging
from collections.abc import Iterable

from siree.core.errors import warn

NOTES = logging.getLogger("siree")  # the command prints these


def remark(name: object, notes: Iterable[str], doubts: Iterable[str] = ()) -> None:
    if said := "; ".join(notes):
        NOTES.info("%s: %s", name, said)
    for doubt in doubts:
        warn(f"{name}: {doubt}")

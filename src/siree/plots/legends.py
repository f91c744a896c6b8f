"""Legends that show every name as it is. Matplotlib leaves out one that starts with _."""

import re
from collections.abc import Mapping
from typing import Any

from matplotlib.axes import Axes

_UNLABELLED = re.compile(r"|_nolegend_|_(child|container)\d+")  # Matplotlib's own stand-ins


def labelled(*axes: Axes) -> dict[str, Any]:
    """What has been drawn with a label, by that label."""
    drawn: list[Any] = [x for ax in axes for x in (*ax.lines, *ax.collections, *ax.containers)]
    by_label = {str(artist.get_label() or ""): artist for artist in drawn}
    return {label: artist for label, artist in by_label.items() if not _UNLABELLED.fullmatch(label)}


def legend(owner: Any, entries: Mapping[str, Any], **options: Any) -> None:
    """Give axes or a figure a legend."""
    made = owner.legend(list(entries.values()), ["name"] * len(entries), **options)
    for text, label in zip(made.get_texts(), entries, strict=True):
        text.set_text(label)

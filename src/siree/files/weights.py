"""Checks a listing's weights, and combines those of an edge that is listed more than once."""

import re

import numpy as np
from numpy.typing import NDArray

from siree.core.attributes import Column
from siree.core.errors import counted
from siree.core.pairs import Floats, Indices
from siree.files.links import MatchedLinks
from siree.files.listing import Listing
from siree.files.text.contents import Source, some_of

_SAME = 1e-9  # probabilities this close, relatively, differ only by rounding
_GROUPED_DIGITS = re.compile(
    r"[1-9]\d{0,2}(?P<mark>[.,' \xa0\u202f])\d{3}((?P=mark)\d{3})*((?!(?P=mark))[.,]\d+)?"
)


def link_weights(source: Source, listing: Listing) -> tuple[Floats, str]:
    """A weight for each link, and what they are. A self-loop's weight is never looked at."""
    contacts = source.options.weights == "contacts"
    if listing.weight is None:
        known = some_of(listing.link_values)
        asked = source.options.weight_column
        implied = ("none", "weight", "3") if listing.default_weight else ("none",)
        if asked is not None and str(asked).lower() not in implied:
            raise source.error(f"the edges have no {asked!r}; they have {known}")
        possible = listing.possible_weights()
        choice = f"; --weight-column can name one of {some_of(possible)}" if possible else ""
        if listing.default_weight or (listing.links[:, 0] == listing.links[:, 1]).all():
            return np.ones(len(listing.links)), "each of weight 1"
        if contacts:
            return np.ones(len(listing.links)), f"each link counts as one contact{choice}"
        raise source.error(f"--weights probability needs weights, and found none{choice}")

    cells = listing.link_values[listing.weight]
    weights = as_numbers(cells)
    proper = listing.links[:, 0] != listing.links[:, 1]
    missing = blanks(cells, weights) & proper
    default = 1.0 if contacts else listing.default_weight
    if default is not None:
        weights = np.where(missing, default, weights)
    usable = np.isfinite(weights) & (weights >= 0) & (contacts | (weights <= 1))
    if (bad := proper & ~usable).any():
        link = int(bad.argmax())
        fault = "has no weight" if missing[link] else _fault(cells[link], weights[link])
        raise source.error(f"{listing.describe(link)} {fault}")

    if missing.any() and not (contacts and listing.default_weight):
        source.doubts.append(
            f"took 1 as the weight of {counted(int(missing.sum()), 'link')} without one, starting "
            f"with {listing.describe(int(missing.argmax()))}; fill them in, or see --weight-column"
        )
    meaning = "counts of contacts" if contacts else "probabilities"
    return weights, f"{meaning} from {listing.weight!r}"


def as_numbers(cells: Column) -> Floats:
    """NaN for each cell that is no number."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "biuf":
        return cells.astype(float)
    numbers = np.fromiter(map(as_number, cells), float, len(cells))
    unread = (str(cells[row]) for row in np.flatnonzero(np.isnan(numbers)).tolist())
    for cell in unread:
        # 1,200 alone is ambiguous, but 1,200.5 or 1,200,000 settles it for the whole column.
        if (grouped := _GROUPED_DIGITS.fullmatch(cell)) and not re.fullmatch(r"\d+,\d+", cell):
            return np.array([as_number(_without_mark(x, grouped["mark"])) for x in cells])
    return numbers


def _without_mark(cell: object, mark: str) -> object:
    """A cell that has the thousands mark in any other place becomes no number."""
    if not (isinstance(cell, str) and mark in cell):
        return cell
    grouped = _GROUPED_DIGITS.fullmatch(cell)
    return cell.replace(mark, "") if grouped and grouped["mark"] == mark else None


def blanks(cells: Column, numbers: Floats) -> NDArray[np.bool_]:
    """Which cells are simply absent, of those that `as_numbers` could not read."""
    blank = np.isnan(numbers)
    if not (isinstance(cells, np.ndarray) and cells.dtype.kind in "biuf"):
        for row in np.flatnonzero(blank).tolist():
            cell = cells[row]
            blank[row] = cell is None or (isinstance(cell, str) and not cell.strip())
    return blank


def as_number(cell: object) -> float:
    if isinstance(cell, str):
        # Python would read 1_0 as ten, and 1,000 is a thousand to some and one to others.
        thousands = cell[-4:-3] == "," and cell[:1] not in "0,"
        cell = "" if "_" in cell or thousands else cell.replace(",", ".")
    try:
        return np.nan if isinstance(cell, complex) else float(cell)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return np.nan


def _fault(cell: object, weight: float) -> str:
    if np.isnan(weight):
        return f"has the weight {str(cell)[:40]!r}, which is not a plain number"
    if weight < 0:
        return f"has the negative weight {weight:g}"
    if np.isinf(weight):
        return "has an infinite weight"
    return (
        f"has the weight {weight:.15g}, but a probability is between 0 and 1; "
        "--weights contacts reads counts"
    )


def edge_weights(
    source: Source, listing: Listing, links: MatchedLinks, by_key: Floats, steps: Indices | int
) -> Floats:
    """One weight for each edge. Repeated contacts add up, and repeated probabilities must agree.

    In time order each contact is a chance of its own, so there the probabilities combine.
    `steps` is how many contacts each key stands for.
    """
    if not len(by_key):
        return np.empty(0)
    order = np.argsort(links.keys, kind="stable")
    weights = by_key[order]
    starts = np.flatnonzero(np.diff(links.keys[order], prepend=-1))
    if source.options.weights == "contacts":
        return np.add.reduceat((steps * by_key)[order], starts)
    if source.options.timed:
        with np.errstate(divide="ignore"):
            return -np.expm1(np.add.reduceat((steps * np.log1p(-by_key))[order], starts))
    firsts = starts.repeat(np.diff(starts, append=len(weights)))
    differ = np.abs(weights - weights[firsts]) > _SAME * weights[firsts]
    if differ.any():
        both = [firsts[differ.argmax()], differ.argmax()]
        (first, one), (second, other) = sorted(
            zip(links.key_rows[order[both]], weights[both], strict=True)
        )
        remedy = "keep one of them"
        if listing.links[first, 0] != listing.links[second, 0] and not source.options.directed:
            remedy = "--directed gives each direction its own"
        raise source.error(
            f"{listing.describe(first)} and {listing.describe(second)} give one edge the "
            f"different probabilities {one:.10g} and {other:.10g}; {remedy}"
        )
    return weights[starts]

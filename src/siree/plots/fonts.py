"""Finds fonts for labels in scripts that the usual font lacks, such as Chinese and Japanese."""

from collections.abc import Iterable, Iterator

from matplotlib import font_manager, rcParams
from matplotlib.ft2font import FT2Font

from siree.core.errors import warn

_ADVICE = (
    "install one, such as Noto Sans CJK for Chinese, Japanese and Korean "
    "(fonts-noto-cjk in Debian and Ubuntu)"
)


def families_for(texts: Iterable[str]) -> list[str]:
    """The families in force, then others to fall back on."""
    families = list(rcParams["font.family"])
    missing = {letter for text in texts for letter in text if letter.isprintable()}
    missing -= _letters(font_manager.findfont(font_manager.FontProperties()), missing)
    installed = _installed()
    while missing and (font := next(installed, None)):
        if found := _letters(font.fname, missing):
            families.append(font.name)
            missing -= found
    if missing:
        warn(f"no installed font has {''.join(sorted(missing)[:5])!r} for the labels: {_ADVICE}")
    return families


def _letters(path: str, wanted: set[str]) -> set[str]:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):
        return set()
    return {letter for letter in wanted if font.scalable and font.get_char_index(ord(letter))}


def _installed() -> Iterator[font_manager.FontEntry]:
    """Matplotlib lists the fonts once, so one that was installed since has to be added."""
    manager = font_manager.fontManager
    known = {font.fname for font in manager.ttflist}
    for path in sorted(set(font_manager.findSystemFonts()) - known):
        try:
            manager.addfont(path)
        except (OSError, RuntimeError, ValueError):
            continue
    for font in sorted(manager.ttflist, key=lambda font: (font.weight != 400, font.name)):
        # The Last Resort font claims every letter, and draws a box for each.
        if font.style == "normal" and "lastresort" not in font.name.replace(" ", "").lower():
            yield font

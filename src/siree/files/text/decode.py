"""Turns a file's bytes into text."""

import codecs
import re

from siree.errors import InputError

_MARKS = {  # UTF-32 first: its little-endian mark starts with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")


def decode(name: str, data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text with plain line endings, and a note if its encoding was a guess."""
    notes = []
    encoding = encoding or _marked_encoding(data)
    try:
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            # Partly valid UTF-8 is damaged or mixed, and a code page would split its labels in two.
            if encoding or _UTF8_LETTER.search(data):
                raise
            text = data.decode("cp1252")
            notes.append("not UTF-8, so read as Windows-1252; --encoding names another code page")
    except LookupError as error:
        raise InputError(f"{name}: unknown encoding {encoding!r}") from error
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{name}, line {line}: not {encoding or 'UTF-8'} text; if the file is not damaged, "
            "name its encoding with --encoding"
        ) from error
    # Joined files repeat the byte-order mark, and DOS ends a file with Ctrl-Z.
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    text = text.lstrip("\ufeff").replace("\n\ufeff", "\n")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"{name}, line {line}: binary data, or text that needs --encoding")
    return text, notes


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + min(len(data), 4000) // 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _DECLARED.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None

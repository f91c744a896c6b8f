"""Turns a file's bytes into text."""

import codecs
import re

from siree.core.errors import InputError

_MARKS = {  # UTF-32 first: its little-endian mark starts with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_UNREAD = {  # by their first bytes: what each is, and what to save it as
    rb"\x80[\x02-\x05]": ("a Python pickle (it could run code)", "GraphML or an edge list"),
    rb"\x89HDF\r\n": ("an HDF5 file", "GraphML or an edge list"),
    "⛾ gt".encode(): ("a graph-tool file", "GraphML or an edge list"),
    rb"RD[XA][23]\n|X\n\0\0\0[\2\3]": ("an R data file", "GraphML or an edge list"),
    rb"\xd0\xcf\x11\xe0": ("an old Excel .xls file, or one with a password", ".xlsx or CSV"),
    rb"ARROW1\0\0|FEA1\0|\xff{4}..\0\0\x10\0\0\0": ("a Feather or Arrow file", "Parquet or CSV"),
    rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\0": ("a Stata file", "CSV"),
    rb"\$FL[23]@": ("an SPSS file", "CSV"),
    rb"\0{12}\xc2\xea\x81\x60": ("a SAS file", "CSV"),
    rb"SQLite format 3\0": ("an SQLite database", "CSV"),
    rb"7z\xbc\xaf|Rar!\x1a": ("a 7z or RAR archive", "zip or tar"),
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
_NOT_CONTROL = bytes([*range(0x09, 0x0E), *range(0x20, 0x100)])


def to_utf8(name: str, data: bytes, encoding: str | None) -> tuple[bytes, list[str]]:
    """The text as UTF-8 with plain line endings, and a note if its encoding was a guess.

    It stays in bytes so that a large file that is already plain is never copied.
    """
    for magic, (kind, instead) in _UNREAD.items():
        if re.match(magic, data, re.S):
            raise InputError(
                f"{name}: this is {kind}, which siree does not read; save it as {instead}"
            )
    notes: list[str] = []
    encoding = encoding or _marked_encoding(data)
    if encoding or not data.isascii():
        data = _decode(name, data, encoding, notes).encode(errors="replace")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.rstrip(b"\x1a")  # DOS ends a file with Ctrl-Z
    if control := data.translate(None, _NOT_CONTROL)[:1]:
        line = data.count(b"\n", 0, data.index(control)) + 1
        raise InputError(f"{name}, line {line}: binary data, or text that needs --encoding")
    return data, notes


def _decode(name: str, data: bytes, encoding: str | None, notes: list[str]) -> str:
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
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{name}, line {line}: not {encoding or 'UTF-8'} text; if the file is not damaged, "
            "name its encoding with --encoding"
        ) from error
    # Files that were joined repeat the byte-order mark.
    return text.lstrip("\ufeff").replace("\n\ufeff", "\n").replace("\r\ufeff", "\r")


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

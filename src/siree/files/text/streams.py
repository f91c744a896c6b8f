"""Reads a stream into memory, and stops as soon as it is plainly too large or not data."""

import io
import re
from typing import IO

from siree.core.errors import InputError
from siree.files import limits

_CHUNK = 2**22
_LONGEST_PATTERN = 4096
# XML, JSON, GML and binary formats may do without line breaks.
_NEEDS_NO_LINES = re.compile(rb"\A(\xef\xbb\xbf)?\s*[<{\[]|graph\s*[\[{]|[\x00-\x08]")


def read_within_limits(name: str, stream: IO[bytes]) -> bytes:
    buffer = io.BytesIO()
    repeated = unbroken = 0
    needs_lines = True
    while chunk := stream.read(_CHUNK):
        if not buffer.tell():
            needs_lines = not _NEEDS_NO_LINES.search(chunk[:1000])
        check_size(name, buffer.tell() + len(chunk))
        repeated = repeated + len(chunk) if _repeats_itself(chunk) else 0
        unbroken = 0 if b"\n" in chunk or b"\r" in chunk else unbroken + len(chunk)
        if needs_lines and unbroken >= limits.MAX_LINE:
            raise InputError(f"{name}: a line is above the limit of {limits.MAX_LINE:,} bytes")
        if repeated >= limits.MAX_REPETITION:
            raise InputError(
                f"{name}: it only repeats itself, for more than the limit of "
                f"{limits.MAX_REPETITION:,} bytes"
            )
        buffer.write(chunk)
    return buffer.getvalue()


def check_size(name: str, size: int) -> None:
    if size > limits.MAX_BYTES:
        raise InputError(f"{name}: unpacked, it is above the limit of {limits.MAX_BYTES:,} bytes")


def _repeats_itself(chunk: bytes) -> bool:
    period = chunk.find(chunk[:_LONGEST_PATTERN], 1, 2 * _LONGEST_PATTERN)
    return period > 0 and chunk[period:] == chunk[:-period]

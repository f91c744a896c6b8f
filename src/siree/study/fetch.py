"""One attempt to copy a file from an address: a web URL, a file:// URL or a path."""

import http.client
import shutil
import string
import time
import urllib.error
import urllib.request
from email.utils import mktime_tz, parsedate_tz
from pathlib import Path
from urllib.parse import quote, urlsplit

from siree.core.errors import InputError
from siree.files import limits

LONGEST_WAIT = 30  # seconds that a host may ask us to stay away

_PASSING = (408, 429, 500, 502, 503, 504)  # statuses that are worth another attempt


class PassingError(OSError):
    """A failure that may be over in `wait` seconds."""

    def __init__(self, cause: object, wait: float = 0) -> None:
        super().__init__(str(cause))
        self.wait = wait


def address_in(mirror: str, name: str) -> str:
    return f"{mirror.rstrip('/')}/{quote(name) if '://' in mirror else name}"


def fetch(address: str, path: Path, timeout: float) -> None:
    if "://" not in address:
        shutil.copyfile(address, path)
    elif (url := urlsplit(address)).scheme == "file":
        shutil.copyfile(urllib.request.url2pathname(url.path), path)
    else:
        # Spaces and accents are escaped, and what is escaped already stays so.
        where, query = (quote(part, safe=string.punctuation) for part in (url.path, url.query))
        try:
            _get(url._replace(path=where, query=query).geturl(), path, timeout)
        except urllib.error.HTTPError as error:
            if error.code not in _PASSING:
                raise
            raise PassingError(error, _wait(error.headers.get("Retry-After", ""))) from error
        except (OSError, http.client.HTTPException) as error:
            raise PassingError(getattr(error, "reason", error)) from error


def _get(url: str, path: Path, timeout: float) -> None:
    request = urllib.request.Request(url, headers={"User-Agent": "siree"})
    with urllib.request.urlopen(request, timeout=timeout) as reply, path.open("wb") as file:
        while chunk := reply.read(1 << 20):
            file.write(chunk)
            if file.tell() > limits.MAX_BYTES:
                raise InputError(f"larger than the limit of {limits.MAX_BYTES:,} bytes")
        if reply.length:
            raise ConnectionError(f"truncated: {reply.length:,} bytes never came")


def _wait(retry_after: str) -> float:
    """The header is a number of seconds, or a date."""
    try:
        date = parsedate_tz(retry_after)
        seconds = mktime_tz(date) - time.time() if date else int(retry_after)
    except (ValueError, OverflowError):
        return 0
    return min(max(seconds, 0), LONGEST_WAIT)

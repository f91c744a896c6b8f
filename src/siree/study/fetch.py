"""One attempt to copy a file from an address: a web URL, a file:// URL or a path."""

import base64
import http.client
import shutil
import ssl
import string
import time
import urllib.error
import urllib.request
from email.utils import mktime_tz, parsedate_tz
from pathlib import Path
from urllib.parse import SplitResult, quote, unquote, urlsplit

import certifi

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
        try:
            _get(_request(url), path, timeout)
        except urllib.error.HTTPError as error:
            if error.code not in _PASSING:
                raise
            raise PassingError(error, _wait(error.headers.get("Retry-After", ""))) from error
        except (OSError, http.client.HTTPException) as error:
            reason = getattr(error, "reason", error)
            if isinstance(reason, ssl.SSLCertVerificationError):
                raise OSError(
                    f"the certificate of {url.hostname} is not trusted: {reason.verify_message}; "
                    "SSL_CERT_FILE can name a file of certificates to trust"
                ) from error
            raise PassingError(reason) from error


def _request(url: SplitResult) -> urllib.request.Request:
    """A user and password in the address go into a header, which no redirection takes along."""
    # Spaces and accents are escaped, and what is escaped already stays so.
    where, query = (quote(part, safe=string.punctuation) for part in (url.path, url.query))
    address = url._replace(netloc=url.netloc.rpartition("@")[2], path=where, query=query).geturl()
    request = urllib.request.Request(address, headers={"User-Agent": "siree"})
    if url.username is not None:
        login = base64.b64encode(unquote(f"{url.username}:{url.password or ''}").encode())
        request.add_unredirected_header("Authorization", f"Basic {login.decode()}")
    return request


def _trusted_certificates() -> ssl.SSLContext:
    """The system's and certifi's. Python from python.org has none on a Mac until they are added."""
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return context


def _get(request: urllib.request.Request, path: Path, timeout: float) -> None:
    secure = urllib.request.HTTPSHandler(context=_trusted_certificates())
    opener = urllib.request.build_opener(secure)
    with opener.open(request, timeout=timeout) as reply, path.open("wb") as file:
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

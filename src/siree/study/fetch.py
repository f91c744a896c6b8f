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

_WHOLE = (200, 203)  # the statuses with which the body is the file, and all of it
_PASSING = (202, 206, 408, 429, 500, 502, 503, 504)  # those that are worth another attempt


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
            _get(url, path, timeout)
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


class _Login(urllib.request.BaseHandler):
    """Sends an address's user and password with each request to its origin, and with no other."""

    def __init__(self, url: SplitResult) -> None:
        self._url = url

    def http_request(self, request: urllib.request.Request) -> urllib.request.Request:
        url = self._url
        if url.username is not None and _origin(urlsplit(request.full_url)) == _origin(url):
            login = base64.b64encode(unquote(f"{url.username}:{url.password or ''}").encode())
            request.add_unredirected_header("Authorization", f"Basic {login.decode()}")
        return request

    https_request = http_request


def _origin(url: SplitResult) -> tuple[str, str | None, int | None]:
    return url.scheme, url.hostname, url.port or {"http": 80, "https": 443}.get(url.scheme)


def _request(url: SplitResult) -> urllib.request.Request:
    """For the address without its user and password."""
    # Spaces and accents are escaped, and what is escaped already stays so.
    where, query = (quote(part, safe=string.punctuation) for part in (url.path, url.query))
    address = url._replace(netloc=url.netloc.rpartition("@")[2], path=where, query=query).geturl()
    return urllib.request.Request(address, headers={"User-Agent": "siree"})


def _trusted_certificates() -> ssl.SSLContext:
    """The system's and certifi's. Python from python.org has none on a Mac until they are added."""
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return context


def _get(url: SplitResult, path: Path, timeout: float) -> None:
    secure = urllib.request.HTTPSHandler(context=_trusted_certificates())
    opener = urllib.request.build_opener(secure, _Login(url))
    with opener.open(_request(url), timeout=timeout) as reply, path.open("wb") as file:
        if url.scheme != "ftp" and reply.status not in _WHOLE:
            raise urllib.error.HTTPError(reply.url, reply.status, reply.reason, reply.headers, None)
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

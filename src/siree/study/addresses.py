"""Keeps the password in a web address out of messages, logs and records."""

import re

_PASSWORD = re.compile(r'(?<=://)([^/:\s"]*):[^/\s"]*@')
# Between `user:` and the @ is a character that would end the host. A port is no password.
_UNESCAPED = re.compile(r'https?://[^/:\[]*:(?!\d*(/|$))[^@]*[/?#\[\]"\s][^@]*@')


def without_passwords(text: str) -> str:
    """The text with `user:***@host` wherever an address has `user:password@host`."""
    return _PASSWORD.sub(r"\1:***@", text)


def has_unescaped_password(address: str) -> bool:
    """Whether the password would be taken for a part of the host or the path, and so be printed."""
    return bool(_UNESCAPED.match(address))

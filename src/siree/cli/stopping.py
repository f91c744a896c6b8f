"""Ends the command at once on Ctrl-C or SIGTERM, and leaves no file half written.

Python runs a signal's handler only between the steps of its main thread, which may be deep in a
kernel, in the compiler, or waiting for other threads. So a thread of ours listens instead.
"""

import contextlib
import os
import signal
import socket
import threading
from collections.abc import Iterator
from pathlib import Path

from siree.cli import console

drafts: set[Path] = set()  # to delete on the way out
postponed = threading.Lock()  # held while a draft is made, and while all take their places

_REASONS = {"SIGINT": "interrupted", "SIGTERM": "terminated", "SIGHUP": "hung up"}


@contextlib.contextmanager
def on_signal() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    reasons = {
        number: reason
        for name, reason in _REASONS.items()
        if (number := getattr(signal, name, None)) and signal.getsignal(number) != signal.SIG_IGN
    }
    receiver, sender = socket.socketpair()
    sender.setblocking(False)
    listener = threading.Thread(target=_listen, args=(receiver, reasons), daemon=True)
    listener.start()
    with contextlib.ExitStack() as undo:
        undo.callback(listener.join)
        undo.enter_context(sender)
        undo.callback(signal.set_wakeup_fd, signal.set_wakeup_fd(sender.fileno()))
        for number in reasons:
            undo.callback(signal.signal, number, signal.signal(number, lambda *_: None))
        yield


def _listen(receiver: socket.socket, reasons: dict[int, str]) -> None:
    with receiver:
        while received := receiver.recv(1):
            if (number := received[0]) in reasons:
                _stop(reasons[number], 128 + number)


def _stop(reason: str, status: int) -> None:
    with postponed:
        try:
            with contextlib.suppress(OSError):  # the terminal may be gone
                console.say("error", reason)
            for draft in drafts:
                draft.unlink(missing_ok=True)
        finally:
            os._exit(status)

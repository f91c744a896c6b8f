"""What the commands print: results on standard output, everything else on standard error."""

import contextlib
import functools
import json
import logging
import math
import os
import shutil
import sys
import threading
import time
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

import click

from siree.core.errors import SireeWarning
from siree.core.progress import Progress

_QUIET_SECONDS = 2  # work that ends sooner shows no progress
_SECONDS_BETWEEN = {True: 0.2, False: 10}  # on a terminal, and in a log
_CLEAR_LINE = "\r\033[K"
_STDOUT, _STDERR = 1, 2
_COMPILING = "compiling for this machine, which can take some seconds; later runs skip it"

_compiled = [""]  # what a meter adds to its description while a kernel compiles


def print_json(result: Mapping[str, object]) -> None:
    click.echo(json.dumps(_without_nan(result)))


def _without_nan(value: object) -> object:
    """JSON has no NaN, so it becomes null."""
    if isinstance(value, Mapping):
        return {key: _without_nan(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_without_nan(each) for each in value]
    return None if isinstance(value, float) and math.isnan(value) else value


def print_summary(text: object) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(str(text).encode(encoding, "backslashreplace").decode(encoding))


def say(kind: str, message: object) -> None:
    line = f"siree: {kind}: {' '.join(str(message).splitlines())}"
    click.echo(_CLEAR_LINE + line if sys.stderr.isatty() else line, err=True)


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say("note", record.getMessage())


@contextlib.contextmanager
def notes_and_warnings() -> Iterator[None]:
    """Prints the library's notes and warnings as the command's own, each warning once."""
    said = set()

    def show_warning(message: object, *_: Any, **__: Any) -> None:
        if str(message) not in said:
            said.add(str(message))
            say("warning", message)

    logger, handler = logging.getLogger("siree"), _Notes()
    with warnings.catch_warnings(), contextlib.ExitStack() as undo:
        warnings.simplefilter("always", SireeWarning)
        warnings.showwarning = show_warning
        undo.callback(logger.setLevel, logger.level)
        undo.callback(logger.removeHandler, handler)
        logger.setLevel(logging.INFO)
        logger.addHandler(handler)
        yield


def noting_compilation() -> contextlib.AbstractContextManager[None]:
    """Says once that kernels are being compiled, and has the meters show how far that is."""
    from siree.kernels.compiling import on_compiling

    announce = functools.cache(lambda: say("note", _COMPILING))

    def advance(done: int, begun: int) -> None:
        announce()
        _compiled[0] = f" (compiling, {done} functions done)" if done < begun else ""

    return on_compiling(advance)


@contextlib.contextmanager
def progress(doing: str, *, aside: bool = True) -> Iterator[Progress]:
    """Shows long work from a thread of its own, so the clock runs even where nothing counts.

    With `aside`, nothing that the work prints can get among the results.
    """
    counts: list[tuple[int, int | None]] = [(0, None)]
    finished, start, terminal = threading.Event(), time.monotonic(), sys.stderr.isatty()

    def advance(done: int, total: int) -> None:
        counts[0] = done, total

    def display() -> None:
        pause: float = _QUIET_SECONDS
        while not finished.wait(pause):
            pause = _SECONDS_BETWEEN[terminal]
            meter = _meter(doing + _compiled[0], *counts[0], time.monotonic() - start, terminal)
            if terminal:
                click.echo(_CLEAR_LINE + meter, err=True, nl=False)
            else:
                say("note", meter)
        if terminal:
            click.echo(_CLEAR_LINE, err=True, nl=False)

    (thread := threading.Thread(target=display, daemon=True)).start()
    try:
        with _printing_aside() if aside else contextlib.nullcontext():
            yield advance
    finally:
        finished.set()
        thread.join()


@contextlib.contextmanager
def _printing_aside() -> Iterator[None]:
    """Sends to standard error what a user's function prints, or a program that it starts."""
    with contextlib.ExitStack() as undo:
        with contextlib.suppress(OSError):  # either may be closed
            undo.callback(os.close, results := os.dup(_STDOUT))
            undo.callback(os.dup2, results, _STDOUT)
            os.dup2(_STDERR, _STDOUT)
        with contextlib.redirect_stdout(sys.stderr):
            yield


def _meter(doing: str, done: int, total: int | None, seconds: float, with_bar: bool) -> str:
    from tqdm import tqdm

    bar = " |{bar}|" if with_bar else ""
    counted = f" {{percentage:.0f}}%{bar} {{n}}/{{total}}" if total else ""
    width = min(shutil.get_terminal_size().columns - 1, 80) if with_bar else None
    layout = f"{{desc}}:{counted} [{{elapsed}}]"
    return tqdm.format_meter(done, total, seconds, width, doing, ascii=" #", bar_format=layout)

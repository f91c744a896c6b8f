"""What the commands print: results on standard output, everything else on standard error."""

import contextlib
import json
import math
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping

import click
from tqdm import tqdm


def show(result: Mapping[str, object], summary: Iterable[str], *, as_json: bool) -> None:
    if as_json:
        known = {
            k: None if isinstance(v, float) and math.isnan(v) else v for k, v in result.items()
        }
        click.echo(json.dumps(known))
    else:
        encoding = sys.stdout.encoding or "utf-8"
        click.echo("\n".join(summary).encode(encoding, "backslashreplace").decode(encoding))


def note(message: str) -> None:
    click.echo(f"siree: note: {message}", err=True)


def printable(label: object) -> str:
    return str(label) if str(label).isprintable() else repr(label)


@contextlib.contextmanager
def progress(description: str) -> Iterator[Callable[[int, int], None]]:
    """A bar that appears once the work has taken two seconds."""
    interval = 0.2 if sys.stderr.isatty() else 10
    with tqdm(desc=description, delay=2, mininterval=0, miniters=0, leave=False) as bar:

        def advance(done: int, total: int) -> None:
            bar.total = total
            if bar.update(done - bar.n):
                bar.mininterval = interval

        yield advance

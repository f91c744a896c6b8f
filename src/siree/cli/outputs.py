"""The files that a command writes: checked before the work, and written all or none after it."""

import contextlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from siree.cli import console, stopping
from siree.core.errors import InputError
from siree.core.progress import Progress
from siree.files.writing.atomic import check_writable, replacing
from siree.files.writing.networks import check_network_name
from siree.files.writing.tables import check_table_name

_INPUTS = ("file", "candidates", "nodes")
HISTORY = ("time_course", "peaks", "arrivals", "line_list")
_TABLES = ("output", "probabilities", "by_group", "sizes", "correlations", *HISTORY)
_OUTPUTS = (*_TABLES, "augmented", "plot", "draw")
_PICTURES = (".png", ".pdf", ".svg")

Writer = Callable[[Path, Progress], object]


class Outputs:
    def __init__(self, given: Mapping[str, Any]) -> None:
        self.paths: dict[str, Path] = {name: given[name] for name in _OUTPUTS if given.get(name)}
        if "by_group" in self.paths and given["group"] is None:
            raise InputError("--by-group needs --group, which names the attribute")
        inputs = [given.get(name) for name in _INPUTS]
        inputs += [*given.get("plan", ()), *given.get("baseline", ()), *given.get("measure", ())]
        taken = {Path(path).resolve() for path in inputs if path}
        for name, path in self.paths.items():
            if name in _TABLES:
                check_table_name(path)
            if name == "augmented":
                check_network_name(path)
            if name in ("plot", "draw") and path.suffix.lower() not in _PICTURES:
                raise InputError(f"{path}: the name must end in .png, .pdf or .svg")
            if path.resolve() in taken:
                raise InputError(f"{path} is already an input or output; choose another name")
            taken.add(path.resolve())
            check_writable(path)

    def write(self, **writers: Writer) -> None:
        """Each writer gets a draft to fill, and somewhere to report its progress."""
        with contextlib.ExitStack() as drafts:
            drafts.callback(stopping.drafts.clear)
            for name, path in self.paths.items():
                with stopping.postponed:
                    draft = drafts.enter_context(replacing(path))
                    if draft != path:
                        stopping.drafts.add(draft)
                # Without a draft, the writer may be writing to standard output itself.
                with console.progress(f"making {path.name}", aside=draft != path) as progress:
                    writers[name](draft, progress)
            with stopping.postponed:
                drafts.close()


def write_picture(path: Path, size: tuple[float, float], *panels: Callable[[Any], object]) -> None:
    """Side by side, each of `size` in inches."""
    from siree.plots.style import figure

    with figure([path], size[0] * len(panels), size[1]) as drawing:
        for place, panel in enumerate(panels, start=1):
            panel(drawing.add_subplot(1, len(panels), place))

"""What a run prints on the terminal. The log in .snakemake/log/ keeps Snakemake's full account.

Snakemake prints eight lines for each job. Its `--quiet` hides failed jobs and dry runs along with
them, and a logger plugin would have to be installed on every host. So this module adjusts the
terminal's log handler, going by the events that Snakemake defines for such plugins.
"""

import logging
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.common import LogEvent

_CAUSE = "error: "  # how scripts/siree_job.py begins the line that says why a job failed
_DOWNLOAD_ADVICE = (
    "logs/download/ has every address that was tried. The `mirror` setting can name a "
    "folder with these files, and `snakemake offline --cores 2` needs none of them."
)


def print_briefly(logger: logging.Logger, jobs: int) -> None:
    """From now on, print a line for each job, and warnings and errors. Plugins are left alone."""
    for handler in logger.handlers:
        if handler.name == "DefaultStreamHandler" and handler.formatter:
            handler.addFilter(_is_worth_printing)
            handler.setFormatter(_BriefFormatter(handler.formatter, jobs))


def _is_worth_printing(record: logging.LogRecord) -> bool:
    event = vars(record).get("event")
    if event == LogEvent.ERROR:
        # A script that exits with an error has printed the cause. One that is killed has not, and
        # Snakemake tells the two apart only in the text of its message.
        return "returned non-zero exit status 1." not in str(record.msg)
    return event in (LogEvent.JOB_INFO, LogEvent.SHELLCMD) or record.levelno >= logging.WARNING


class _BriefFormatter(logging.Formatter):
    def __init__(self, usual: logging.Formatter, jobs: int) -> None:
        super().__init__()
        self._usual, self._jobs = usual, jobs
        self._numbers: dict[int, int] = {}  # a job keeps its number when it is tried again

    def format(self, record: logging.LogRecord) -> str:
        fields = vars(record)
        if fields.get("event") == LogEvent.JOB_INFO:
            number = self._numbers.setdefault(fields["jobid"], len(self._numbers) + 1)
            return f"[{number}/{self._jobs}] {fields['rule_msg'] or fields['rule_name']}"
        if fields.get("event") == LogEvent.JOB_ERROR and _cause_in(fields["log"]):
            return f"A job of the rule {fields['rule_name']} failed. Its log is {fields['log'][0]}"
        return self._usual.format(record)


class Failures(logging.Handler):
    """Remembers the jobs that failed, and did not succeed on a later attempt."""

    def __init__(self) -> None:
        super().__init__()
        self._jobs: dict[int, tuple[str, list[str]]] = {}

    def emit(self, record: logging.LogRecord) -> None:
        fields = vars(record)
        if fields.get("event") == LogEvent.JOB_ERROR:
            self._jobs[fields["jobid"]] = fields["rule_name"], fields["log"]
        elif fields.get("event") == LogEvent.JOB_FINISHED:
            self._jobs.pop(fields["job_id"], None)

    def summary(self, run_logs: Iterable[str]) -> str:
        """Each distinct cause once, with the failed downloads last."""
        missing, others = set(), set()
        for rule, logs in self._jobs.values():
            cause = _cause_in(logs)
            if cause and rule == "download":
                missing.add(f"- {cause}")
            else:
                others.add(f"- {cause or f'a job of the rule {rule} failed, as shown above'}")
        lines = [
            f"\nThe run did not finish. Its full log is {', '.join(run_logs)}",
            *sorted(others),
        ]
        if missing:
            lines += ["Data is missing:", *sorted(missing), _DOWNLOAD_ADVICE]
        return "\n".join(lines)


def _cause_in(logs: Sequence[str]) -> str | None:
    """The cause of failure that a job wrote to its log, if it wrote one."""
    if not logs or not Path(logs[0]).is_file():
        return None
    lines = Path(logs[0]).read_text(errors="replace").splitlines()
    causes = [line.removeprefix(_CAUSE) for line in lines if line.startswith(_CAUSE)]
    return causes[-1] if causes else None


def where_results_are(targets: Iterable[str], storage: Any) -> str:
    """The closing line. `targets` are the files that were asked for, and may include a page."""
    if storage.default_storage_provider:
        folder = f"{storage.default_storage_prefix.rstrip('/')}/results"
    else:
        folder = str(Path("results").absolute())
    names = {Path(target).name for target in targets}
    for page in ("index.html", "paper.html", "offline.html", "extras.html", "studies.html"):
        if page in names:
            return f"The results are in {folder}. To see them on one page, open {folder}/{page}"
    return f"The results are in {folder}"

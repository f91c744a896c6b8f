# Ends a run whose downloads failed with one message: what is missing, and where to put it.

import re
import time

STARTED = time.time()


def says_something_new(record):
    """A download names the cause of its failure. Snakemake would add nine lines that do not."""
    if vars(record).get("event") == "job_error":
        return record.rule_name != "download"
    return not re.search("download.py'+ returned", str(record.msg))


def failed_downloads():
    logs = [log for log in Path("logs/download").glob("*.log") if log.stat().st_mtime >= STARTED]
    lines = [line for log in sorted(logs) for line in log.read_text().splitlines()]
    return [line.replace("error: ", "- ", 1) for line in lines if line.startswith("error: ")]


logger.addFilter(says_something_new)


onerror:
    if missing := failed_downloads():
        advice = (
            "logs/download/ has every address that was tried. The `mirror` setting can name a "
            "folder with these files, and `snakemake offline --cores 2` needs none of them."
        )
        sys.exit("\n".join(["\nData is missing:", *missing, advice]))

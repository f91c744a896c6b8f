# Reads the settings, and names what the other rule files share.

import os
import shlex
import sys
from pathlib import Path

ROOT = Path(workflow.basedir)
sys.path[:0] = [str(ROOT / "src"), str(ROOT / "workflow")]

from siree.study.cache import checksum
from support import code, sizing
from support.jobs import JOB, Jobs
from support.networks import Networks, part
from support.settings import SettingsError, checked


configfile: str(ROOT / "config.yaml")


# Under -d, a config.yaml in the working directory overrides the defaults.
if Path("config.yaml").exists():

    configfile: "config.yaml"


try:
    config.update(checked(config))
    networks = Networks(config)
except SettingsError as error:
    sys.exit(str(error))
jobs = Jobs(config, networks)
if config["mirror"] and "://" not in config["mirror"]:
    config["mirror"] = networks.locate(config["mirror"])

# Jobs import the very code that is listed as their input, whatever else is installed.
SEARCH_PATH = shlex.quote(os.pathsep.join(map(str, code.SEARCH_PATH)))
shell.prefix(f"set -euo pipefail; export PYTHONPATH={SEARCH_PATH}; ")

# Snakemake puts the interpreter's path into commands unquoted, so one with spaces goes by PATH.
if shlex.quote(sys.executable) != sys.executable:
    folder, sys.executable = os.path.split(sys.executable)
    os.environ.update(PATH=os.pathsep.join([folder, *os.get_exec_path()]))

ENVIRONMENT = str(ROOT / "environment.yml")
SMALL_JOB = {
    "mem_mb": lambda wildcards, attempt: 1000 * attempt,
    "runtime": lambda wildcards, attempt: 5 * attempt,
}


wildcard_constraints:
    network="[^/]+",
    fraction="[^/]+",
    batch="[^/]+",


onerror:
    for failure in sorted(Path("logs/download").glob("*.log")):
        _, failed, message = failure.read_text().rpartition("\nerror: ")
        if failed and not Path(part(failure.stem)).exists():
            logger.error(f"{message}`snakemake offline --cores 2` needs no download.\n")

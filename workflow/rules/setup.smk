# Finds the project and reads the settings, alone or as another workflow's module.

import os
import shlex
import sys
from pathlib import Path

# `workflow.basedir` would be another workflow's folder when ours is its module.
ROOT = Path(workflow.snakefile).resolve().parents[2]
STANDALONE = Path(workflow.basedir).resolve() == ROOT
sys.path[:0] = [str(ROOT / "src"), str(ROOT / "workflow")]

from support import networks, strategies, studies, submitted
from support.settings import SettingsError, checked

# Under -d, a config.yaml in the working directory overrides the project's.
if STANDALONE and workflow.is_main_process and Path("config.yaml").exists():

    configfile: "config.yaml"


PREFIX = "SIREE_SETTINGS" if STANDALONE else f"SIREE_SETTINGS_{__name__}"
try:
    if workflow.is_main_process:
        config = checked(config)
        if config["mirror"] and "://" not in config["mirror"]:
            config["mirror"] = str(networks.locate(config["mirror"]))
        NETWORKS, USER_STRATEGIES = networks.described(config), strategies.described(config)
        STUDIES = studies.described(config, NETWORKS)
    else:
        config, NETWORKS, USER_STRATEGIES, STUDIES = submitted.unpack(os.environ, PREFIX)
except SettingsError as error:
    sys.exit(str(error))

# A job passes them on too, as Slurm's do to their job steps.
VARIABLES = submitted.pack([config, NETWORKS, USER_STRATEGIES, STUDIES], PREFIX)
os.environ.update(VARIABLES)


envvars:
    *VARIABLES,


# Snakemake 9.27 starts a script with the command `{sys.executable} {script:q}`, which leaves the
# interpreter's path unquoted, and it has no setting for that command. So a path with a space in it
# would fail. For such a path only, this prefix takes the command that follows it, quotes the path,
# and runs the result in its place.
if (PYTHON := shlex.quote(sys.executable)) != sys.executable:
    shell.prefix(
        f"set -euo pipefail; python={PYTHON}; "
        """quoted='"$python" '; command=${{BASH_EXECUTION_STRING#*$'\\n'}}; """
        """eval "${{command/"$python" /$quoted}}"; exit\n"""
    )

"""A cluster job reads the Snakefile and the config files again when it starts, perhaps days later.

Its results are recorded under the settings and code of the run that submitted it. So the run leaves
a snapshot, which its jobs find through an environment variable.
"""

import hashlib
import json
from pathlib import Path
from typing import Any

from support.code import digest
from support.settings import ROOT, SettingsError

_FOLDER = Path(".snakemake/siree")
_CODE = ("Snakefile", "src/**/*.py", "workflow/**/*.py", "workflow/**/*.smk")


def freeze(settings: Any) -> str:
    snapshot = json.dumps([_code(), settings]).encode()
    name = hashlib.sha256(snapshot).hexdigest()[:16]
    _FOLDER.mkdir(parents=True, exist_ok=True)
    if not (path := _FOLDER / name).exists() or path.read_bytes() != snapshot:
        path.write_bytes(snapshot)
    return name


def thaw(name: str | None) -> Any:
    if not name or not (_FOLDER / name).exists():
        raise SettingsError("This job cannot find the settings that it was submitted with.")
    code, settings = json.loads((_FOLDER / name).read_bytes())
    if code != _code():
        raise SettingsError("The code has changed since this job was submitted; run again.")
    return settings


def _code() -> str:
    return digest(path for pattern in _CODE for path in ROOT.glob(pattern))

"""Gives each cluster job the settings of the run that submitted it.

A cluster job reads the Snakefile and the config files again when it starts, perhaps days later, but
its results are recorded under the settings and code of the run that submitted it. So the run packs
its settings into environment variables, which reach a job even if no file system is shared.
"""

import base64
import json
import zlib
from collections.abc import Mapping
from typing import Any

from siree.study.addresses import without_passwords
from support.code import digest
from support.settings import ROOT, SettingsError

_CODE = ("Snakefile", "src/**/*.py", "workflow/**/*.py", "workflow/**/*.smk")
_LONGEST_VALUE = 100_000  # Linux starts no program with a variable of more than 128 KiB


def pack(settings: Any, prefix: str) -> dict[str, str]:
    """The variables that hold the settings. Passwords are left out, as only local jobs download."""
    text = without_passwords(json.dumps([_code(), settings]))
    packed = base64.b64encode(zlib.compress(text.encode())).decode()
    pieces = [packed[at : at + _LONGEST_VALUE] for at in range(0, len(packed), _LONGEST_VALUE)]
    numbered = {f"{prefix}_{number}": piece for number, piece in enumerate(pieces)}
    return {prefix: str(len(pieces))} | numbered


def unpack(environment: Mapping[str, str], prefix: str) -> Any:
    try:
        pieces = [environment[f"{prefix}_{number}"] for number in range(int(environment[prefix]))]
    except (KeyError, ValueError):
        raise SettingsError(
            "This job cannot find the settings that it was submitted with. "
            f"The executor must pass on the environment variables whose names begin with {prefix}."
        ) from None
    code, settings = json.loads(zlib.decompress(base64.b64decode("".join(pieces))))
    if code != _code():
        raise SettingsError(
            "The code has changed since this job was submitted; run again. "
            "With no shared file system, a job gets only the files that git tracks."
        )
    return settings


def _code() -> str:
    return digest(path for pattern in _CODE for path in ROOT.glob(pattern))

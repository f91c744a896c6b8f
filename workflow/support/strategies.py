"""What the configuration says of the user's strategies, in the form that the rules need."""

import symtable
from importlib.util import decode_source

from siree.planning.strategies.registry import ADDING
from support.code import behind_user_strategies, digest, with_neighbours
from support.networks import locate, tracked
from support.settings import Settings, SettingsError, hint

_TAKEN = {*ADDING, "original"}  # the lines that the figures have already


def described(settings: Settings) -> dict[str, Settings]:
    """Each strategy's function, the user's files behind it, and a checksum of ours."""
    strategies = {}
    for name, typed in (settings["strategies"] or {}).items():
        try:
            strategies[name] = _describe(name, typed)
        except (SettingsError, SyntaxError) as error:
            raise SettingsError(f"Invalid setting strategies.{name}: {error}") from error
    return strategies


def _describe(name: str, typed: str) -> Settings:
    if name.lower() in _TAKEN:
        raise SettingsError("the figures have a line of this name already; choose another")
    if name.startswith("_"):
        raise SettingsError("a name that begins with '_' would be left out of the legends")
    return function_in_file(typed) | {"code": digest(behind_user_strategies())}


def function_in_file(typed: str) -> Settings:
    """The function that "mine.py:choose" names, and the user's files behind it."""
    file, _, function = typed.rpartition(":")
    if not file.endswith(".py") or not function.isidentifier():
        raise SettingsError(f"{typed!r} is not a file and a function, such as 'mine.py:choose'")
    if not (path := locate(file)).is_file():
        raise SettingsError(f"no file {file}")
    files = [tracked(str(each)) for each in with_neighbours(path)]
    source = decode_source(path.read_bytes())
    names = symtable.symtable(source, file, "exec").get_identifiers()
    if function not in names and "import *" not in source:
        raise SettingsError(f"{file} has no function {function}{hint(function, names)}")
    return {"function": f"{path}:{function}", "files": files}

"""The arguments that the library's public functions take, as a schema for the configuration.

They are read from the source, because the host may have none of the packages that it imports.
"""

import ast
import functools
from pathlib import Path
from typing import Any

Schema = dict[str, Any]

_SOURCE = Path(__file__).resolve().parents[2] / "src"
_TYPES = {"bool": ["boolean"], "int": ["integer"], "float": ["number", "integer"]}


def arguments_of(name: str, module: str = "siree") -> dict[str, Schema]:
    """The keyword-only arguments of a function, or the fields of a dataclass and its bases."""
    for node in ast.walk(_parsed(module)):
        if isinstance(node, ast.ImportFrom) and name in (alias.name for alias in node.names):
            return arguments_of(name, str(node.module))
        if isinstance(node, ast.FunctionDef) and node.name == name:
            return {each.arg: _schema(each.annotation) for each in node.args.kwonlyargs}
        if isinstance(node, ast.ClassDef) and node.name == name:
            return _fields(node, module)
    raise LookupError(f"{module} has no {name}")


def keys_of(name: str, module: str) -> list[str]:
    """The keys of a module's dictionary."""
    for node in _parsed(module).body:
        match node:
            case ast.AnnAssign(target=ast.Name(id=found), value=ast.Dict(keys)) if found == name:
                return [ast.literal_eval(key) for key in keys if key]
    raise LookupError(f"{module} has no {name}")


@functools.cache
def _parsed(module: str) -> ast.Module:
    path = _SOURCE.joinpath(*module.split("."))
    path = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
    return ast.parse(path.read_bytes())


def _fields(kind: ast.ClassDef, module: str) -> dict[str, Schema]:
    fields: dict[str, Schema] = {}
    for base in kind.bases:
        fields |= arguments_of(ast.unparse(base), module)
    for line in kind.body:
        if isinstance(line, ast.AnnAssign) and not ast.unparse(line.target).startswith("_"):
            fields[ast.unparse(line.target)] = _schema(line.annotation)
    return fields


def _schema(annotation: ast.expr | None) -> Schema:
    """Only a plain type is checked. Any other value is left to the library."""
    written = ast.unparse(annotation) if annotation else "Any"
    plain = written.removesuffix(" | None")
    if plain == "str":  # never null, since the word "none" has a meaning of its own
        return {"type": ["string"]}
    if plain in _TYPES:
        return {"type": _TYPES[plain] + ([] if plain == written else ["null"]), "minimum": 0}
    if plain == "Iterable[Hashable]":  # labels
        return {"type": ["array", "null"], "items": {"type": "string"}}
    return {}

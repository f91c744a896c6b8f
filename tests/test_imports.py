import ast

import networkx as nx

from helpers.places import ROOT


def imported_by(path):
    """Also inside functions and for types. A member of a package may be a module."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_no_files_import_each_other_in_a_circle():
    source, imports = ROOT / "src", nx.DiGraph()
    for path in source.rglob("*.py"):
        module = ".".join(path.relative_to(source).with_suffix("").parts)
        imports.add_edges_from((module, other) for other in imported_by(path))
    assert len(imports) > 200
    assert [group for group in nx.strongly_connected_components(imports) if len(group) > 1] == []

import pytest

from helpers.project import Project


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture(scope="session")
def one_path(tmp_path_factory):
    """For every project while it runs, as Numba compiles the kernels anew for each path."""
    return tmp_path_factory.getbasetemp() / "a project"


@pytest.fixture
def place(one_path, tmp_path):
    yield one_path
    one_path.rename(tmp_path / one_path.name)


@pytest.fixture
def fresh(place):
    return Project(place)


@pytest.fixture(scope="session")
def finished(one_path, tmp_path_factory):
    """After a whole run. Tests that change anything take `built`, which is a copy."""
    project = Project(one_path)
    try:
        project.run("all", "offline")
    finally:
        project.folder = one_path.rename(tmp_path_factory.mktemp("workflow") / "my project")
    return project


@pytest.fixture
def built(finished, place):
    return Project(place, like=finished)

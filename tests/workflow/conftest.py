import pytest

from helpers.project import Project


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def place(tmp_path_factory, tmp_path):
    """One path for every test's project, as Numba compiles the kernels anew for each path."""
    folder = tmp_path_factory.getbasetemp() / "a project"
    yield folder
    folder.rename(tmp_path / folder.name)


@pytest.fixture
def fresh(place):
    return Project(place)


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """After a whole run. Tests that change anything take `built`, which is a copy."""
    project = Project(tmp_path_factory.mktemp("workflow") / "my project")
    project.run("all", "offline")
    return project


@pytest.fixture
def built(finished, place):
    return Project(place, like=finished)

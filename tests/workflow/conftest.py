import pytest

from helpers.project import Project


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def fresh(tmp_path):
    return Project(tmp_path / "a project")


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """After a whole run. Tests that change anything take `built`, which is a copy."""
    project = Project(tmp_path_factory.mktemp("workflow") / "my project")
    project.printed = project.run("all", "extras", "offline")
    return project


@pytest.fixture
def built(finished, tmp_path):
    return Project(tmp_path / "a project", like=finished)

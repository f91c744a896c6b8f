import pytest

from siree.files.options import Options
from siree.files.read import load


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes from a file, and leaves any doubts in the network."""

    def read(content, name="network", **options):
        (path := tmp_path / name).write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        return load(path, Options(**options))

    return read

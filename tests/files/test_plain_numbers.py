import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers.reading import read
from siree import InputError
from siree.files.tables import plain_numbers
from siree.files.tables.plain_numbers import read_plain_numbers

CELLS = st.integers(0, 12).map(str)
ODD_CELLS = st.sampled_from(["007", "0.5", "1.", "", " 3", "4 5", "9" * 25, "-1", "x", "2\n"])


def outcome(folder, text):
    try:
        network = read(folder, text)
    except InputError as error:
        return str(error)
    return network.labels, network.pairs.tolist(), network.notes


def test_labels_are_numbered_as_they_appear(monkeypatch):
    monkeypatch.setattr(plain_numbers, "WORTH_IT", 0)
    position, links = read_plain_numbers("50 7 0.05\n7 100 2\n", " ", (0, 1), 3)
    assert (position, links.tolist()) == ({"50": 0, "7": 1, "100": 2}, [0, 1, 1, 2])


@settings(max_examples=300)
@given(st.data(), st.sampled_from(" \t,;"), st.integers(2, 3), st.sampled_from(["", "# a\n\n"]))
def test_gives_what_reading_row_by_row_gives(tmp_path, data, delimiter, width, top):
    rows = data.draw(
        st.lists(st.lists(CELLS, min_size=width, max_size=width), min_size=1, max_size=9)
    )
    if data.draw(st.booleans()):
        data.draw(st.sampled_from(rows))[data.draw(st.integers(0, width - 1))] = data.draw(
            ODD_CELLS
        )
    text = top + "\n".join(map(delimiter.join, rows))
    row_by_row = outcome(tmp_path, text)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plain_numbers, "WORTH_IT", 0)
        assert outcome(tmp_path, text) == row_by_row

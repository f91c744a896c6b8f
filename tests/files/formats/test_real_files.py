import pytest

from helpers.places import real_data
from siree.files.options import Options
from siree.files.read import load


@pytest.mark.parametrize(
    ("name", "whole", "largest"),
    [
        ("ca-CSphd.no-banner.mtx", (1882, 1740), (1025, 1043)),
        ("out.moreno_crime_crime", (1380, 1476), (1263, 1377)),
        ("polblogs.gml", (1490, 16715), (1222, 16714)),
        ("LesMiserables.gexf", (77, 254), (77, 254)),
    ],
)
def test_published_sizes(name, whole, largest):
    for only_largest, size in ((False, whole), (True, largest)):
        network = load(real_data("samples") / name, Options(), largest_component=only_largest)
        assert (network.number_of_nodes(), network.number_of_edges()) == size
        assert not network.doubts

"""Small files of the kinds that are easy to misread, with their counts in expected.csv."""

import csv
import re
import warnings

import pytest

import siree
from helpers.places import ROOT, real_data
from helpers.reading import edges_of, loaded, size_of
from siree.core.errors import SireeWarning

EXAMPLES = ROOT / "tests/files/examples"
EXPECTED = {
    row["file"]: row for row in csv.DictReader((EXAMPLES / "expected.csv").read_text().split("\n"))
}
BINARY = (".xlsx", ".parquet", ".npz", ".npy", ".mat", ".zip", ".zst")
TEXT = [name for name in EXPECTED if not name.endswith(BINARY)]
TABLES = [name for name in TEXT if re.search(r"\.(csv|dat|sif|txt)$|^out\.", name)]
TABLES.remove("lists_mail.csv")  # its cells hold commas of their own
IN_DOUBT = {
    "full_names.edgelist": "--columns",
    "pandas_noindex_numeric.csv": "--header",
}
OPTIONS = {"lists_mail.csv": {"split": ","}}


def test_every_example_is_listed():
    assert {path.name for path in EXAMPLES.iterdir()} == {*EXPECTED, "expected.csv"}


@pytest.mark.parametrize("name", EXPECTED)
def test_counts(name):
    with warnings.catch_warnings(record=True, action="always") as caught:
        network = siree.read_network(EXAMPLES / name, **OPTIONS.get(name, {}))
    nodes, edges = int(EXPECTED[name]["nodes"]), int(EXPECTED[name]["edges"])
    assert size_of(network) == (nodes, edges)
    assert re.fullmatch(rf"read .+: {nodes} nodes and {edges} edges?", network.notes[0])
    assert all(each.category is SireeWarning for each in caught)
    assert [IN_DOUBT[name] in doubt for doubt in network.doubts] == [True] * (name in IN_DOUBT)


def assert_same(folder, name, content):
    network, original = loaded(folder, content, name), loaded(folder, EXAMPLES / name)
    assert list(network.labels) == list(original.labels)
    assert edges_of(network) == edges_of(original)
    assert len(network.doubts) == len(original.doubts)


@pytest.mark.parametrize("name", TEXT)
def test_other_encodings_and_line_endings(tmp_path, name):
    text = (EXAMPLES / name).read_text("utf-8")
    for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"):
        assert_same(tmp_path, name, text.encode(encoding))
    for ending in ("\r\n", "\r"):
        assert_same(tmp_path, name, text.replace("\n", ending))
    assert_same(tmp_path, name, text.rstrip("\n"))


@pytest.mark.parametrize("name", TABLES)
def test_other_separators(tmp_path, name):
    text = (EXAMPLES / name).read_text("utf-8")
    used = next(mark for mark in "\t, " if mark in text)
    for separator in (",", ";", "\t", "|", ", "):
        assert_same(tmp_path, name, text.replace(used, separator))


@pytest.mark.parametrize(
    ("name", "options", "size"),
    [
        ("samples/workplace_InVS15_tij.dat.gz", {}, (217, 4274)),
        (
            "samples/workplace_InVS15_tij.dat.gz",
            {"weights": "contacts", "timed": True},
            (217, 4274),
        ),
        (
            "samples/congress.edgelist.gz",
            {"directed": True, "weights": "probability"},
            (475, 13289),
        ),
        (
            "samples/email-eu-core.csv.gz",
            {"directed": True, "weights": "probability"},
            (986, 24929),
        ),
        ("samples/NetHEPT.txt.gz", {"directed": True, "weights": "probability"}, (15233, 32213)),
        ("samples/NetHEPT.txt.gz", {"directed": True, "header": True}, (15233, 32213)),
        ("samples/hospital_lyon_contacts.dat.gz", {}, (75, 1139)),
        ("samples/ca-GrQc.txt.gz", {}, (5242, 14484)),
        ("samples/fb-pages-food.edges", {}, (620, 2091)),
        ("samples/got-edges.csv", {}, (107, 352)),
        ("samples/out.moreno_crime_crime", {}, (1380, 1476)),
        ("mirror/arenas-jazz.zip", {}, (198, 2742)),
        ("mirror/download.tsv.arenas-jazz.tar.bz2", {}, (198, 2742)),
        ("mirror/download.tsv.maayan-faa.tar.bz2", {}, (1226, 2408)),
    ],
)
def test_real_tables_raise_no_doubt(tmp_path, name, options, size):
    network = loaded(tmp_path, real_data(name), **options)
    assert (size_of(network), network.doubts) == (size, ())

"""The column of times in a contact list, and the columns that describe its people."""

import io
import re
import shlex
from collections import Counter

import pandas as pd
import pytest

from helpers.layouts import Layout, random_edges, written
from helpers.places import real_data
from helpers.reading import loaded, question
from siree import InputError
from siree.files.options import Options
from siree.files.read import list_source, open_source

EDGES = random_edges(0, 20, "hubs", "badges")


def contacts(top, row):
    return written(Layout(top and f"{top}\n", row, repeats=True), EDGES, 0)


def listed(folder, text, **options):
    (path := folder / "contacts.txt").write_text(text)
    return list_source(*open_source(path, Options(**options)), is_file=True)


@pytest.mark.parametrize(
    ("top", "row", "time"),
    [
        ("", "{t0} {a} {b}", "column 1"),
        ("", "{a} {b} {step}", "column 3"),
        ("", "{a} {b} {count} {any_epoch}", "column 4"),
        ("", "{row} {t} {a} {b} {class_a} {class_b}", "column 2"),
        ("", "{date} {clock} {a} {b}", "column 1"),
        ("from,to,rssi,timestamp", "{a},{b},{rssi},{epoch}", "timestamp"),
        ("Date,Time,i,j", "{date},{clock},{a},{b}", "Date"),
    ],
)
def test_an_evident_time(tmp_path, top, row, time):
    assert listed(tmp_path, contacts(top, row)).time == time
    assert loaded(tmp_path, contacts(top, row), timed=True).attributes.times[0] == time


def test_the_only_other_column_is_the_time_if_one_is_needed(tmp_path):
    text = contacts("", "{a} {b} {metres}")
    assert listed(tmp_path, text).time is None
    table = pd.read_csv(io.StringIO(text), sep=" ", header=None)
    for content in (text, table):
        network = loaded(tmp_path, content, timed=True)
        assert (sorted(network.contacts.time), network.doubts) == (sorted(table[2]), ())


@pytest.mark.parametrize(
    ("top", "row", "column"),
    [
        ("day,hour,i,j", "{day},{metres},{a},{b}", "hour"),
        ("", "{a} {b} {count} {metres}", 4),
        ("i,j,start,end", "{a},{b},{t},{end}", "start"),
        ("i,j,sec", "{a},{b},{metres}", 3),
        ("i,j,count", "{a},{b},{metres}", "count"),
    ],
)
def test_a_time_in_doubt_is_asked_for(tmp_path, top, row, column):
    assert "--time-column" in question(tmp_path, contacts(top, row), timed=True)
    ends = ("i", "j") if top else (1, 2)
    answer = {"timed": True, "time_column": column, "columns": ends}
    assert not loaded(tmp_path, contacts(top, row), **answer).doubts


@pytest.mark.parametrize("text", ["0 1 2\n20 2 3\n40 1 2\n", "day,hour,i,j\n1,9,a,b\n2,8,b,c\n"])
def test_a_few_rows_settle_nothing(tmp_path, text):
    assert "--" in question(tmp_path, text, timed=True)


def test_the_times_of_a_frame_may_be_its_index(tmp_path):
    table = pd.DataFrame({"i": ["a", "b"], "j": ["b", "c"]}, pd.to_datetime([60, 0], unit="s"))
    assert loaded(tmp_path, table, timed=True).contacts.time.tolist() == [0, 60]


def test_the_time_column_is_no_end_and_no_weight(tmp_path):
    listing = listed(tmp_path, "1 2 3\n0 3 1\n3 1 2\n2 2 1\n", timed=True, time_column=1)
    assert (listing.end_columns, listing.time, listing.weight) == ((1, 2), "column 1", None)
    with pytest.raises(InputError, match="--time-column names column 2, which holds nodes"):
        listed(tmp_path, "from,to,t\na,b,1\n", timed=True, time_column="to")


@pytest.mark.parametrize(
    ("top", "name"),
    [
        ("", "role"),
        ("t,i,j,Ci,Cj", "C"),
        ("t,id_a,id_b,role_a,role_b", "role"),
        ("time,source,target,source_role,target_role", "role"),
        ("time,ego,alter,egoWard,alterWard", "Ward"),
        ("time,id1,id2,class1,class2", "class"),
    ],
)
def test_a_pair_of_columns_describes_the_nodes(tmp_path, top, name):
    text = contacts(top, "{t},{a},{b},{class_a},{class_b}")
    rows = [line.split(",") for line in text.splitlines()[bool(top) :]]
    expected = {row[end]: row[end + 2] for row in rows for end in (1, 2)}
    for content in (text, pd.read_csv(io.StringIO(text), header=0 if top else None)):
        network = loaded(tmp_path, content)
        (values,) = network.attributes.of_nodes().items()
        assert values == (name, [expected[str(label)] for label in network.labels])
        assert any(f"each node's {name!r}" in note for note in network.notes)
        assert not any("other data" in note for note in network.notes)


def test_columns_that_vary_for_a_node_describe_the_contacts(tmp_path):
    for text in (
        contacts("", "{a},{b},{count},{metres}"),
        contacts("a,b,x_a,x_b", "{a},{b},{verb},{verb}"),
    ):
        assert not listed(tmp_path, text).node_values


def test_ages_are_no_weights(tmp_path):
    listing = listed(tmp_path, contacts("", "{a} {b} {age_a} {age_b}"), weights="contacts")
    assert (listing.weight, list(listing.node_values)) == (None, ["role"])


def test_the_roles_in_the_hospital(tmp_path):
    network = loaded(tmp_path, real_data("samples/hospital_lyon_contacts.dat.gz"))
    roles = Counter(network.attributes.of_nodes()["role"])
    assert roles == {"PAT": 29, "NUR": 27, "MED": 11, "ADM": 8}


@pytest.mark.parametrize(
    ("top", "row", "unused"),
    [
        ("time,i,j,duration", "{t},{a},{b},{metres}", "'duration'"),
        ("date,clock time,i,j,room", "{date},{clock},{a},{b},{verb}", "'room'"),
        ("", "{a} {b} {t} {end}", "'column 4'"),
        ("t,i,j," + ",".join("abcdefghklmoqr"), "{t},{a},{b}" + ",{verb}" * 14, "and 2 more"),
    ],
)
def test_an_unused_column_is_named_until_the_options_confirm_it(tmp_path, top, row, unused):
    network = loaded(tmp_path, contacts(top, row), timed=True)
    (doubt,) = network.doubts
    assert f"{unused} unused" in doubt
    _, ends, _, time = shlex.split(re.search("; (.*) confirms", doubt)[1])
    assert loaded(tmp_path, contacts(top, row), timed=True, time_column=time).doubts
    again = loaded(
        tmp_path, contacts(top, row), timed=True, time_column=time, columns=ends.split(",")
    )
    assert (again.contacts.time.tolist(), again.doubts) == (network.contacts.time.tolist(), ())


@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("time,i,j,weight", "{t},{a},{b},{count}"),
        (",time,i,j", "{kept},{t},{a},{b}"),
        ("", "{a} {b} 1 {metres}"),
        ("", "{t} {a} {b} {class_a} {class_b}"),
    ],
)
def test_a_weight_an_index_a_constant_or_a_role_is_not_lost(tmp_path, top, row):
    assert not loaded(tmp_path, contacts(top, row), timed=True).doubts


@pytest.mark.parametrize(
    ("top", "row"),
    [("", "{a} {b} 1"), ("i,j,year", "{a},{b},2020"), ("i,j,end", "{a},{b},{t}")],
)
def test_a_constant_or_an_end_is_not_taken_for_the_time_in_silence(tmp_path, top, row):
    assert "--time-column" in question(tmp_path, contacts(top, row), timed=True)

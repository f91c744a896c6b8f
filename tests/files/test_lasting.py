"""Contacts with a start and an end or a duration, and stays that overlap."""

import csv
import datetime as dt
import itertools
import random
import re
import shlex

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import siree
from helpers.places import ROOT
from helpers.reading import loaded, question
from siree import InputError
from siree.core.network import labelled
from siree.files.writing.networks import write_network

EXAMPLES = ROOT / "tests/files/contacts"
EXPECTED = list(csv.DictReader((EXAMPLES / "expected.csv").read_text().splitlines()))
ROWS = [("a", "b", 10, 35), ("b", "c", 20, 20), ("a", "c", 30, 50)]
IN_STEPS = [(10, "ab"), (20, "ab"), (20, "bc"), (30, "ab"), (30, "ac"), (40, "ac")]


def contacts_of(network):
    ends = labelled(network, network.pairs[network.contacts.edge])
    names = ("".join(sorted(map(str, pair))) for pair in ends)
    return sorted(zip(network.contacts.time.tolist(), names, strict=True))


def lasting(folder, content, time_step=10, **options):
    return loaded(folder, content, timed=True, time_step=time_step, **options)


def options_of(flags):
    words = iter(shlex.split(flags.replace("=", " ").replace("--timed", "")))
    options = {flag[2:].replace("-", "_"): next(words) for flag in words}
    if "columns" in options:
        options["columns"] = options["columns"].split(",")
    return options | {"timed": "--timed" in flags}


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: f"{row['file']} {row['options']}")
def test_the_examples(tmp_path, row):
    path, options = EXAMPLES / row["file"], options_of(row["options"])
    if row["outcome"] != "read":
        assert re.search("--|give a zone", question(tmp_path, path, **options))
        return
    network = loaded(tmp_path, path, **options)
    counts = network.number_of_nodes(), network.number_of_edges(), len(network.contacts or ())
    assert counts == tuple(int(row[key] or 0) for key in ("nodes", "edges", "contacts"))
    assert not network.doubts


@pytest.mark.parametrize(
    ("top", "row", "options"),
    [
        ("source,target,start,end", "{a},{b},{start},{end}", {}),
        ("giver,taker,start,end", "{a},{b},{start},{end}", {}),
        ("i,j,in,out", "{a},{b},{start},{end}", {}),
        ("duration,j,i,time", "{length},{b},{a},{start}", {}),
        ("end,start,i,j", "{end},{start},{a},{b}", {}),
        ("i,j,time,Duration", "{a},{b},{start},{length}", {}),
        ("", "{a} {b} {start} {end}", {}),
        ("", "{a} {b} {start} {length}", {"duration_column": 4}),
        ("i,j,x,y", "{a},{b},{end},{start}", {"time_column": "y", "end_column": "x"}),
        ("i,j,time,duration", "{a},{b},{start},{length}min", {"time_unit": "min"}),
    ],
)
def test_a_table_of_any_layout(tmp_path, top, row, options):
    lines = [row.format(a=a, b=b, start=s, end=e, length=e - s) for a, b, s, e in ROWS]
    network = lasting(tmp_path, "\n".join([top, *lines, ""]), **options)
    assert (contacts_of(network), network.doubts) == (IN_STEPS, ())


@pytest.mark.parametrize("kind", ["frame", "rows", "array", "graph"])
def test_objects_in_memory(kind):
    given = {
        "frame": pd.DataFrame(ROWS, columns=["source", "target", "start", "end"]),
        "rows": ROWS,
        "array": np.array(ROWS),
        "graph": nx.MultiGraph([(a, b, {"start": s, "duration": e - s}) for a, b, s, e in ROWS]),
    }[kind]
    assert contacts_of(siree.read_network(given, timed=True, time_step=10)) == IN_STEPS


@pytest.mark.parametrize(
    ("top", "row", "options"),
    [
        ("from,to", "2021-03-13 23:00,2021-03-14 00:30", {}),
        ("from,to", "03/04/2021 23:00,03/04/2021 24:00", {"date_order": "dmy"}),
        ("start,end", "13 Mar 2021 09:00,13 Mar 2021 10:30", {}),
        ("date,duration", "20210313,90", {"time_unit": "min"}),
        ("date,time,end", "2021-03-13,09:00,2021-03-13 10:30", {"time_column": "date+time"}),
        ("date,start,end", "2021-03-13,09:00,10:30", {}),
        ("date,time,duration", "2021-03-13,09:00,01:30", {}),
        ("start,duration", "2021-03-13 09:00,90", {"time_unit": "min"}),
        (
            "d1,c1,d2,c2",
            "2021-03-13,23:00,2021-03-14,00:30",
            {"time_column": "d1+c1", "end_column": "d2+c2"},
        ),
        ("d1,c1,end_date", "2021-03-13,22:30,2021-03-14", {"time_column": "d1+c1"}),
    ],
)
def test_dates(tmp_path, top, row, options):
    text = f"id1,id2,{top}\na,b,{row}\n"
    network = lasting(tmp_path, text, dt.timedelta(minutes=45), **options)
    assert network.contacts.dated and not network.doubts
    assert np.diff(network.contacts.time).tolist() == [2700]


def test_the_ends_settle_the_order_of_day_and_month_in_the_starts(tmp_path):
    network = lasting(tmp_path, "i,j,start,end\na,b,10/04/2021,13/04/2021\n", "1d")
    assert len(network.contacts) == 3


def test_starts_with_a_zone_and_ends_without_one_are_doubted(tmp_path):
    start, end = pd.Timestamp("2021-03-13 09:00+01:00"), pd.Timestamp("2021-03-13 10:00")
    frame = pd.DataFrame({"i": [1], "j": [2], "start": [start], "end": [end]})
    network = lasting(tmp_path, frame, "1h")
    assert len(network.contacts) == 2 and "zone" in network.doubts[0]


def test_rounding_adds_no_step(tmp_path):
    rows = [("a", "b", k / 10, (k + 3) / 10) for k in range(100)]
    assert len(lasting(tmp_path, rows, 0.1).contacts) == 300


@pytest.mark.parametrize("as_text", [False, True])
@pytest.mark.parametrize("dated", [False, True])
def test_a_missing_end_is_the_latest_time(tmp_path, as_text, dated):
    frame = pd.DataFrame({"i": ["a", "b"], "j": ["b", "c"], "start": [1, 3], "end": [None, 5]})
    if dated:
        frame[["start", "end"]] = frame[["start", "end"]].apply(pd.to_datetime, unit="s")
    network = lasting(tmp_path, frame.to_csv() if as_text else frame, "1s" if dated else 1)
    assert [time for time, pair in contacts_of(network) if pair == "ab"] == [1, 2, 3, 4]


@pytest.mark.parametrize(("weights", "whole"), [("contacts", 1.5), ("probability", 0.875)])
def test_a_weight_holds_for_each_step(tmp_path, weights, whole):
    network = lasting(tmp_path, "i,j,start,end,weight\na,b,0,30,0.5\n", weights=weights)
    assert network.contacts.weights.tolist() == [0.5] * 3
    assert network.weights == pytest.approx([whole])


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("i,j,start,end\na,b,1,2\nb,c,9,3\n", {}, r"line 3 \('b' to 'c'\) ends before it starts"),
        ("i,j,start,duration\na,b,1,-2\n", {}, "line 2 .* ends before it starts"),
        ("i,j,start,end\na,b,1,2\nb,c,2,soon\n", {}, "line 3 .*'soon'"),
        ("i,j,start,end\na,b,0,1e300\n", {"time_step": 1e-300}, "would fit"),
        ("i,j,time\na,b,1\n", {}, "--end-column or --duration-column"),
        ("i,j,t1,t2,t3\na,b,1,2,3\n", {}, "--time-column"),
        ("i,j,date,duration\na,b,2021-03-13,5\n", {"time_step": "1h"}, "--time-unit"),
        ("i,j,start,end\na,b,1,2\n", {"time_step": "1h"}, "--time-unit"),
        ("i,j,start,end\na,b,2021-03-13,2021-03-14\n", {}, "needs a unit"),
        ("i,j,start,end\na,b,1,2\n", {"time_step": 0}, "above 0"),
        ("i,j,start,end\na,b,1,2\n", {"time_step": None, "end_column": 4}, "--time-step"),
        ("i,j,start,end\na,b,1,2\n", {"end_column": 4, "duration_column": 3}, "not both"),
        ("i,j,start,end\na,b,1,2\n", {"end_column": 4, "time_column": 4}, "both name 4"),
        ("i,j,start,end\na,b,1,2\n", {"place_column": "j"}, "no two people"),
        ("i,j,start,end\na,b,1,2\n", {"place_column": "j", "columns": [2]}, "same column"),
    ],
)
def test_a_fault_is_named(tmp_path, text, options, cause):
    with pytest.raises(InputError, match=cause):
        lasting(tmp_path, text, **options)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("a b 5 1300000000\nb c 2 1300000500\n", "took 'column 3' for the time"),
        ("i,j,time,seconds\na,b,1,20\nb,c,4,60\n", "took 'seconds' for the end"),
        ("i;j;start;end\na;b;1.200;2.400\nb;c;1.300;1.500\n", "marks thousands"),
        ("i,j,time,duration\na,b,1,\nb,c,4,\n", "the end of 2 rows without one"),
    ],
)
def test_what_may_be_no_start_and_end_is_doubted(tmp_path, text, doubt):
    assert doubt in lasting(tmp_path, text, 10**8).doubts[0]


def test_missing_names_a_code_for_no_end(tmp_path):
    frame = pd.DataFrame([("a", "b", -1, -1), ("b", "c", 0, 3)], columns=["i", "j", "start", "end"])
    for given in (frame, frame.to_csv()):
        assert len(lasting(tmp_path, given, 1, missing="-1").contacts) == 4 + 3


def test_too_many_contacts_are_refused_with_a_step_that_fits(tmp_path, monkeypatch):
    text = "i,j,start,end\na,b,2001-01-01,2021-01-01\n"
    with pytest.raises(InputError, match=r"631,152,000,000 contacts.*limit of 50,000,000"):
        lasting(tmp_path, text, "1ms")
    monkeypatch.setattr("siree.files.limits.MAX_CONTACTS", 1000)
    step = re.search(
        r"--time-step (\S+) would fit", question(tmp_path, text, timed=True, time_step="1h")
    )[1]
    assert 300 < len(lasting(tmp_path, text, step).contacts) <= 1000
    crowd = "who,ward,start,end\n" + "".join(f"p{k},A,1,2\n" for k in range(50))
    with pytest.raises(InputError, match="1,225 pairs of stays"):
        lasting(tmp_path, crowd, place_column="ward")


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("kind", ["file", "frame", "json", "no header", "rows"])
def test_stays_meet_as_every_pair_of_them_would(tmp_path, kind, seed):
    rng = random.Random(seed)
    starts = [rng.randrange(40) for _ in range(60)]
    stays = [(rng.randrange(9), rng.randrange(3), x, x + rng.randint(1, 12)) for x in starts]
    expected = [
        (time, "".join(sorted(f"{one[0]}{other[0]}")))
        for one, other in itertools.combinations(stays, 2)
        if one[0] != other[0] and one[1] == other[1]
        for time in range(max(one[2], other[2]), min(one[3], other[3]), 3)
    ]
    frame = pd.DataFrame(stays, columns=["patient", "ward", "start", "end"])
    given = {
        "file": frame.to_csv(),
        "frame": frame,
        "rows": stays,
        "json": frame.to_json(orient="records"),
        "no header": frame.to_csv(header=False, index=False),
    }[kind]
    network = lasting(
        tmp_path, given, 3, place_column=2 if kind in ("no header", "rows") else "ward"
    )
    assert (contacts_of(network), network.doubts) == (sorted(expected), ())
    assert network.number_of_nodes() == frame["patient"].nunique()


def test_stays_with_a_named_person_a_joined_place_and_gaps(tmp_path):
    text = (
        "ref,site,ward,who,start,end\n1,X,A,a,0,20\n2,X,A,b,10,\n3,Y,A,c,0,30\n4,X,,d,0,30\n"
        "5,X,A,e,5,5\n"
    )
    options = {"place_column": "site+ward", "columns": ["who"], "time_column": "start"}
    network = lasting(tmp_path, text, end_column="end", directed=True, **options)
    assert contacts_of(network) == [(10, "ab"), (10, "ab")]
    assert "1 row with no place, from line 5" in network.doubts[0]
    assert "1 stay of no length, such as line 6 ('e')" in network.doubts[1]


@pytest.mark.parametrize(
    "edge",
    [
        '><spells><spell start="10" end="30"/><spell start="50"/></spells></edge>',
        '><slices><slice start="10" endopen="30"/><slice start="50" end="60"/></slices></edge>',
        'intervals="&lt;[10.0, 30.0]; [50.0, 60.0]&gt;"/>',
        'timestamps="&lt;[10.0, 20.0, 50.0]&gt;"/>',
    ],
)
def test_the_spells_of_a_gexf_file(tmp_path, edge):
    text = (
        '<gexf><graph mode="dynamic"><nodes><node id="a"/><node id="b"/><node id="c"/></nodes>'
        f'<edges><edge source="a" target="b" {edge}'
        '<edge source="b" target="c" start="55" end="60"/>'
        "</edges></graph></gexf>"
    )
    assert contacts_of(lasting(tmp_path, text)) == [(10, "ab"), (20, "ab"), (50, "ab"), (55, "bc")]
    assert "'end' unused" in question(tmp_path, text, timed=True)
    assert "duplicate" not in " ".join(loaded(tmp_path, text).notes)


@pytest.mark.parametrize("options", [{}, {"place_column": "j"}])
def test_what_is_written_has_a_row_for_each_step(tmp_path, options):
    text = "i,j,start,end\na,b,0,30\nc,b,10,40\n"
    network = lasting(tmp_path, text, **options)
    write_network(network, tmp_path / "steps.csv")
    again = loaded(tmp_path, tmp_path / "steps.csv", timed=True)
    assert (contacts_of(again), again.doubts) == (contacts_of(network), ())


def test_the_first_other_column_is_the_person_even_if_it_is_called_p(tmp_path):
    network = lasting(tmp_path, "p,ward,start,end\na,1,0,20\nb,1,10,30\n", place_column="ward")
    assert contacts_of(network) == [(10, "ab")]


def test_the_numbers_of_a_sheets_columns_count_from_column_a(tmp_path):
    path = tmp_path / "visits.xlsx"
    frame = pd.DataFrame(ROWS, columns=["source", "target", "from_when", "to_when"])
    frame.assign(remark=99).to_excel(path, startcol=1, index=False)
    network = lasting(tmp_path, path, columns=[2, 3], time_column=4, end_column=5)
    assert contacts_of(network) == IN_STEPS

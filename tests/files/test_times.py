import datetime as dt

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import siree
from helpers.reading import loaded
from siree import InputError, SireeWarning
from siree.core.contacts import seconds_in
from siree.core.network import labelled
from siree.files.dates import as_dates, parse_moments

ROWS = [("b", "c", 30), ("a", "b", 0), ("b", "a", 50), ("c", "d", 10)]
IN_ORDER = [(0, "ab"), (10, "cd"), (30, "bc"), (50, "ab")]
MARCH_13 = dt.datetime(2021, 3, 13, tzinfo=dt.UTC).timestamp()


def contacts_of(network):
    ends = labelled(network, network.pairs[network.contacts.edge])
    ends = [map(str, pair if network.directed else sorted(pair)) for pair in ends]
    return list(zip(network.contacts.time.tolist(), map("".join, ends), strict=True))


def with_times(folder, *times, **options):
    rows = "".join(f'a,{"bc"[k % 2]},"{time}"\n' for k, time in enumerate(times))
    return loaded(folder, "source,target,time\n" + rows, "list.csv", timed=True, **options)


@pytest.mark.parametrize(
    "kind",
    ["file", "frame", "rows", "dicts", "array", "records", "row dicts", "multigraph", "igraph"],
)
def test_contacts_come_in_time_order_from_any_table(tmp_path, kind):
    frame = pd.DataFrame(ROWS, columns=["source", "target", "time"])
    dicts = [(a, b, {"time": time}) for a, b, time in ROWS]
    table = {
        "file": frame.to_csv(index=False),
        "frame": frame,
        "rows": ROWS,
        "dicts": dicts,
        "array": np.array(ROWS),
        "records": frame.to_records(index=False),
        "row dicts": frame.to_dict("records"),
        "multigraph": nx.MultiGraph(dicts),
        "igraph": igraph.Graph.TupleList(ROWS, edge_attrs="time"),
    }[kind]
    network = loaded(tmp_path, table, timed=True, time_unit="min")
    assert contacts_of(network) == IN_ORDER
    assert (network.contacts.seconds_per_unit, network.contacts.dated) == (60, False)
    assert (network.weights, network.doubts) == (None, ())
    assert repr(network) == "<Network of 4 nodes and 3 edges, with 4 timed contacts>"


@pytest.mark.parametrize("kind", [list, np.array])
def test_rows_that_start_with_their_time(kind):
    rows = kind([(20, 1, 2), (40, 2, 3), (60, 3, 1), (80, 1, 2)])
    with pytest.raises(InputError, match="--time-column 1"):
        siree.read_network(rows, timed=True)
    network = siree.read_network(rows, timed=True, time_column=1)
    assert contacts_of(network) == [(20, "12"), (40, "23"), (60, "13"), (80, "12")]
    assert network.contacts.seconds_per_unit is None


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("2021-03-13", 0),
        ("20210313", 0),
        ("202103130930", 9.5),
        ("20210313093000", 9.5),
        ("20210313T093000Z", 9.5),
        ("20210313T0930+0100", 8.5),
        ("2021-03-13T04:00-05:00", 9),
        ("2021-03-13 09:30-05:00", 14.5),
        ("2021/3/13 9:30", 9.5),
        ("2021-03-13T09:30:00.000Z", 9.5),
        ("2021-03-13 09:30:00+02:00", 7.5),
        ("2021-03-13 09:30:00 -0130", 11),
        ("13.03.2021 21:30", 21.5),
        ("13/03/21", 0),
        ("3/13/2021 9:30 PM", 21.5),
        ("3/13/21 12:30:00 a.m.", 0.5),
        ("13-Mar-21", 0),
        ("March 13th, 2021 at 9pm", 21),
        ("Sat, 13 Mar 2021 09:30:00 -0800 (PST)", 17.5),
        ("Sat Mar 13 09:30:00 +0000 2021", 9.5),
    ],
)
def test_dates_as_people_write_them(tmp_path, text, hours):
    contacts = with_times(tmp_path, text, text).contacts
    assert contacts.time.tolist() == [MARCH_13 + 3600 * hours] * 2
    assert (contacts.seconds_per_unit, contacts.dated) == (1, True)


@settings(max_examples=60)
@given(
    st.lists(st.datetimes(dt.datetime(1900, 1, 1), dt.datetime(2100, 1, 1)), min_size=1),
    st.sampled_from(
        [
            ("%Y-%m-%d %H:%M:%S.%f", "ymd"),
            ("%d/%m/%Y %H:%M", "dmy"),
            ("%a %B %d %Y %I:%M %p", "mdy"),
        ]
    ),
)
def test_dates_are_read_as_python_reads_them(moments, style):
    pattern, order = style
    texts = [moment.strftime(pattern) for moment in moments]
    expected = [dt.datetime.strptime(x, pattern).replace(tzinfo=dt.UTC).timestamp() for x in texts]
    seconds = parse_moments(np.array(texts, "S")).in_order(order)
    assert seconds == pytest.approx(expected, rel=0, abs=1e-5)
    again = parse_moments(as_dates(seconds).astype("S")).in_order("ymd")
    assert again == pytest.approx(seconds, rel=0, abs=1e-5)


def test_day_and_month_are_never_guessed(tmp_path):
    dates = "03/04/2021", "05/04/2021"
    with pytest.raises(InputError, match=r"2021-04-03 or 2021-03-04.*--date-order dmy"):
        with_times(tmp_path, *dates)
    for order, days in (("dmy", 2), ("mdy", 61)):
        assert np.ptp(with_times(tmp_path, *dates, date_order=order).contacts.time) == days * 86400
    assert np.ptp(with_times(tmp_path, *dates, "13/04/2021").contacts.time) == 10 * 86400
    with pytest.raises(InputError, match="--date-order ymd"):
        with_times(tmp_path, "21-03-04", "21-03-09")


@pytest.mark.parametrize(
    ("times", "seconds"),
    [(["09:00", "25:30:15"], [32400, 91815]), (["0 days 01:00:00", "2d"], [3600, 172800])],
)
def test_times_since_the_start(tmp_path, times, seconds):
    contacts = with_times(tmp_path, *times).contacts
    assert (contacts.time.tolist(), contacts.seconds_per_unit, contacts.dated) == (
        seconds,
        1,
        False,
    )


@pytest.mark.parametrize("column", [None, "date", "time"])
def test_a_date_and_a_time_of_day_in_two_columns(tmp_path, column):
    text = "date,time,source,target\n2021-03-14,08:00,a,b\n2021-03-13,23:00,b,c\n"
    network = loaded(tmp_path, text, timed=True, time_column=column)
    assert contacts_of(network) == [(MARCH_13 + 23 * 3600, "bc"), (MARCH_13 + 32 * 3600, "ab")]


@pytest.mark.parametrize("as_rows", [False, True])
@pytest.mark.parametrize("kind", ["naive", "zoned", "date", "duration"])
def test_dates_and_durations_in_memory(kind, as_rows):
    days = pd.to_timedelta([time for *_, time in ROWS], "D")
    times = {
        "naive": pd.Timestamp("2021-03-13") + days,
        "zoned": pd.Timestamp("2021-03-13T09:00+09:00") + days,
        "date": (pd.Timestamp("2021-03-13") + days).date,
        "duration": days,
    }[kind]
    frame = pd.DataFrame(ROWS, columns=["source", "target", "time"]).assign(time=times)
    network = siree.read_network(frame.to_numpy().tolist() if as_rows else frame, timed=True)
    start = 0 if kind == "duration" else MARCH_13
    assert contacts_of(network) == [(start + 86400 * day, pair) for day, pair in IN_ORDER]
    assert (network.contacts.seconds_per_unit, network.contacts.dated) == (1, kind != "duration")


@pytest.mark.parametrize(
    ("times", "cause"),
    [
        ([1, "", 3], r"line 3 \('a' to 'c'\) has no time"),
        ([1, "NA"], "line 3 .* has no time"),
        ([1, "soon"], "line 3 .*'soon'"),
        ([1, "inf"], "line 3 .*'inf'"),
        (["soon", 1], "line 2 .*'soon'"),
        (["2021-03-13", 5], "line 3 .*'5'"),
        (["2021-03-13", "09:00"], "line 3 .*'09:00'"),
        (["2021-02-28", "2021-02-29"], "line 3 .*'2021-02-29'"),
        (["13/03/2021", "14/03/2021", "03/15/2021"], "line 4 .*'03/15/2021'"),
        (["2021-03-13 09:00", "2021-03-13 09:61"], "line 3"),
        (["2021-03-13 09:00 PST"], "line 2"),
    ],
)
def test_a_bad_time_names_its_row(tmp_path, times, cause):
    with pytest.raises(InputError, match=cause):
        with_times(tmp_path, *times)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"time_unit": "s"}, "--time-unit .* --timed"),
        ({"time_column": 3}, "--time-column .* --timed"),
        ({"timed": True, "time_unit": "m"}, "unit of time .*'m'"),
        ({"timed": True, "weights": "cascade"}, "--timed and --weights cascade"),
        ({"timed": True, "time_column": 3, "weight_column": 3}, "both name 3"),
        ({"timed": True, "time_column": "when"}, "no 'when'"),
        ({"timed": True, "date_order": "dmy"}, "--date-order is for dates"),
    ],
)
def test_contradicting_options_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        siree.read_network(ROWS, **options)


def test_what_has_no_times_or_no_need_of_a_unit(tmp_path):
    for untimed in (nx.path_graph(3), [(1, 2)], siree.read_network([(1, 2)])):
        with pytest.raises(InputError, match="time"):
            siree.read_network(untimed, timed=True)
    with pytest.raises(InputError, match=r"--time-unit d .* holds dates"):
        with_times(tmp_path, "2021-03-13", time_unit="d")


@pytest.mark.parametrize(("weights", "whole"), [("contacts", 0.7), ("probability", 0.6)])
def test_each_contact_keeps_its_own_weight(tmp_path, weights, whole):
    text = "source,target,time,weight\na,b,9,0.5\nb,c,5,1\nb,a,1,0.2\n"
    network = loaded(tmp_path, text, timed=True, weights=weights)
    assert network.contacts.weights.tolist() == [0.2, 1, 0.5]
    assert network.weights == pytest.approx([whole, 1])


def test_direction_loops_and_the_largest_component():
    rows = [("x", "y", 5), ("d", "d", None), *ROWS]
    with pytest.warns(SireeWarning, match="dropped 1 self-loop$"):
        network = siree.read_network(rows, timed=True, directed=True, largest_component=True)
    assert contacts_of(network) == [(0, "ab"), (10, "cd"), (30, "bc"), (50, "ba")]


def test_contacts_listed_in_both_directions_are_doubted():
    with pytest.warns(SireeWarning, match="both directions with the same time"):
        siree.read_network(ROWS + [(b, a, time) for a, b, time in ROWS], timed=True)


def test_summing_a_list_with_times_warns():
    frame = pd.DataFrame(ROWS, columns=["source", "target", "time"])
    with pytest.warns(SireeWarning, match="recurs in every step; --timed"):
        assert siree.read_network(frame, weights="contacts").weights.sum() == 4


def test_units():
    assert [seconds_in(x) for x in ("s", "Minutes", "hr", "d", "week")] == [
        1,
        60,
        3600,
        86400,
        604800,
    ]


@pytest.mark.parametrize("row", ["{time} {pair}\n", "{pair} {time}\n"])
def test_a_space_does_not_cut_the_time_off_a_date(tmp_path, row):
    rows = [("a b", "2021-03-13 09:00"), ("b c", "2021-03-13 08:00"), ("a c", "2021-03-14 07:00")]
    text = "".join(row.format(pair=pair, time=time) for pair, time in rows)
    hours = (loaded(tmp_path, text, timed=True).contacts.time - MARCH_13) / 3600
    assert hours.tolist() == [8, 9, 31]
    with pytest.raises(InputError, match="AM and PM"):
        ends = (1, 2) if row.startswith("{pair}") else (4, 5)
        loaded(tmp_path, text.replace(":00", ":00 PM"), timed=True, columns=ends)


def test_times_of_day_that_start_again_are_doubted(tmp_path):
    assert "overnight" in with_times(tmp_path, "22:00", "23:50", "00:10").doubts[0]
    assert not with_times(tmp_path, "22:00", "21:50", "09:10").doubts


def test_a_long_list_finds_its_edges_as_a_short_one_does(monkeypatch):
    monkeypatch.setattr("siree.files.links._HASH_FROM", 0)
    assert contacts_of(siree.read_network(ROWS, timed=True)) == IN_ORDER


@pytest.mark.parametrize(
    "cell", ["09:00-17:00", "09:00-11:00", "22:00-06:00", "2021-03-13 09:00-11:00"]
)
def test_a_range_is_no_time_with_an_offset(tmp_path, cell):
    with pytest.raises(InputError, match=r"line 2 .*a start and an end"):
        with_times(tmp_path, cell, cell)


@pytest.mark.parametrize("option", [None, "date", "time", "date+time", "time+date"])
@pytest.mark.parametrize(("cell", "hours"), [("20:30:00-05:00", 25.5), ("24:30:00", 24.5)])
def test_one_odd_clock_time_does_not_drop_the_others(tmp_path, option, cell, hours):
    text = f"date,time,i,j\n2021-03-13,08:00:00,a,b\n2021-03-13,{cell},b,c\n"
    network = loaded(tmp_path, text, timed=True, time_column=option, columns=("i", "j"))
    if hours == 24.5 and "+" not in str(option):  # it could be a time since the recording began
        assert "--time-column date+time joins them" in network.doubts[0]
    else:
        assert (network.contacts.time - MARCH_13).tolist() == [8 * 3600, hours * 3600]


def test_a_plus_joins_only_a_day_and_a_clock(tmp_path):
    text = "i,j,n,at,x\na,b,1,09:00,5\nb,c,2,08:00,6\n"
    network = loaded(tmp_path, text, timed=True, time_column="n+at")
    assert (network.contacts.time / 3600).tolist() == [33, 56]
    for wrong in ("n+x", "n+at+x"):
        with pytest.raises(InputError, match=r"\+ (only )?joins"):
            loaded(tmp_path, text, timed=True, time_column=wrong)


def test_times_with_and_without_a_zone_are_doubted(tmp_path):
    moments = [dt.datetime(2021, 3, 13, 9, tzinfo=dt.UTC), dt.datetime(2021, 3, 13, 10)]
    rows = [("a", "b", moment) for moment in moments]
    for network in (with_times(tmp_path, *moments), loaded(tmp_path, rows, timed=True)):
        assert (network.contacts.time - MARCH_13).tolist() == [9 * 3600, 10 * 3600]
        assert ["only some times have a zone" in doubt for doubt in network.doubts] == [True]


def test_a_short_year_beside_a_months_name_heeds_the_order(tmp_path):
    for cell, order in (("21-Mar-13", "ymd"), ("13-Mar-21", "dmy"), ("Mar 13 21", "mdy")):
        assert with_times(tmp_path, cell, date_order=order).contacts.time[0] == MARCH_13


def test_the_year_one_is_not_2001(tmp_path):
    network = with_times(tmp_path, "0001-01-01", "2021-03-13", "2021-03-14")
    assert str(as_dates(network.contacts.time)[0]) == "0001-01-01"
    assert "--missing '0001-01-01'" in network.doubts[0]
    assert len(with_times(tmp_path, "0001-01-01", "2021-03-13", missing="0001-01-01").contacts) == 1


@pytest.mark.parametrize("kind", ["array", "records", "frame", "file"])
def test_big_endian_arrays(tmp_path, kind):
    array = np.array([[1, 2, 50], [2, 3, 40], [3, 1, 60], [1, 2, 70]], ">i4")
    np.save(tmp_path / "edges.npy", array)
    given = {
        "array": array,
        "records": np.rec.fromarrays(array.T, names="source,target,time"),
        "frame": pd.DataFrame(array, columns=["source", "target", "time"]),
        "file": tmp_path / "edges.npy",
    }[kind]
    assert loaded(tmp_path, given).number_of_edges() == 3
    network = loaded(tmp_path, given, timed=True, time_column=3)
    assert contacts_of(network) == [(40, "23"), (50, "12"), (60, "13"), (70, "12")]


@pytest.mark.parametrize("word", ["", "NA", "unknown"])
@pytest.mark.parametrize("kind", ["file", "frame", "rows"])
def test_missing_skips_a_row_without_a_time(tmp_path, kind, word):
    rows = [("x", "a", word or None), *ROWS]
    frame = pd.DataFrame(rows, columns=["source", "target", "time"])
    given = {"file": frame.to_csv(index=False), "frame": frame, "rows": rows}[kind]
    options = {"timed": True, "time_column": "time"}
    with pytest.raises(InputError, match="'x' to 'a'"):
        loaded(tmp_path, given, **options)
    network = loaded(tmp_path, given, missing=word, **options)
    assert (contacts_of(network), network.number_of_edges()) == (IN_ORDER, 3)
    assert any("skipped 1 row with no time" in note for note in network.notes)

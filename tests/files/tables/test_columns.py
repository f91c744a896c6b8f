"""Which two columns hold the nodes, on random networks in the layouts of public data sets."""

import contextlib
import gzip
import random
import re

import pandas as pd
import pytest

from helpers.layouts import FAMILIES, LABELS, Layout, random_edges, written
from helpers.places import real_data
from helpers.reading import edge_set, edges_of, loaded, question
from siree import InputError
from siree.core.network import labelled

EDGES = [
    *("{a} {b} {count}", "{a} {b} {p}", "{a} {b} {score}", "{a},{b},{sign},{any_epoch}"),
    *("{a} {b} {count} {count}", "{a} {b} {verb}", "{a} {b} {age_a} {age_b}", "{a} {p} {b}"),
    *("{a} {verb} {b}", "{a}\t{verb}\t{b}\t{p}", "{a} pp {b}", "{a} -> {b}", "({a}, {b})"),
    *("{row},{a},{b}", "{row1} {a} {b} {p}", "{kept},{a},{b}", "e{row},{a},{b}", "1 {a} {b} 1"),
]
CONTACTS = [
    *("{t} {a} {b}", "{t0}\t{a}\t{b}", "{step} {a} {b}", "{day} {a} {b}", "{seconds} {a} {b}"),
    *("{epoch} {a} {b} {class_a} {class_b}", "{step},{a},{b},{metres}", "{any_epoch} {a} {b}"),
    *("{date} {clock},{a},{b}", "{date} {clock} {a} {b}", "{t} {end} {a} {b}", "{a} {t} {b}"),
    *("{a} {b} {t}", "{a} {b} {step}", "{a} {b} {t} {end}", "{a} {b} 1 {epoch}"),
    "{row},{t},{a},{b}",
]
HEADED_EDGES = {
    ",V1,V2": "{row1},{a},{b}",
    '"V1" "V2"': '"{kept}" "{a}" "{b}"',
    ",Unnamed: 0,a,b": "{row},{kept},{a},{b}",
    "id,a,b": "{row1},{a},{b}",
    "x,y": "{a},{b}",
    "s,t,w": "{a},{b},{count}",
    "p q label comment": "{a} {b} {count} {score}",
    "month,next_month,id": "{a},{b},{score}",
    "源,目标": "{a},{b}",
    "Emisor;Receptor;Peso": "{a};{b};{count}",
    "date,home_team,away_team,home_score,away_score": "{date},{a},{b},{count},{count}",
    '"edge.id","tail","head","onset","terminus"': '{row1},"{a}","{b}",{date},{date}',
    "#node1\tnode2\tnode1_id\tnode2_id\tscore": "{a}\t{b}\t{alias_a}\t{alias_b}\t{p}",
    "#Interaction ID\tGene Interactor A\tGene Interactor B\tName A": "{kept}\t{a}\t{b}\t-",
    "category,page,visits": "{a},{b},{score}",
    "class,pupil,friend": "{class_a},{a},{b}",
    "case_id,age,infected_by": "{b},{age_b},{a}",
    "subject,predicate,object": "{a},{verb},{b}",
    "airline,destination airport,source airport,stops": "{class_a},{b},{a},0",
    "year,exporter,importer,value": "2019,{a},{b},{score}",
    "name1,class1,name2,class2": "{a},{class_a},{b},{class_b}",
    "age1,age2,id1,id2": "{age_a},{age_b},{a},{b}",
    "wave,respondent,nominee": "{day},{a},{b}",
    "u,v,key,osmid,length": "{a},{b},0,{any_epoch},{p}",
    "infector.case,infectee.case,cluster.id,delay.infector": "{a},{b},{day},{count}",
    "code,source_id,source_name,target_id,target_name": "c{row},{a},{alias_a},{b},{alias_b}",
    "cow1,cow2,date,field,breed": "{a},{b},{date},{verb},{class_a}",
    ":START_ID,role,:END_ID,:TYPE": "{a},{class_a},{b},{verb}",
    "source_type,source_id,target_type,target_id": "{class_a},{a},{class_b},{b}",
    "| source | target |\n|---|---|": "| {a} | {b} |",
}
HEADED_CONTACTS = {
    "# timestamp,user_a,user_b,rssi": "{t0},{a},{b},{rssi}",
    ",contact_time,day,id1,id2": "{row},{t0},{day},{a},{b}",
    "t i j DateTime": "{epoch}\t{a}\t{b}\t{date} {clock}",
    "start,end,id1,id2": "{t},{end},{a},{b}",
    "id1,start,end,id2": "{a},{t},{end},{b}",
    "starttime,stoptime,start station id,end station id": "{date} {clock},{date} {clock},{a},{b}",
    "Date,Time,Actor,Recipient,Behaviour": "{date},{clock},{a},{b},{verb}",
    "sec p1 p2 dist": "{t} {a} {b} {metres}",
    "t1,t2,i,j": "{t},{end},{a},{b}",
    "V1,V2,V3": "{t},{a},{b}",
    ",0,1,2": "{row},{t},{a},{b}",
}
LAYOUTS = [
    *(Layout("", row) for row in EDGES),
    *(Layout("", row, repeats=True) for row in CONTACTS),
    *(Layout(f"{top}\n", row) for top, row in HEADED_EDGES.items()),
    *(Layout(f"{top}\n", row, repeats=True) for top, row in HEADED_CONTACTS.items()),
]


# These have no plain form, and no names that say which columns hold the nodes.
GUESSED = {
    *("{a} {b} {verb}", "{a} {p} {b}", "{a} {verb} {b}", "{a}\t{verb}\t{b}\t{p}", "{a} pp {b}"),
    *("{a} -> {b}", "{row1} {a} {b} {p}", "e{row},{a},{b}", "1 {a} {b} 1", "{a} {t} {b}"),
    *("{step},{a},{b},{metres}", "{t} {end} {a} {b}", "{row},{t},{a},{b}", "{layer} {a} {b} 1"),
    *("G{a} {verb} G{b}", "G{a} {sign} G{b}", "class,pupil,friend", "t i j DateTime"),
    "date,home_team,away_team,home_score,away_score",
}


def guesses(network):
    """How many doubts it has, each of which must be about the columns."""
    assert all(re.match("guessed that the row .* --columns", doubt) for doubt in network.doubts)
    return len(network.doubts)


@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
def test_a_layout_is_read_back_and_only_a_guess_is_doubted(tmp_path, layout):
    for seed in range(10):
        family, labels = list(FAMILIES)[seed % 4], list(LABELS)[seed % 5]
        edges = random_edges(seed, 40, family, labels)
        network = loaded(tmp_path, written(layout, edges, seed), directed=True)
        assert set(labelled(network, network.pairs)) == set(edges)
        assert guesses(network) == (str(layout) in GUESSED)


@pytest.mark.parametrize(
    "row", ["{t} {a} {b}", "{a} {b} {count}", "{row},{a},{b}", "{a} {verb} {b}"]
)
def test_a_table_longer_than_its_sample(tmp_path, row):
    edges = random_edges(0, 3000, "hubs", "from 1")
    network = loaded(tmp_path, written(Layout("", row), edges, 0))
    assert (edges_of(network), guesses(network)) == (edge_set(edges), row in GUESSED)


@pytest.mark.parametrize(
    "row",
    [
        *("{t} {a} {b}", "{step} {a} {b}", "{t} {end} {a} {b}", "{a} {b} {t}", "{a} {b} {step}"),
        *("{layer} {a} {b} 1", "G{a} {verb} G{b}", "G{a} {sign} G{b}"),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_stretch_of_real_contacts(tmp_path, row, order):
    """A few people keep meeting, and the lower id comes first, so the ends share few values."""
    lines = gzip.decompress(real_data("samples/workplace_InVS15_tij.dat.gz").read_bytes())
    for start in (0, 5000, 40_000):
        contacts = [line.split() for line in lines.decode().splitlines()[start : start + 400]]
        text = "".join(
            row.format(
                **{"t": t, "a": a, "b": b, "layer": 1 + k // 150, "sign": (-1) ** k},
                step=(int(t) - int(contacts[0][0])) // 20,
                end=int(t) + 20 * (1 + k % 3),
                verb=("binds", "activates")[k % 2],
            )
            + "\n"
            for k, (t, a, b) in list(enumerate(contacts))[::order]
        )
        network = loaded(tmp_path, text)
        found = {frozenset(end.lstrip("G") for end in edge) for edge in edges_of(network)}
        assert found == edge_set(pair for _, *pair in contacts)
        assert guesses(network) == (row in GUESSED)


def outcomes(tmp_path, tables):
    """How many of the (text, edges) are read rightly, and how many wrongly in silence."""
    right = silent = 0
    for text, edges in tables:
        with contextlib.suppress(InputError):
            network = loaded(tmp_path, text)
            right += edges_of(network) == edge_set(edges)
            silent += edges_of(network) != edge_set(edges) and not network.doubts
    return right, silent


@pytest.mark.parametrize("labels", ["from 0", "from 1"])
def test_short_contact_lists_whose_times_overlap_their_ids(tmp_path, labels):
    tables = []
    for seed in range(40):
        edges = random_edges(seed, 40, labels=labels)
        rows = random.Random(seed).choices(edges, k=40)
        tables.append((written(Layout("", "{step} {a} {b}"), rows, seed), rows))
    right, silent = outcomes(tmp_path, tables)
    assert right >= 36
    assert not silent


@pytest.mark.parametrize("nodes", [5, 8, 12, 30])
@pytest.mark.parametrize("extras", [1, 2, 3])
def test_weights_that_overlap_the_ids_do_not_displace_them(tmp_path, nodes, extras):
    tables = []
    for seed in range(30):
        rng = random.Random(seed)
        star = [("1", str(rng.randint(2, nodes))) for _ in range(2 * nodes)]  # one person's calls
        edges = star if seed % 3 == 0 else sorted(random_edges(seed, nodes, labels="from 1"))
        rows = ([*edge, *rng.choices(range(1, 11), k=extras)] for edge in edges)
        tables.append(("".join(" ".join(map(str, row)) + "\n" for row in rows), edges))
    assert outcomes(tmp_path, tables) == (30, 0)


@pytest.mark.parametrize("label", ["0704.{:04}", "1.{}.0", "N{:c}"])
def test_ids_that_look_like_decimals_dates_or_missing_cells(tmp_path, label):
    edges = [(label.format(65), label.format(k)) for k in range(66, 80)]
    text = written(Layout("", "{a},{b},{count},{metres}"), edges, 0)
    assert edges_of(loaded(tmp_path, text)) == edge_set(edges)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("u v score\n1 2 1.0\n2 3 3.0\n1 3 1.0\n", ["12", "23", "13"]),
        ("x;y;len\n1;0;1\n2;1;5\n", ["01", "12"]),
        ("1 2 3.0\n1 2 2.0\n1 3 2.0\n1 2 4.0\n", ["12", "13"]),
        ("A,B,8.0,1,1.0\nB,C,3.0,1,7.0\n", ["AB", "BC"]),
        ("2;1;10;8520;1\n0;1;7;7500;-1\n", ["12", "01"]),
    ],
)
def test_a_few_edges_that_are_square_or_wide_by_chance(tmp_path, text, edges):
    assert edges_of(loaded(tmp_path, text)) == edge_set(edges)


def test_padded_ids_are_no_line_of_sizes(tmp_path):
    edges = [(f"{k + 1:04}", f"{k:04}") for k in range(8, -1, -1)]  # 0009 0008, then 9 nodes
    assert edges_of(loaded(tmp_path, written(Layout("", "{a} {b}"), edges, 0))) == edge_set(edges)


def test_the_note_names_the_columns_an_edge_and_the_counts(tmp_path):
    network = loaded(tmp_path, "t,i,j\n20,7,7\n20,7,8\n40,7,8\n60,8,9\n")
    assert network.notes[0] == (
        "read a contact list from columns 'i' and 'j' (7 -- 8): 3 nodes and 2 edges"
    )


def test_a_close_call_is_the_users(tmp_path):
    edges = random_edges(1, 20, "random", "codes")
    others = [(f"Q{a}", f"Q{b}") for a, b in random_edges(2, 20, "random", "codes")]
    text = "time,giver,taker,wife,husband\n" + "".join(
        f"{20 * k},{a},{b},{c},{d}\n"
        for k, ((a, b), (c, d)) in enumerate(zip(edges, others, strict=True))
    )
    (doubt,) = loaded(tmp_path, text).doubts
    assert "--columns 2,3 confirms it, and --columns 4,5 is another reading" in doubt
    network = loaded(tmp_path, text, columns=("wife", 5))
    assert (edges_of(network), network.doubts) == (edge_set(others), ())


@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("province,city,sex\n", "{class_a},{alias_a},{verb}"),
        ("serial,visits,score\n", "{row1},{count},{score}"),
        ("code,ward,bed,note\n", "c{row},{class_a},{metres},{verb}"),
        ("height,span,grip\n", "{p},{seconds},{metres}"),
        ("", "c{row},{class_a},{metres},{verb}"),
    ],
)
def test_two_columns_are_not_taken_in_silence_for_coming_first(tmp_path, top, row):
    text = written(Layout(top, row), random_edges(0, 30, "random", "codes"), 0)
    assert "--columns" in question(tmp_path, text)


def test_a_question_names_columns_as_the_option_reads_them(tmp_path):
    """In a frame whose columns are called 0, 1 and 2, the number 1 means the second."""
    table = pd.DataFrame([[f"c{k}", f"ward {k % 9}", k, "open"] for k in range(20)])
    assert "--columns 0,1" in question(tmp_path, table)


def test_a_guess_shows_the_first_row_as_it_was_read(tmp_path):
    """As OpenFlights lists its routes: an airline, an origin and a destination, each with an id."""
    row = "{class_a},{day},{alias_a},{a},{alias_b},{b},,0,CR2"
    text = written(Layout("", row), random_edges(0, 30, "random", "from 1"), 0)
    network = loaded(tmp_path, text, directed=True)
    first = text.partition("\n")[0].split(",")
    source, target = (first[column] for column in network.attributes.end_columns)
    (doubt,) = network.doubts
    assert f"{', '.join(first)!r} is an edge from {source!r} to {target!r}" in doubt
    confirmed = re.search(r"--columns (\S+) confirms", doubt)[1].split(",")
    again = loaded(tmp_path, text, directed=True, columns=confirmed)
    assert (edges_of(again), again.doubts) == (edges_of(network), ())


@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("ego,alter,hh_id1,hh_id2", "{a},{b},{class_a},{class_b}"),
        ("user,friend,source_app,target_app", "{a},{b},{class_a},{verb}"),
        ("start,end,length,type", "{a},{b},{p},{verb}"),
    ],
)
def test_names_that_could_mean_two_things_are_doubted(tmp_path, top, row):
    edges = random_edges(0, 30, "random", "codes")
    network = loaded(tmp_path, written(Layout(f"{top}\n", row), edges, 0))
    assert (edges_of(network), guesses(network)) == (edge_set(edges), 1)


@pytest.mark.parametrize("kind", ["file", "in bulk", "frame", "no header"])
def test_a_plus_joins_columns_into_one_id(tmp_path, kind):
    rows = [("A", 1, 2), ("B", 1, 2), ("B", 2, None)] * (3000 if kind == "in bulk" else 1)
    table = pd.DataFrame(rows, columns=["house", "m", "n"])
    text = table.to_csv(index=False, header=kind != "no header")
    columns = ["1+2", "1+3"] if kind == "no header" else ["house+m", "house+n"]
    network = loaded(tmp_path, table if kind == "frame" else text, columns=columns, missing="")
    labels = set(network.labels)
    assert (labels, network.number_of_edges()) == ({"A+1", "A+2", "B+1", "B+2"}, 2)


def test_a_name_with_a_plus_goes_first(tmp_path):
    text = "a,b,a+b,CD4+\n1,2,x,y\n3,4,y,z\n"
    assert edges_of(loaded(tmp_path, text, columns=["a+b", "CD4+"])) == edge_set(["xy", "yz"])
    assert loaded(tmp_path, text, columns=["CD4++a", "b"]).labels[0] == "y+1"

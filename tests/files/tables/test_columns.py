"""Which two columns hold the nodes, on random networks in the layouts of public data sets."""

import gzip

import pytest

from helpers.layouts import FAMILIES, LABELS, Layout, random_edges, written
from helpers.places import real_data
from helpers.reading import edge_set, edges_of, loaded
from siree import InputError
from siree.network import labelled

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
    "V1,V2,V3": "{t},{a},{b}",
    ",0,1,2": "{row},{t},{a},{b}",
}
LAYOUTS = [
    *(Layout("", row) for row in EDGES),
    *(Layout("", row, repeats=True) for row in CONTACTS),
    *(Layout(f"{top}\n", row) for top, row in HEADED_EDGES.items()),
    *(Layout(f"{top}\n", row, repeats=True) for top, row in HEADED_CONTACTS.items()),
]


@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
def test_a_layout_is_read_back_without_a_doubt(tmp_path, layout):
    for seed in range(10):
        family, labels = list(FAMILIES)[seed % 4], list(LABELS)[seed % 5]
        edges = random_edges(seed, 40, family, labels)
        network = loaded(tmp_path, written(layout, edges, seed), directed=True)
        assert (set(labelled(network, network.pairs)), network.doubts) == (set(edges), ())


@pytest.mark.parametrize(
    "row", ["{t} {a} {b}", "{a} {b} {count}", "{row},{a},{b}", "{a} {verb} {b}"]
)
def test_a_table_longer_than_its_sample(tmp_path, row):
    edges = random_edges(0, 3000, "hubs", "from 1")
    network = loaded(tmp_path, written(Layout("", row), edges, 0))
    assert (edges_of(network), network.doubts) == (edge_set(edges), ())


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
        assert (found, network.doubts) == (edge_set(pair for _, *pair in contacts), ())


def test_the_note_names_the_columns_an_edge_and_the_counts(tmp_path):
    network = loaded(tmp_path, "t,i,j\n20,7,7\n20,7,8\n40,7,8\n60,8,9\n")
    assert network.notes[0] == (
        "read a contact list from columns 'i' and 'j' (7 -- 8): 3 nodes and 2 edges"
    )


def test_a_close_call_is_the_users(tmp_path):
    edges, others = (random_edges(seed, 20, "random", "codes") for seed in (1, 2))
    text = "time,mother,father,wife,husband\n" + "".join(
        f"{20 * k},{a},x{k % 3},{c},{d}\n"
        for k, ((a, _), (c, d)) in enumerate(zip(edges, others, strict=True))
    )
    try:
        said = loaded(tmp_path, text).doubts[0]
    except InputError as error:
        said = str(error)
    assert "--columns" in said
    network = loaded(tmp_path, text, columns=("wife", 5))
    assert (edges_of(network), network.doubts) == (edge_set(others), ())

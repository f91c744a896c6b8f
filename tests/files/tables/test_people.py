"""Line lists, nomination surveys, and cells that hold several nodes."""

import json
import random

import pandas as pd
import pytest

from helpers.layouts import LABELS, Layout, random_edges, written
from helpers.reading import arcs_of, loaded, question
from siree import InputError

IDS = {**LABELS, "hashes": lambda k: f"{(k + 3) * 2654435761 % 16**6:06x}x"}


def outbreak(label, cases=40, nobody="", names=("case_id", "infector")):
    """A line list and its arcs. Most cases have no known infector."""
    rng, (case, infector) = random.Random(cases), names
    parents = [rng.randrange(k) if k > 2 and rng.random() < 0.4 else None for k in range(cases)]
    rows = [
        {
            case: label(k),
            "generation": k // 5,
            "province": f"Province {k % 4}",
            "city": f"City {k % 12}",
            "date_onset": f"2031-03-{1 + k % 28:02}",
            "age": rng.randint(1, 40),
            infector: nobody if parent is None else label(parent),
            "source": rng.choice(["funeral", "other"]),
        }
        for k, parent in enumerate(parents)
    ]
    arcs = {(label(parent), label(k)) for k, parent in enumerate(parents) if parent is not None}
    return pd.DataFrame(rows), arcs


def assert_arcs(folder, content, arcs, nodes, **options):
    network = loaded(folder, content, directed=True, **options)
    assert (arcs_of(network), len(network.labels), network.doubts) == (arcs, nodes, ())
    return network


@pytest.mark.parametrize("ids", IDS)
@pytest.mark.parametrize(
    "names",
    [
        ("case_id", "infector"),
        ("patient_id", "infected_by"),
        ("Patient Number", "Contracted from which patient"),
        ("id", "source_case_id"),
        ("caseID", "infectorID"),
        ("ID", "recruiter.id"),
        ("user", "referred_by"),
        ("case", "parent"),
    ],
    ids=",".join,
)
def test_a_line_list(tmp_path, ids, names):
    table, arcs = outbreak(IDS[ids], names=names)
    for content in (table, table.to_csv(), table.iloc[:, ::-1].to_csv(index=False).rstrip()):
        assert_arcs(tmp_path, content, arcs, 40)
    assert_arcs(tmp_path, table.to_json(orient="records"), arcs, 40)
    assert_arcs(tmp_path, table.to_csv(), arcs, 40, columns=names[::-1])


@pytest.mark.parametrize("nobody", ["NA", "unknown", "-", "-1", None])
@pytest.mark.parametrize("ids", ["from 1", "names"])
def test_a_case_with_no_infector_is_a_node(tmp_path, ids, nobody):
    table, arcs = outbreak(IDS[ids], nobody=nobody)
    assert_arcs(tmp_path, table.to_csv(index=False), arcs, 40)


def test_infectors_that_pandas_made_floats(tmp_path):
    table, arcs = outbreak(lambda k: k + 1, nobody=float("nan"))
    for content in (table, table.to_csv()):
        assert_arcs(tmp_path, content, {(str(a), str(b)) for a, b in arcs}, 40)


@pytest.mark.parametrize("nobody", ["0", "imported", "999"])
def test_an_infector_that_may_be_a_code_is_questioned(tmp_path, nobody):
    table, arcs = outbreak(IDS["from 1"], nobody=nobody)
    assert f"--missing='{nobody}'" in question(tmp_path, table.to_csv())
    assert_arcs(tmp_path, table.to_csv(), arcs, 40, missing=nobody)


def test_infectors_that_are_written_unlike_the_ids_are_questioned(tmp_path):
    table, _ = outbreak(IDS["from 1"])
    table["infector"] = table["infector"].map(lambda case: case and f"P{case}")
    assert "--columns" in question(tmp_path, table)
    assert "has a row" in question(tmp_path, table, columns=(1, 7))


def test_a_line_list_longer_than_its_sample(tmp_path):
    table, arcs = outbreak(IDS["hashes"], cases=9000)
    assert_arcs(tmp_path, table.sample(frac=1, random_state=0).to_csv(index=False), arcs, 9000)


def test_infectors_under_an_unknown_name_are_found_by_their_values_or_asked_for(tmp_path):
    table, arcs = outbreak(IDS["hashes"], names=("fall", "angesteckt_von"))
    table = table.drop(columns="source")
    network = loaded(tmp_path, table.to_csv(index=False), directed=True)
    assert arcs_of(network) == {arc[::-1] for arc in arcs}
    assert ["--columns 1,7" in doubt for doubt in network.doubts] == [True]
    table, _ = outbreak(IDS["from 1"], names=("fall", "angesteckt_von"))
    assert "--columns" in question(tmp_path, table.drop(columns="source").to_csv(index=False))


def test_the_other_columns_describe_the_cases(tmp_path):
    table, _ = outbreak(IDS["codes"])
    network = loaded(tmp_path, table.to_csv(index=False), weights="contacts")
    ages = dict(zip(network.labels, network.attributes.of_nodes()["age"], strict=True))
    assert ages == dict(zip(table["case_id"], table["age"], strict=True))
    assert (set(network.weights), network.doubts) == ({1}, ())


def test_other_columns_of_a_line_list_are_no_target_and_no_weight(tmp_path):
    table, arcs = outbreak(IDS["from 1"])
    table = table.drop(columns="source").assign(child=[0, 1] * 20, contacts=[0, 0, 3, 8] * 10)
    assert_arcs(tmp_path, table.to_csv(index=False), arcs, 40)


@pytest.mark.parametrize("top", ["id,inviter,invitee", "message_id,sender,addressee"])
def test_numbered_edges_are_no_line_list(tmp_path, top):
    edges = random_edges(0, 40, "random", "from 1")
    text = written(Layout(f"{top}\n", "{row1},{a},{b}"), edges, 0)
    assert arcs_of(loaded(tmp_path, text, directed=True)) == set(edges)


def test_cases_that_are_numbered_anew_in_each_run_are_questioned(tmp_path):
    table, _ = outbreak(IDS["from 1"])
    runs = pd.concat([table.assign(run=run) for run in (1, 2, 3)])
    assert "ids repeat in 'case_id'" in question(tmp_path, runs.to_csv(index=False))


def survey(label, names, filler="NA", people=30):
    rng, rows, arcs = random.Random(0), [], set()
    for k in range(people):
        friends = rng.sample([x for x in range(people + 3) if x != k], rng.randint(0, len(names)))
        places = [*map(label, friends), *[filler] * len(names)]
        answers = {f"q{item}": rng.randint(1, 5) for item in (1, 2, 3, 4)}
        rows.append(
            {"school": 7, "id": label(k), **answers, **dict(zip(names, places, strict=False))}
        )
        arcs |= {(label(k), label(friend)) for friend in friends}
    nodes = {*map(label, range(people)), *(friend for _, friend in arcs)}
    return pd.DataFrame(rows), arcs, len(nodes)


@pytest.mark.parametrize("ids", ["from 1", "badges", "names"])
@pytest.mark.parametrize("filler", ["", "NA", "0", "-9"])
@pytest.mark.parametrize(
    "names",
    [
        ["talk1", "talk2", "talk3"],
        ["net11", "net12", "net13", "net14"],
        ["Friend 1", "Friend 2"],
        ["friend", "friend.1", "friend.2"],
        ["advisor_a", "advisor_b", "advisor_c"],
        ["first_choice", "second_choice", "third_choice"],
        ["alter1_id", "alter2_id", "alter3_id"],
    ],
    ids=lambda names: names[0],
)
def test_a_survey_beside_answers_on_a_scale(tmp_path, ids, filler, names):
    table, arcs, nodes = survey(IDS[ids], names, filler)
    for content in (table, table.to_csv()):
        assert_arcs(tmp_path, content, arcs, nodes)


@pytest.mark.parametrize("second", [",,-,-,,,,,", "School,You,Q 1,Q 2,Q 3,Q 4,Who?,And?,Who else?"])
def test_a_second_header_of_units_or_questions(tmp_path, second):
    table, arcs, nodes = survey(IDS["from 1"], ["talk1", "talk2", "talk3"])
    text = table.to_csv(index=False).replace("\n", f"\n{second}\n", 1)
    assert_arcs(tmp_path, text, arcs, nodes)


def test_columns_takes_one_source_and_several_targets(tmp_path):
    table, arcs, nodes = survey(IDS["from 1"], ["best", "advice", "lunch"])
    assert "--columns" in question(tmp_path, table.to_csv(index=False))
    for columns in (["id", "best", "advice", "lunch"], [2, 7, 8, 9]):
        for content in (table, table.to_csv(index=False)):
            network = assert_arcs(tmp_path, content, arcs, nodes, columns=columns)
            assert "q1" in network.attributes.node_values


def test_nominations_without_their_ids_are_no_edge(tmp_path):
    table, *_ = survey(IDS["from 1"], ["talk1", "talk2", "talk3"])
    assert "--columns" in question(tmp_path, table.drop(columns="id").to_csv())


def test_two_kinds_of_nomination_are_the_users_choice(tmp_path):
    table, *_ = survey(IDS["from 1"], ["adv1", "adv2", "adv3"])
    table[["dis1", "dis2", "dis3"]] = table[["adv1", "adv2", "adv3"]]
    assert "--columns 2,10,11,12" in question(tmp_path, table)


@pytest.mark.parametrize("stem", ["friend", "net"])
def test_ids_that_restart_in_each_school_are_asked_about(tmp_path, stem):
    names = [f"{stem}{k}" for k in (1, 2, 3)]
    table, arcs, nodes = survey(IDS["from 1"], names)
    text = pd.concat([table, table.assign(school=8)], ignore_index=True).to_csv()
    with pytest.raises(InputError, match="ids repeat in 'id'"):
        loaded(tmp_path, text)
    assert "ids repeat" in question(tmp_path, text, columns=["id", *names])
    assert_arcs(tmp_path, text, arcs, nodes, columns=["id", *names], format="edgelist")


MAIL = [
    ("a@x.org", ["b@x.org", "c@x.org"]),
    ("b@x.org", ["a@x.org"]),
    ("c@x.org", ["d@x.org", "b@x.org"]),
]
MAIL_ARCS = {(sender, other) for sender, others in MAIL for other in others}


@pytest.mark.parametrize(
    ("cell", "split"),
    [
        (", ".join, ","),
        (";".join, ";"),
        (" | ".join, "|"),
        (" ".join, " "),
        (str, ","),
        (json.dumps, ","),
        (list, ","),
    ],
)
def test_several_recipients_in_a_cell(tmp_path, cell, split):
    table = pd.DataFrame([(a, cell(b), 2) for a, b in MAIL], columns=["From", "To", "count"])
    for content in (table, table.to_csv(index=False), table.to_json(orient="records")):
        assert f"--split '{split}'" in question(tmp_path, content)
        network = assert_arcs(tmp_path, content, MAIL_ARCS, 4, split=split, weights="contacts")
        assert set(network.weights) == {2}
        whole_cells = loaded(tmp_path, content, split="none")
        assert (whole_cells.number_of_edges(), whole_cells.doubts) == (3, ())


def test_split_with_copies_and_with_several_on_both_sides(tmp_path):
    text = "From,To,Cc\na,b;c,d\na;b,e;f;,\nc,,a\n"
    arcs = {tuple(arc) for arc in ("ab", "ac", "ad", "ae", "af", "be", "bf", "ca")}
    assert_arcs(tmp_path, text, arcs, 6, split=";", columns=["From", "To", "Cc"])


def test_split_keeps_the_numbers_of_a_frame(tmp_path):
    table = pd.DataFrame({"id": [1, 2, 3, 4], "friends": ["2;3", "1", None, "9;1"]})
    assert set(loaded(tmp_path, table, split=";").labels) == {1, 2, 3, 4, 9}


def test_split_is_not_taken_for_the_delimiter(tmp_path):
    arcs = {tuple(arc) for arc in ("ab", "ac", "bc", "bd", "be", "ca", "cd")}
    assert_arcs(tmp_path, "a b,c\nb c,d,e\nc a,d\n", arcs, 5, split=",")

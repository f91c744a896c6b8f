"""The same cells from the bulk reader as from its plain twin, and from sheets and Parquet."""

import random

import numpy as np
import openpyxl
import pandas as pd
import pytest

from helpers.layouts import LABELS, random_edges
from helpers.reading import edge_set, edges_of, loaded
from siree import InputError
from siree.core.network import labelled
from siree.files.options import Options
from siree.files.tables.cells import bulk, values
from siree.files.tables.cells.table import block_of
from siree.files.tables.cells.text import Delimited
from siree.files.text.contents import Source
from siree.files.text.unpack import zstd

PLAIN = ["7", "007", "0.5", "ann", "Zoë", "a-rather-long-label-indeed", "", " ", "a b", '"x, y"']
AWKWARD = ['"', '""', ' "q" ', "#", "% x", "(1, 2)", "{}", "{'w': 1, 'k': 'a b'}", "\xa0", "\t"]


@pytest.mark.parametrize("delimiter", " \t,;|")
def test_the_bulk_reader_agrees_with_its_twin_or_declines(monkeypatch, delimiter):
    monkeypatch.setattr(bulk, "CHUNK", 30)
    rng, taken = random.Random(0), 0
    for _ in range(400):
        cells = rng.sample(PLAIN, 5) + rng.sample(AWKWARD, rng.randrange(2))
        rows = [delimiter.join(rng.choices(cells, k=rng.randint(1, 4))) for _ in range(6)]
        data = "\n".join(rows).encode()
        if fast := bulk.read_in_bulk(data, 0, 1, delimiter, [0, 2, 1], comments=True):
            text = Delimited(Source("a", "", data, Options(delimiter=delimiter)))
            plain, taken = block_of(text.rows(), [0, 2, 1]), taken + 1
            ours, theirs = (
                list(map(values.listed, [block.lines, block.widths, *block.columns]))
                for block in (fast, plain)
            )
            assert ours == theirs, data
    assert taken > 150


@pytest.mark.parametrize("hash_from", [0, 10**9])
def test_labels_are_numbered_in_order_of_appearance(monkeypatch, hash_from):
    monkeypatch.setattr(values, "_HASH_FROM", hash_from)
    words = random.Random(0).choices([*PLAIN, "a-rather-long-label-too"], k=200)
    codes, labels = values.factorize(np.array([word.encode() for word in words], "S32"))
    assert (labels, [labels[code] for code in codes]) == (list(dict.fromkeys(words)), words)


@pytest.mark.parametrize("quoted", ['"Al ""Bo"" Ek"', r'"Al \"Bo\" Ek"'])
def test_a_quotation_mark_inside_a_label(tmp_path, quoted):
    assert list(loaded(tmp_path, f"Cy,{quoted}\n").labels) == ["Cy", 'Al "Bo" Ek']


SAVERS = {
    "a.xlsx": lambda table, path: table.to_excel(path, index=False),
    "indexed.xlsx": lambda table, path: table.to_excel(path, startrow=2, startcol=1),
    "a.parquet": lambda table, path: table.to_parquet(path),
    "indexed.parquet": lambda table, path: table.set_index(["from", "to"]).to_parquet(path),
    "a.csv.zst": lambda table, path: path.write_bytes(zstd.compress(table.to_csv().encode())),
}


@pytest.mark.parametrize("name", SAVERS)
@pytest.mark.parametrize("labels", LABELS)
def test_a_saved_table_is_read_back(tmp_path, name, labels):
    rng = random.Random(0)
    chances = {edge: round(rng.uniform(0.1, 1), 6) for edge in random_edges(1, 20, labels=labels)}
    rows = [[int(x) if x.isdigit() else x for x in edge] + [p] for edge, p in chances.items()]
    SAVERS[name](pd.DataFrame(rows, columns=["from", "to", "p"]), tmp_path / name)
    network = loaded(tmp_path, tmp_path / name, directed=True, weights="probability")
    found = dict(zip(labelled(network, network.pairs), network.weights, strict=True))
    assert (found, network.doubts) == (chances, ())


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_the_sheet_of_edges_is_found_or_asked_for(tmp_path):
    people, ties = [("id", "age"), ("a", 30)], [("from", "to"), ("a", "b"), ("b", "c")]
    for sheets in ({"People": people, "Edges": ties}, {"Read me": people, "Data": ties}):
        path = workbook(tmp_path / "a.xlsx", **sheets)
        assert edges_of(loaded(tmp_path, path)) == edge_set(["ab", "bc"])
    path = workbook(tmp_path / "b.xlsx", Readme=people, May=ties, June=ties[:2])
    with pytest.raises(InputError, match=r"--member.*'May', 'June'"):
        loaded(tmp_path, path)
    assert edges_of(loaded(tmp_path, path, member="June")) == edge_set(["ab"])


def test_an_error_names_the_row_of_the_sheet(tmp_path):
    rows = [("Survey of 2020",), (), ("from", "to", "p"), ("a", "b", 0.5), ("b", "c", 7)]
    with pytest.raises(InputError, match=r"row 5 \('b' to 'c'\)"):
        loaded(tmp_path, workbook(tmp_path / "a.xlsx", Sheet1=rows), weights="probability")

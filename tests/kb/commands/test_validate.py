"""`entail validate`."""

import csv
import json
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("set").mkdir()
    Path("car.kb").write_text("tow: Towbar => Petrol\n~(Petrol & Electric)\n")
    Path("set/orders.csv").write_text("id,Towbar,Electric\nA1,1,0\nA2,1,1\nA3,maybe,0\nA4,0,1\n")
    Path("set/broken.json").write_text("{")
    Path("set/notes.pdf").write_text("x")
    Path("good.json").write_text('{"Towbar": true}')
    Path("bad.json").write_text('{"Towbar": true, "Petrol": false}')


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["good.json"], 0),
        (["good.json", "--complete"], 1),
        (["good.json", "--tell", "Electric"], 1),
        (["bad.json", "good.json"], 1),
        (["missing.json", "bad.json"], 2),
        (["good.json", "-o", "good.json"], 2),
    ],
)
def test_exit_codes(entail, arguments, code):
    assert entail("validate", "car.kb", *arguments)[0] == code


def test_it_goes_on_past_a_bad_file_and_a_bad_row(entail):
    code, out, err = entail("validate", "car.kb", "set", "--json")
    rows = [json.loads(line) for line in out.splitlines()]
    assert [row["valid"] for row in rows] == [None, True, False, None, True]
    assert (rows[2]["label"], rows[2]["line"], len(rows[2]["take_back"])) == ("A2", 3, 1)
    assert code == 2
    assert "notes.pdf" in err


def test_text_and_csv_give_the_reasons(entail):
    assert "tow: Towbar => Petrol   (car.kb:1)" in entail("validate", "car.kb", "bad.json")[1]
    entail("validate", "car.kb", "good.json", "--complete", "-o", "out.csv")
    (row,) = csv.DictReader(Path("out.csv").read_text().splitlines())
    assert (row["verdict"], row["take_back"]) == ("invalid", "~Petrol (not chosen)")

"""`entail validate`."""

import csv
import json
from pathlib import Path

import pytest

from kb import read_configurations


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


def test_a_folder_is_read_as_the_library_reads_it(entail):
    Path("more/inner").mkdir(parents=True)
    Path("more/10.conf").write_text("Petrol")
    Path("more/2.econfig").write_text("<extendedConfiguration/>")
    Path("more/inner/.config").write_text("Electric")
    Path("more/.hidden.csv").write_text("x")
    _, out, _ = entail("validate", "car.kb", "more", "--json")
    files = [json.loads(line)["file"] for line in out.splitlines()]
    assert [Path(file).name for file in files] == ["2.econfig", "10.conf", ".config"]
    read = read_configurations("more", ["Petrol", "Electric"])
    assert files == [each.source.file for each in read]


def test_a_list_may_leave_out_abstract_features(entail):
    Path("a.uvl").write_text("features\n\tCar {abstract}\n\t\toptional\n\t\t\tTowbar\n")
    Path("a.jsonl").write_text('["Towbar"]\n["Car"]\n')
    assert entail("validate", "a.uvl", "a.jsonl", "--complete")[0] == 0
    assert entail("cover", "a.uvl", "--check", "a.jsonl")[0] == 0


@pytest.mark.parametrize("form", ["text", "csv"])
def test_long_rules_are_shortened_unless_all_is_given(entail, form):
    label, rule = "wide" * 60, " | ".join(f"Part{at}" for at in range(500))
    Path("wide.kb").write_text(f"Towbar\n{label}: {rule}\n")
    arguments = ["validate", "wide.kb", "good.json", "--complete", "--format", form]
    short = entail(*arguments)[1]
    assert len(short) < 1200
    assert f"{label}: Part0 | " in short
    assert "...   (wide.kb:2)" in short
    assert rule in entail(*arguments, "--all")[1]

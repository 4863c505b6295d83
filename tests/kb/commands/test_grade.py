"""`entail grade`."""

import csv
import io
import json

import pytest

RIGHT = "P -> Q :PR\n~Q :PR\n~P :MT 1, 2\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "set" / "late").mkdir(parents=True)
    (tmp_path / "set" / "2.txt").write_text(RIGHT, "utf-16")
    (tmp_path / "set" / "10.txt").write_text(RIGHT.replace("MT", "->E"))
    (tmp_path / "set" / "3.txt").write_bytes(b"\x00\x01\x02" * 9)
    (tmp_path / "set" / "late" / "1.txt").write_text(RIGHT)
    (tmp_path / "set" / ".hidden").write_text("x")
    (tmp_path / "set" / "marks.csv").write_text("a,b")
    monkeypatch.chdir(tmp_path)


def test_a_folder_gives_a_row_for_each_file(entail, folder):
    code, out, err = entail("grade", "set", "--json")
    rows = [json.loads(line) for line in out.splitlines()]
    assert [(row["verdict"], row["line"]) for row in rows] == [
        ("correct", None),
        ("unreadable", None),
        ("wrong", 3),
        ("correct", None),
    ]
    assert len({tuple(row) for row in rows}) == 1
    assert code == 2
    assert "marks.csv" in err


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["set/2.txt", "set/late"], 0),
        (["set/2.txt", "--argument", "P -> Q, ~Q |- ~P"], 0),
        (["set/2.txt", "--argument", "P -> Q |- ~P"], 1),
        (["set/2.txt", "--basic"], 1),
        (["set/2.txt", "set/10.txt"], 1),
        (["missing.txt", "set/2.txt"], 2),
        (["set/2.txt", "--argument", "P ->"], 2),
        (["set/2.txt", "-o", "set/2.txt"], 2),
        (["set/2.txt", "--timeout", "-1"], 2),
    ],
)
def test_exit_codes(entail, folder, arguments, code):
    assert entail("grade", *arguments).code == code


def test_no_cell_is_a_formula(entail, folder):
    out = entail("grade", "set/10.txt", "=1+1", "--format", "csv").out
    wrong, missing = csv.DictReader(io.StringIO(out))
    assert wrong["message"].startswith("'->E needs")
    assert (wrong["line"], wrong["suggestion"], missing["file"]) == ("3", "MT 1, 2", "'=1+1")


def test_the_json_has_each_line_as_it_was_read(entail, file):
    proof = file("P -> Q :PR\n    P :AS\n    Q 1,2 MP\nP -> Q :->I 2-3\nP & :R 1\n    P :AS")
    steps = json.loads(entail("grade", proof, "--json").out)["steps"]
    assert [step["read_as"] for step in steps[2:5]] == [
        {"sentence": "Q", "rule": "→E", "citations": [1, 2]},
        {"sentence": "P → Q", "rule": "→I", "citations": [[2, 3]]},
        None,
    ]
    assert [step["number"] for step in steps if step["unfinished"]] == [6]

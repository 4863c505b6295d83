import gzip
import json
from itertools import product

import pytest

from cnf import FormatWarning
from kb import KnowledgeBase

FORMATS = ["kb", "csv", "tsv", "cnf", "opb", "uvl", "xml"]
RULES = "odd: A xor B xor C\natmost(4, 2*A, 3*B, D)\n"  # A, B or C alone, with D or without
OPB = "* #variable= 2 #constraint= 1\nmin: +1 x1 ;\n+1 x1 +1 x2 >= 1 ;\n"


def test_each_format_is_written_and_read(entail, file, tmp_path):
    for first, second in product(FORMATS, ["kb", "uvl", "xml"]):
        between, last = tmp_path / f"a.{first}", tmp_path / f"b.{second}.gz"
        assert entail("convert", file(RULES), between).code == 0
        assert entail("convert", between, last).code == 0
        assert gzip.decompress(last.read_bytes())
        assert KnowledgeBase.load(last).count() == 6


@pytest.mark.parametrize("name", ["dimacs", "opb"])
def test_plain_has_only_the_names_in_comments(entail, name):
    code, out, err = entail("convert", "-", "-", "--to", name, "--plain", stdin=RULES)
    assert (code, "sentence" in out, "xor" in out) == (0, False, False)
    assert "the labels (odd) are left out" in err
    assert entail("count", "-", stdin=out).out == "6\n"
    assert entail("ask", "-", "A => ~B", stdin=out).code == 0


@pytest.mark.parametrize(
    ("text", "name", "loss"),
    [
        ("features\n\tCar {Price 1}\n", "kb", "the tree and the attributes (Price)"),
        ("TELL\nA\nASK\nA\n", "cnf", "the queries (1) are left out"),
        (OPB, "xml", "only OPB keeps the objective"),
        ("let N = 2\nforall i in 1..N: P[i]\n", "csv", "only .kb keeps let"),
    ],
)
def test_each_loss_is_named(entail, text, name, loss):
    code, _, err = entail("convert", "-", "-", "--to", name, stdin=text)
    assert (code, loss in err) == (0, True), err


@pytest.mark.parametrize("out", [["-"], ["a.wcnf"], ["a.kb", "--to", "pdf"]])
def test_the_format_must_be_known(entail, file, monkeypatch, tmp_path, out):
    monkeypatch.chdir(tmp_path)
    code, _, err = entail("convert", file(RULES), *out)
    assert (code, "give --to with one of" in err, len(list(tmp_path.iterdir()))) == (2, True, 1)


def test_the_input_is_kept(entail, file):
    path = file(RULES)
    assert entail("convert", path, path, "--to", "uvl").code == 2
    assert path.read_text() == RULES


def test_dimacs_warns_that_the_objective_is_lost(entail, file):
    with pytest.warns(FormatWarning, match="only OPB keeps the objective"):
        KnowledgeBase.load(file(OPB, "a.opb")).to_dimacs()
    assert "the objective" in entail("dimacs", "-", "--tell", "x1", stdin=OPB).err


def test_json_names_the_file_or_holds_the_text(entail, tmp_path):
    (rules := tmp_path / "rules.kb").write_text("P => Q\n")
    out = tmp_path / "rules.uvl"
    written = json.loads(entail("convert", rules, out, "--json").out)
    assert written == {"format": "uvl", "file": str(out), "text": None}
    printed = json.loads(entail("convert", rules, "-", "--to", "uvl", "--json").out)
    assert printed["text"] == out.read_text()

import json

import pytest

from kb import truth_table
from tests.oracle import EXAMPLES


@pytest.mark.parametrize(
    ("arguments", "code", "out"),
    [
        (["valid", "P | ~P"], 0, "valid: P | ~P\n"),
        (["valid", "P => Q, Q |- P"], 1, "not valid: (P => Q) & Q => P\n  counterexample: ~P, Q\n"),
        (["equivalent", "P => Q", "~P | Q"], 0, "equivalent: P => Q  and  ~P | Q\n"),
        (["satisfiable", "P | Q", "~P"], 0, "satisfiable\n  model: ~P & Q\n"),
        (["satisfiable", "P, ~P"], 1, "unsatisfiable\n"),
        (["table", "~P"], 0, "P      ~P\nfalse  true\ntrue   false\n"),
        (["table", "~P", "--format", "csv"], 0, "P,~P\nfalse,true\ntrue,false\n"),
        (["rewrite", "~(P => Q)", "--to", "NNF"], 0, "P & ~Q\n"),
        (
            ["rewrite", "~~P", "--to", "dnf", "--steps"],
            0,
            "1. ~~P   (given)\n2. P     (double negation)\n",
        ),
        (["simplify", "P | P & Q"], 0, "P\n"),
        (["simplify", "Road & ~Belt", "--given", EXAMPLES / "bicycle.kb"], 0, "Road\n"),
        (["model", EXAMPLES / "knights.kb"], 0, "~A & B & ~C\n"),
    ],
)
def test_each_command(entail, arguments, code, out):
    assert entail(*arguments) == (code, out, "")
    if "--format" not in arguments:
        outcome = entail(*arguments, "--json")
        assert (outcome.code, type(json.loads(outcome.out))) == (code, dict)


@pytest.mark.parametrize(
    ("arguments", "code", "said"),
    [
        (["valid", "P &"], 2, "<sentence>:1:"),
        (["valid", EXAMPLES / "knights.kb"], 2, "is a file"),
        (["simplify", "P & P", "--timeout", "0"], 3, "timed out"),
        (["rewrite", "P"], 2, "--to"),
        (["table", " | ".join(f"x{n}" for n in range(30))], 2, "too many rows"),
        (["model", EXAMPLES / "knights.kb", "--tell", "A"], 1, "inconsistent"),
        (["why", EXAMPLES / "knights.kb", "B", "--method", "forward"], 2, "is not Horn"),
    ],
)
def test_what_goes_wrong(entail, arguments, code, said):
    outcome = entail(*arguments)
    assert (outcome.code, said in outcome.err) == (code, True)


def test_the_suffix_chooses_a_tables_format(entail, tmp_path):
    entail("table", "P", "-o", tmp_path / "table.tex")
    assert (tmp_path / "table.tex").read_text().startswith("\\begin{tabular}")


def test_a_trace_names_subsentences(entail, file):
    path = file(
        "A & B | C & D | E & F | G & H\nexactly(1, " + ", ".join(f"x{n}" for n in range(14)) + ")"
    )
    out = entail("solve", path, "--solver", "dpll", "--trace").out
    assert ("(A & B)" in out, "x12 | x13)" in out or "~x12 & ~x13)" in out, "helper" in out) == (
        True,
        True,
        False,
    )


def test_a_plot_of_one_point_says_why(entail, tmp_path):
    outcome = entail(
        "solve", EXAMPLES / "wumpus.kb", "--solver", "ga", "--plot", tmp_path / "a.png"
    )
    assert "the local search in generation 0 found a model" in outcome.err


def test_html_reads_the_same_everywhere(entail, tmp_path):
    entail("table", "Größe", "-o", tmp_path / "table.htm")
    page = (tmp_path / "table.htm").read_text("utf-8")
    assert page == entail("table", "Größe", "--format", "html").out
    assert page.index('<meta charset="utf-8"/>') < page.index("Größe")
    assert "Gr&#246;&#223;e" in truth_table("Größe").to_html()

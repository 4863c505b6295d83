"""The text, JSON, HTML and LaTeX of proofs."""

import json
import pickle
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from kb import And, KnowledgeBase, Or, Proof, Symbol, UndecidedError, Xor, notation, parse, prove
from kb.proofs.tableau import tableau_proof
from kb.results.explanation import METHODS
from kb.results.proofs.fitch import fitch_html
from kb.results.proofs.line import ProofLine
from kb.results.proofs.proof import html_page, latex_document
from kb.results.proofs.signs import with_ascii_signs, written

NAMES = ["<b>&amp;", "$x$ 50% #1", r"\bye{", "a_b^c~", "漢字", "é", "Жук", "x₁'", "v", "😀", "a\nb"]
LINES = (
    ProofLine(1, parse("P => Q | R & S"), "PR"),
    ProofLine(2, parse("~Q"), "AS", depth=1),
    ProofLine(3, parse("~Q => ~Q"), "->I", ((2, 2),)),
)
FITCH = Proof((LINES[0].sentence,), LINES[-1].sentence, True, lines=LINES)


def tree(*sentences):
    *premises, conclusion = map(parse, sentences)
    return tableau_proof(premises, conclusion)


def proofs_about(name):
    first, second = Symbol(name), Symbol("Q")
    premises = (first >> second, first)
    lines = (ProofLine(1, first, "AS", depth=1), ProofLine(2, first >> first, "->I", ((1, 1),)))
    yield Proof((), first >> first, True, lines=lines)
    yield tableau_proof([first | second, Symbol("A") | second], first & second)
    for method in METHODS:
        explanation = KnowledgeBase(premises).why(second, method=method)
        yield Proof(premises, second, True, method, explanation=explanation)


def test_a_fitch_proof_is_a_proof_file():
    assert str(FITCH).splitlines() == [
        "P -> (Q v (R & S))  :PR",
        "    ~Q              :AS",
        "~Q -> ~Q            :->I 2-2",
    ]
    assert FITCH.to_text().splitlines()[1] == "2.     ~Q              :AS"


@pytest.mark.parametrize("name", NAMES)
def test_a_written_sentence_reads_back(name):
    sentence = Or(Symbol(name), Symbol(name) & ~Symbol(name), parse("A => B => false"))
    assert parse(written(sentence)) == sentence


def test_a_small_tree_is_drawn_side_by_side():
    assert str(tree("P => Q", "Q", "P")).replace("\N{MULTIPLICATION SIGN}", "x").splitlines() == [
        "invalid: P -> Q, Q |- P",
        "  the first open branch gives the counterexample",
        "  counterexample: ~P, Q",
        "",
        "1. P -> Q  (premise)",
        "2. Q       (premise)",
        "3. ~P      (negated conclusion)",
        "       ┌───────┴───────┐",
        " 4. ~P  (1 ->)   5. Q  (1 ->)",
        "    ○ open          ○ open",
    ]


@pytest.mark.parametrize("size", [2, 5])
def test_every_line_of_a_tree_is_shown_once(size):
    names = [Symbol(letter) for letter in "ABCDE"[:size]]
    proof = tableau_proof([Xor(names)], Xor(names[::-1]))
    numbers = [line.number for branch in proof.tableau for line in branch.lines]
    assert ("└─" in str(proof)) == (size == 5)
    assert sorted(map(int, re.findall(r"(\d+)\. ", str(proof)))) == numbers
    assert list(map(int, re.findall(r">(\d+)\.<", proof.to_html()))) == numbers


def test_json_has_the_lines_and_the_branches():
    assert json.loads(FITCH.to_json())["lines"][2] == {
        "number": 3,
        "sentence": "~Q => ~Q",
        "rule": "->I",
        "citations": [[2, 2]],
        "depth": 0,
    }
    branches = json.loads(tree("P | Q", "~Q", "P").to_json())["tableau"]
    assert [each["closed_by"] for each in branches] == [[], [3, 4], [2, 5]]
    assert branches[1]["lines"] == [{"number": 4, "sentence": "P", "rule": "v", "source": 1}]


def test_json_does_not_follow_the_notation():
    plain = FITCH.to_json()
    with notation("textbook"):
        assert (FITCH.to_json(), str(FITCH).split()[1]) == (plain, "→")


def test_signs_have_a_spelling_in_ascii_and_names_are_kept():
    assert with_ascii_signs(str(tree("P | Q", "false | P", "Q"))).isascii()
    assert with_ascii_signs('"⊥" -> ⊥') == '"⊥" -> _|_'


def test_an_undecided_proof_is_no_bool_and_says_why():
    proof = Proof((), parse("P"), None, cut_short="out of time")
    with pytest.raises(UndecidedError, match="out of time"):
        bool(proof)
    for text in (str(proof), proof.to_html(), proof.to_latex(), proof.to_json()):
        assert "ut of time" in text


def test_names_stay_text_in_html_and_proofs_can_be_pickled():
    proofs = list(proofs_about(NAMES[0]))
    for proof in proofs:
        assert "".join(ElementTree.fromstring(proof.to_html(False)).itertext()).count(NAMES[0]) > 1
        assert str(pickle.loads(pickle.dumps(proof))) == str(proof)
    assert html_page(proofs).isascii()


def test_only_the_wrong_line_is_marked():
    assert ["✗" in row for row in fitch_html(LINES, 2).splitlines()[1:-1]] == [False, True, False]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_and_stays_on_the_page(tmp_path):
    wide = And(parse(f"Left{index} | Right{index}") for index in range(40))
    nested = [ProofLine(depth + 1, parse("P"), "AS", depth=depth) for depth in range(1, 150)]
    proofs = [
        *(proof for name in NAMES for proof in proofs_about(name)),
        Proof((wide,), wide, True, lines=(ProofLine(1, wide, "PR"), *nested)),
        tree("A xor B xor C xor D", "D xor C xor B xor A"),
        tree(" | ".join("W" * 16 + each for each in "ABCD"), "atmost(1, 2*A, B)"),
    ]
    (tmp_path / "proofs.tex").write_text(latex_document(proofs), encoding="ascii")
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-draftmode", "proofs.tex"]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    log = (tmp_path / "proofs.log").read_text(errors="replace")
    assert finished.returncode == 0, log[-2000:]
    assert not re.findall("Overfull.*|Missing character.*", log)


def test_a_wide_tree_is_drawn_in_html():
    page = prove("A <-> (B <-> C) |- (A <-> B) <-> C", method="tableau").to_html()
    assert "width:max-content" in page
    assert "as an outline" not in page

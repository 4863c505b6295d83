"""Proofs as students type them."""

from itertools import cycle, product

import pytest

from kb import ParseError, check_proof
from kb.proofs.justifications import read_justification

ARGUMENT = "R v X, R -> v, X -> v |- AS -> (v & AS)"
LINES = [
    (0, "R | X", "PR", ""),
    (0, "R -> v", "PR", ""),
    (0, "X -> v", "PR", ""),
    (1, "AS", "AS", ""),
    (2, "R", "AS", ""),
    (2, "v", "->E", "2, 5"),
    (2, "v", "R", "6"),
    (2, "v v v", "vI", "6"),
    (2, "v", "R", "7"),
    (2, "X", "AS", ""),
    (2, "v", "->E", "3, 10"),
    (1, "v", "vE", "1, 5-9, 10-11"),
    (1, "v & AS", "&I", "12, 4"),
    (0, "AS -> (v & AS)", "->I", "4-13"),
]
NUMBERS = ["", "{}. ", "{:>2}) ", "{:<4}", "({}) ", "{}\t", "{}: "]
MARGINS = [("", "    "), ("", " "), ("", "\t"), ("| ", "| "), ("", "│"), ("| ", "  "), ("  ", "  ")]
ENDINGS = [" :{0} {1}", ":{0}{1}", " {0} {1}", "\t{1} {0}", "   ({0} {1})", "  [{1} {0}] # why"]


@pytest.mark.parametrize("number", NUMBERS)
def test_every_layout_gives_the_same_lines(number):
    endings = cycle(ENDINGS)
    for (edge, level), is_number_first in product(MARGINS, (True, False)):
        rows = []
        for at, (depth, sentence, *justification) in enumerate(LINES, 1):
            margin = [number.format(at), edge + level * depth][:: 1 if is_number_first else -1]
            rows.append("".join(margin) + sentence + next(endings).format(*justification))
        found = check_proof("\n".join(rows), ARGUMENT)
        assert found.correct, "\n".join([*rows, found.message])
        assert [each.depth for each in found.steps] == [depth for depth, *_ in LINES]


@pytest.mark.parametrize(
    ("rule", "citations", "spellings"),
    [
        ("->E", (1, 2), "→E 1,2; => e 1 2; 1,2 MP; modus ponens 1 and 2; ⊃E(1, 2); \\to E 1, 2"),
        ("->E", (1, 2), "->Elim: 1, 2; implies-E 1, 2; E-> 1, 2; from 1, 2 by M.P.; 1, 2, →E"),
        ("vE", (1, (2, 3), (4, 5)), "∨E 1, 2–3, 4—5; |E 1,2-3,4-5; \\/E 1 2 - 3 4 - 5"),
        ("vE", (1, (2, 3), (4, 5)), "orE 1, 2-3, 4-5; ve1,2-3,4-5; VE 1, 2-3, 4-5"),
        ("&I", (1, 2), "∧I 1, 2; /\\I 1, 2; and intro 1, 2; Conj 1, 2; &&I 1, 2"),
        ("~I", ((1, 2),), "¬I 1-2; -I 1-2; !I 1-2; not I 1-2; 1-2 -I; \\neg I 1-2"),
        ("<->E", (1, 2), "↔E 1, 2; <=>E 1, 2; iffE 1, 2; ≡E 1, 2"),
        ("DeM", (1,), "dem 1; De Morgan's 1; DM 1"),
        ("X", (1,), "x 1; ⊥E 1; Explosion, line 1"),
        ("PR", (), "pr; Premise; (premise); Premise 2"),
        ("AS", (), "as; Assumption for ->I; AS (for IP)"),
    ],
)
def test_names_of_rules(rule, citations, spellings):
    for text in spellings.split("; "):
        assert read_justification(text) == (rule, citations, True), text


@pytest.mark.parametrize(
    "text", ["<-E 1, 2", "xorE 1", "nandI 1", "~~I 1", "R 1 x", "R 1-2-3", "E"]
)
def test_other_names_are_not_guessed(text):
    assert not read_justification(text).is_known


def test_rules_comments_and_blank_lines_are_not_counted():
    text = "\ufeff# mine\n| P  Hyp\n|---\n\n| | ~P  Hyp\n| ├──\n| |_|_ ~E 1,2\n| |\n| P RAA 2–3"
    text = text.replace("\n", "\r\n")
    found = check_proof(text, "P |- P")
    assert found.correct
    assert [(each.number, each.row) for each in found.steps] == [(1, 2), (2, 5), (3, 7), (4, 9)]


def test_two_dashes_at_a_bar_count_only_between_subproofs():
    text = "|_ P PR\n|--\n||Q AS\n||--\n||P R 1\n|--\n||R AS\n|R -> R ->I 5-5\nQED"
    assert check_proof(text, "P |- R -> R")


def test_quoted_names_stay_whole():
    assert check_proof('"a: _|_  #" & B :PR\n"a: _|_  #"  &E 1', '"a: _|_  #" & B |- "a: _|_  #"')


def test_an_unreadable_line_does_not_stop_the_rest():
    found = check_proof("P :PR\nP & :&I 1, 1\nP :&E 2\nQ :R 1\nP :R 1")
    statuses = ["correct", "unreadable", "unchecked", "wrong", "correct"]
    assert [each.status for each in found.steps] == statuses
    assert (found.correct, found.line, found.verdict) == (False, 2, "unreadable")


@pytest.mark.parametrize("text", ["", "# nothing\n\n", "Dear teacher, I was ill.", "P -> Q\nP"])
def test_text_that_is_no_proof_is_an_error(text):
    with pytest.raises(ParseError):
        check_proof(text)


@pytest.mark.parametrize(
    "text",
    [
        "P :PR;~P :PR;# :~E 1,2;Q :X 3",
        "P :PR;# R 1;P :R 1;P :R 2",
        "P :PR1;Q :PR2;P & Q :&I 1, 2",
        "1. P;2. P v Q  vI 1",
        "1. P -> Q PR;2. P PR / Q;3. Q MP 1, 2",
        "1. P -> Q;2. P /∴ Q;3. Q 1, 2 MP",
        "P :PR;    Q :AS;     P :R 1; Q -> P :->I 2-3",
    ],
)
def test_other_books_and_small_slips(text):
    found = check_proof(text.replace(";", "\n"))
    assert found.correct, found.message


@pytest.mark.parametrize("heading", ["Name: Ann", "Student ID: 123", "Date: 2020-01-02"])
def test_a_heading_is_unreadable(heading):
    found = check_proof(f"{heading}\nP :PR\nP :R 1")
    assert found.verdict == "unreadable"
    assert "start the line with #" in found.message

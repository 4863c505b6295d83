import json
import os
import random
import subprocess
import sys
from itertools import product

import pytest

from cnf.sentence import FALSE, TRUE, And, AtMost, Exactly, Iff, Implies, Not, Or, Symbol, Xor
from kb import ArgumentError, ParseError, check_proof, prove
from kb.proofs.argument_files import read_arguments
from kb.proofs.prove import METHODS
from kb.proofs.search import goals, tables
from kb.proofs.written_out import needs_writing_out, written_out

NAMES = "PQRS"
ROWS = [dict(zip(NAMES, row, strict=True)) for row in product((False, True), repeat=len(NAMES))]


def sentence(rng, depth):
    if not depth or rng.random() < 0.15:
        return rng.choice([*map(Symbol, NAMES * 5), TRUE, FALSE])
    kind = rng.choice([Not, And, Or, Implies, Iff] * 4 + [Xor, AtMost, Exactly])
    width = 1 if kind is Not else 2 if kind in (Implies, Iff) else rng.choice([2, 2, 2, 3])
    operands = [sentence(rng, depth - 1) for _ in range(width)]
    return kind(1, *operands) if kind in (AtMost, Exactly) else kind(*operands)


def pigeons(holes):
    somewhere = [" | ".join(f"In{p}_{h}" for h in range(holes)) for p in range(holes + 1)]
    alone = [
        f"~(In{p}_{h} & In{q}_{h})"
        for h, p, q in product(range(holes), range(holes + 1), range(holes + 1))
        if p < q
    ]
    return somewhere + alone, "Z"


@pytest.mark.parametrize("basic", [False, True])
@pytest.mark.parametrize("most_symbols", [0, 14])
def test_random_arguments_agree_with_truth_tables(basic, most_symbols, monkeypatch):
    monkeypatch.setattr(goals, "_TICKS_TO_SHORTEN", 2000)
    monkeypatch.setattr(tables, "MOST_SYMBOLS", most_symbols)
    rng, proved = random.Random(most_symbols + basic), 0
    for _ in range(60):
        premises = [sentence(rng, 2) for _ in range(rng.randint(0, 4))]
        conclusion = sentence(rng, rng.randint(0, 3))
        refuting = And(*premises, Not(conclusion))
        proof = prove((premises, conclusion), basic=basic)
        assert proof.valid == (not any(map(refuting.evaluate, ROWS)))
        if proof:
            proved += 1
            assert check_proof(str(proof), (premises, conclusion), basic=basic).correct
        else:
            assert refuting.evaluate(proof.counterexample)
    assert proved > 12


def test_writing_out_keeps_the_meaning():
    rng = random.Random(0)
    for given in (sentence(rng, 3) for _ in range(100)):
        plain = written_out(given)
        assert not needs_writing_out(plain)
        assert list(map(plain.evaluate, ROWS)) == list(map(given.evaluate, ROWS))


@pytest.mark.parametrize(
    ("argument", "rules"),
    [
        ("P -> Q, ~Q |- ~P", "PR PR MT"),
        ("P |- P", "PR R"),
        ("P, ~P |- Q", "PR PR ~E X"),
        ("P -> Q, Q -> R |- P -> R", "PR PR AS ->E ->E ->I"),
        ("P v Q |- Q v P", "PR AS vI AS vI vE"),
        ("~(P & Q) |- ~P v ~Q", "PR DeM"),
        ("((P -> Q) -> P) -> P", "AS AS MT AS ~E X ->I ~E IP ->I"),
    ],
)
def test_the_proof_is_the_usual_one(argument, rules):
    assert " ".join(line.rule for line in prove(argument).lines) == rules


def test_a_long_chain_and_deep_nesting_need_no_recursion(monkeypatch):
    monkeypatch.setattr(goals, "_TICKS_TO_SHORTEN", 0)
    chain = [f"P{index} -> P{index + 1}" for index in range(1100)]
    assert len(prove((chain, "P0 -> P1100")).lines) == 2202
    assert len(prove("~" * 1200 + "P |- P").lines) == 601


@pytest.mark.parametrize(
    ("limit", "words"),
    [("MOST_LINES", "20 lines"), ("MOST_SUBFORMULAS", "subformulas"), ("_TICKS_TO_FIND", "steps")],
)
def test_past_a_limit_the_verdict_stays(limit, words, monkeypatch):
    monkeypatch.setattr(goals, limit, 20)
    proof = prove(pigeons(3))
    assert (proof.valid, proof.lines) == (True, ())
    assert words in proof.cut_short


def test_with_no_time_there_is_no_proof():
    proof = prove(pigeons(3), timeout=0)
    assert not proof.lines
    assert "timed out" in proof.cut_short


def test_the_proof_does_not_depend_on_hashes():
    code = "import kb; print(kb.prove('~(P <-> Q), Q v R |- P -> (R v S)'))"
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": n}
        )
        for n in "12"
    )
    assert first == second


@pytest.mark.parametrize("method", METHODS)
def test_each_method(method):
    proof = prove("P -> Q, P |- Q", method=method)
    assert proof.valid
    assert proof.lines or proof.tableau or proof.explanation.steps
    assert dict(prove("P -> Q, Q |- P", method=method).counterexample) == {"P": False, "Q": True}


@pytest.mark.parametrize(
    "options", [{"method": "hilbert"}, {"method": "tableau", "basic": True}, {"solver": "walksat"}]
)
def test_bad_options(options):
    with pytest.raises(ArgumentError):
        prove("P |- P", **options)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# one\nP, Q |- P\n\n|- P v ~P\nP|-Q", [(2, "P"), (0, "P | ~P"), (1, "Q")]),
        ("P -> Q\r\nP\r\n∴ Q\r\n\r\nR\r\n∴ S\r\n", [(2, "Q"), (1, "S")]),
        ("P\nQ\n|- P\n|- Q\n\n|- R", [(2, "P"), (2, "Q"), (0, "R")]),
        ("P,\nQ |- P\n_|_ |- R", [(2, "P"), (1, "R")]),
        ("1. P |- P\n2) |- Q\n(a) P |- R\n(b) |- S", [(1, "P"), (0, "Q"), (1, "R"), (0, "S")]),
        ("(a) |- a\n(a) v b |- c", [(1, "a"), (1, "c")]),
        ("P v ~P\n", [(0, "P | ~P")]),
    ],
)
def test_files_of_arguments(text, expected, tmp_path):
    (path := tmp_path / "sheet.txt").write_bytes(text.encode())
    assert [(len(each[0]), str(each[1])) for each in read_arguments(path)] == expected


@pytest.mark.parametrize("text", ["P |- P\n\nQ & |- Q", "P |- P\nQ |- Q\nR", "P |- P\n\nR\nQ |- Q"])
def test_an_error_in_a_file_has_its_line(text, tmp_path):
    (path := tmp_path / "sheet.txt").write_text(text)
    (error,) = [each for each in read_arguments(path) if isinstance(each, ParseError)]
    assert "sheet.txt:3:" in str(error)


def test_a_bad_line_does_not_stop_a_sheet(entail, tmp_path):
    (path := tmp_path / "sheet.txt").write_text("1. P |- P\n2. P & |- Q\n3. P |- Q\n")
    code, out, err = entail("prove", path, "--json")
    assert (code, [json.loads(line)["valid"] for line in out.splitlines()]) == (2, [True, False])
    assert "sheet.txt:2:" in err


@pytest.mark.parametrize(
    ("text", "advice"),
    [("P & |- Q", "missing after &"), ("P, Q therefore P", r"write \|-"), ("P<>Q", "<->")],
)
def test_advice_on_an_argument(text, advice):
    with pytest.raises(ParseError, match=advice):
        prove(text)


def test_the_command(entail, tmp_path):
    (path := tmp_path / "sheet.txt").write_text("P -> Q, ~Q |- ~P\nP |- Q\n")
    code, out, _ = entail("prove", path, "--format", "json")
    assert (code, [json.loads(line)["valid"] for line in out.splitlines()]) == (1, [True, False])
    assert entail("prove", path, "--format", "latex")[1].count(r"\documentclass") == 1
    assert entail("prove", path, "--format", "html")[1].count("<!DOCTYPE") == 1
    assert ":MT" not in entail("prove", "P -> Q, ~Q |- ~P", "--basic")[1]
    assert "written out" in "".join(entail("prove", "P xor Q, P |- ~Q")[1:])
    assert entail("prove", "P |- P")[0] == 0
    assert entail("prove", "P & Q |- Q", "--numbered")[1].splitlines()[1].startswith("2")
    assert entail("prove", tmp_path / "missing.txt")[0] == 2

"""Output in a course's notation, and truth tables in its layout."""

import json
import pickle
import re
import shlex
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest

from kb import (
    ArgumentError,
    KnowledgeBase,
    normal_form_steps,
    notation,
    parse,
    set_notation,
    truth_table,
    valid,
)
from kb.results.proofs.fitch import fitch_text
from kb.results.proofs.line import ProofLine
from kb.results.truth_table import FORMATS
from tests.processes import output_of

RULES = "x: Z & K | K & ~M\ny: K => ~P <=> Q\nz: Q => Z => K\n~M\n"
LARGE = " | ".join(f"A{index} & ~B{index}" for index in range(7))
PLAIN_SIGN = re.compile(r"[~&|]|=>")


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("Z & K | K & M", "(Z ∧ K) ∨ (K ∧ M)"),
        ("P => Q => R", "P → (Q → R)"),
        ("P <=> Q <=> ~~R", "(P ↔ Q) ↔ ¬¬R"),
        ("~(A & B & C) xor true | false", "(¬(A ∧ B ∧ C) ⊕ ⊤) ∨ ⊥"),
        ('"a & ~b" => "true"', '"a & ~b" → "true"'),
        ("atmost(2, 2*(A & B | C), ~D)", "atmost(2, 2*((A ∧ B) ∨ C), ¬D)"),
    ],
)
def test_the_textbook_notation(typed, shown):
    sentence = parse(typed)
    with notation("textbook"):
        assert str(sentence) == shown


@pytest.mark.parametrize("name", ["textbook", "bracketed"])
def test_every_nesting_reads_back(name):
    signs = ["&", "|", "xor", "=>", "<=>"]
    shapes = ["(A {} ~B) {} true", "v {} (false {} v)", '~(A[1] {} "x ∧ y") {} C', "A {} B {} C"]
    for shape, first, second in product(shapes, signs, signs):
        sentence = parse(shape.format(first, second))
        with notation(name):
            assert parse(str(sentence)) == sentence


def test_a_block_holds_for_its_thread_and_the_setting_for_all():
    sentence = parse("~P")
    with ThreadPoolExecutor(1) as pool:
        with notation("textbook"):
            assert pool.submit(str, sentence).result() == "~P"
        set_notation("textbook")
        try:
            assert pool.submit(str, sentence).result() == "¬P"
            assert sentence._repr_latex_() == r"$\neg P$"
        finally:
            set_notation("plain")
    with pytest.raises(ArgumentError, match="plain, textbook or bracketed"):
        set_notation("unicode")


def test_workers_print_in_the_callers_notation():
    with ThreadPoolExecutor(1) as pool, notation("textbook"):
        reports = KnowledgeBase("~P").reports(["~P"] * 3, executor=pool)
        assert {each.text for each in reports} == {"entailed: ¬P"}


def test_what_is_stored_does_not_change(tmp_path):
    def stored():
        kb = KnowledgeBase(RULES + LARGE)
        paths = [tmp_path / f"rules.{suffix}" for suffix in ("kb", "csv", "cnf")]
        for path in paths:
            kb.save(path)
        results = [kb.check(), valid("P | ~P"), truth_table("~P")]
        return (
            [path.read_bytes() for path in paths],
            [each.to_json() for each in results],
            pickle.loads(pickle.dumps(kb.why("K", method="dpll"))).dpll,
            repr(parse("~P")),
        )

    with notation("textbook"):
        inside = stored()
    assert inside == stored()


@pytest.mark.parametrize(
    "line",
    [
        "ask FILE 'Z & ~K'",
        "why FILE 'K & ~M'",
        "why FILE 'K & ~M' --method resolution",
        f"why FILE 'K & ~M' --method dpll --tell '{LARGE}'",
        "solve FILE --solver dpll --trace",
        "check FILE --tell ~K",
        "models FILE",
        "backbone FILE",
        "abduce FILE W --tell '~U & V => W'",
        "cnf FILE",
        "ground FILE",
        "valid 'P => ~Q'",
        "equivalent 'P => Q' '~P & Q'",
        "simplify '~A & B | ~A & C'",
        "rewrite 'P <=> Q' --to dnf --steps",
        "table 'P => ~Q'",
    ],
)
def test_each_command_follows_the_flag_but_not_in_json(entail, file, line):
    words = [file(RULES) if word == "FILE" else word for word in shlex.split(line)]
    out = entail(*words, "--notation", "textbook").out
    assert "¬" in out
    assert not PLAIN_SIGN.search(out)
    if words[0] != "solve":
        assert entail(*words, "--json", "--notation", "textbook") == entail(*words, "--json")


def test_the_repl_has_a_setting_and_the_flag(entail, tmp_path):
    saved, clauses = tmp_path / "saved.kb", tmp_path / "clauses.kb"
    script = [
        "set notation textbook",
        "A & B => ~C",
        "list A & B",
        "list --notation plain",
        f"save {saved}",
        f"cnf -o {clauses}",
        "assume ~C",
        "retract ~C",
        "undo",
        "undo",
        "set notation plain",
        "undo",
    ]
    code, out, _ = entail(stdin="\n".join(script))
    assert code == 0
    assert "  1. (A ∧ B) → ¬C\n  1. A & B => ~C\n" in out
    assert out.endswith("tell A & B => ~C\n")
    assert (saved.read_text(), clauses.read_text()) == ("A & B => ~C\n", "~A | ~B | ~C\n")
    assert entail("repl", "--notation", "textbook", stdin="nnf ~~~P").out == "¬P\n"
    assert entail(stdin="set notation x").code == 2


def test_a_fitch_proof_follows_the_notation():
    lines = [ProofLine(1, parse("~A & B | C"), "vI", (1,), 0)]
    assert "(~A & B) v C  :vI 1" in fitch_text(lines)
    with notation("textbook"):
        assert "(¬A ∧ B) ∨ C  :∨I 1" in fitch_text(lines)


def test_an_encoding_without_the_signs_keeps_the_brackets():
    script = (
        "import sys; from kb.cli import main; sys.stderr = sys.stdout; "
        "main(['rewrite', 'A & ~B | C', '--to', 'nnf', '--notation', 'textbook'])"
    )
    warning, sentence = output_of("-c", script, PYTHONIOENCODING="cp1252").splitlines()
    assert ("encoding lacks" in warning, sentence) == (True, "(A & ~B) | C")


@pytest.mark.parametrize("line", ["Rain? --json", "ask Rain? --json", "|- Rain --json"])
def test_a_question_takes_flags(entail, line):
    code, out, _ = entail(stdin=f"Rain\n{line}")
    assert (code, json.loads(out.splitlines()[-1])["entailed"]) == (0, True)


@pytest.mark.parametrize("line", ["Rain? --jsn", "why Rain? -x", "choices --json"])
def test_an_unknown_flag_is_called_one(entail, line):
    code, _, err = entail(stdin=f"Rain\n{line}")
    assert (code, f"no flag {line.split()[-1]}" in err) == (2, True)


def test_list_has_json_and_refuses_other_flags(entail):
    listed = json.loads(entail(stdin="A; x: ~B\nlist B --json").out.splitlines()[-1])
    assert (listed["number"], listed["sentence"], listed["label"]) == (2, "~B", "x")
    assert "list has no flag --all" in entail(stdin="A\nlist --all").err


def test_a_table_starts_at_all_true_with_sorted_symbols():
    table = truth_table("P10 => p3, P2 | a |- P10", true_first=True, sort_symbols=True)
    assert table.symbols == ("a", "P2", "p3", "P10")
    assert [row[:4] for row in table] == list(product([True, False], repeat=4))
    for index, row in enumerate(table):
        model = dict(zip(table.symbols, row, strict=False))
        assert row[4:] == tuple(each.evaluate(model) for each in table.columns)
        assert (index in table.premises_hold) == all(row[4:6])
        assert (index in table.refuting) == (row[4:] == (True, True, False))


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("values", ["T/F", "1/0", "true/false"])
def test_every_format_shows_the_chosen_values(entail, form, values):
    flags = ["--format", form, "--values", values, "--true-first"]
    out = entail("table", "~P", *flags).out
    yes, no = values.split("/")
    assert re.findall(r"(?<![\w.])(?:T|F|1|0|true|false)(?![\w.]| \.)", out) == [yes, no, no, yes]
    assert entail(stdin=f"set lines 0\ntable ~P {' '.join(flags)}").out == f"lines: 0\n{out}"


def test_unknown_values_are_refused():
    with pytest.raises(ArgumentError, match="T/F, 1/0 or true/false"):
        truth_table("P", values="yes/no")


def test_steps_are_a_list_that_a_notebook_shows():
    steps = normal_form_steps('"<b>" => Q', "cnf")
    assert isinstance(steps, list)
    assert pickle.loads(pickle.dumps(steps)) == steps == list(steps)
    with notation("textbook"):
        markup = steps._repr_html_()
    assert "¬&quot;&lt;b&gt;&quot; ∨ Q" in markup
    assert "eliminate →" in markup

"""Validity, equivalence and truth tables."""

import pickle
from random import Random

import pytest

from kb import (
    EntailError,
    KnowledgeBase,
    LimitError,
    ParseError,
    UndecidedError,
    equivalent,
    satisfiable,
    symbols,
    truth_table,
    valid,
)
from tests.oracle import (
    as_text,
    assignments,
    entails,
    holds,
    models,
    names_in,
    pigeonhole,
    random_sentence,
)


def test_each_question_agrees_with_the_truth_table():
    random, seen = Random(1), set()
    for _ in range(300):
        one, other = (random_sentence(random, "ABC", random.randint(0, 3)) for _ in range(2))
        answer, same = valid(one), equivalent(one, other)
        assert bool(answer) == entails([], one)
        assert answer or (
            set(answer.counterexample) == names_in(one) and not holds(one, answer.counterexample)
        )
        assert bool(same) == (entails([one], other) and entails([other], one))
        assert same or holds(one, same.counterexample) != holds(other, same.counterexample)
        model, rows = KnowledgeBase([one, other]).model(), models([one, other])
        assert satisfiable([one, other]) is bool(rows)
        assert model in (rows or [None])
        seen.add((bool(answer), bool(same), bool(rows)))
    assert len(seen) >= 6


def test_ways_to_list_sentences():
    assert not any(
        satisfiable(*each) for each in [["P, ~P"], ["P; ~P"], ["P", "~P"], [["P", "~P"]]]
    )


def test_a_hidden_or_is_doubted():
    with pytest.warns(UserWarning, match="PvQ is read as one symbol"):
        valid("PvQ")
    assert not valid('"PvQ" | even')


def test_an_answer_says_what_was_asked():
    assert str(valid("P | ~P")) == "valid: P | ~P"
    assert repr(equivalent("P", "P | P & Q | Q")).startswith("<Answer not equivalent: ")
    assert str(pickle.loads(pickle.dumps(valid("P")))) == "not valid: P"


def test_a_model_finder_never_says_that_there_is_no_model():
    kb = KnowledgeBase(as_text(pigeonhole(2)))
    with pytest.raises(UndecidedError):
        kb.model("walksat", max_tries=1)
    assert valid("P | ~P", solver="walksat", max_tries=1).entailed is None


def test_a_model_takes_symbols_as_keys_and_honours_assumptions():
    p, q, r = symbols("P Q R")
    kb = KnowledgeBase([p >> q])
    with kb.assuming(p):
        found = [kb.model(), next(kb.models()), kb.backbone(), kb.ask("false").counterexample]
    for model in [*found, *pickle.loads(pickle.dumps(found))]:
        assert (model[p], model.get(q), q in model, r in model) == (True, True, True, False)
        assert model == {"P": True, "Q": True}
        with pytest.raises(KeyError):
            model[r]
    assert (p >> q).evaluate({p: True, "Q": False}) is False


def test_every_cell_and_mark_is_right():
    random = Random(2)
    for _ in range(100):
        *premises, conclusion = (
            random_sentence(random, "ABCD", 2) for _ in range(random.randint(1, 3))
        )
        table = truth_table(premises, conclusion=conclusion, subsentences=True)
        rows = [dict(zip(table.symbols, row, strict=False)) for row in table]
        assert sorted(sorted(row.items()) for row in rows) == [
            sorted(row.items()) for row in assignments(names_in(conclusion, *premises))
        ]
        for place, (row, cells) in enumerate(zip(rows, table, strict=True)):
            assert list(cells[len(row) :]) == [holds(column, row) for column in table.columns]
            hold = all(holds(premise, row) for premise in premises)
            assert (place in table.premises_hold) == hold
            assert (place in table.refuting) == (hold and not holds(conclusion, row))


@pytest.mark.parametrize(
    "given",
    [
        ["P & R, P => Q |- Q"],
        ["{P & R, P => Q} ⊨ Q"],
        ["P & R", "P => Q", "∴ Q"],
        ["P & R\nP => Q\n∴ Q"],
        [["P & R", "P => Q |- Q"]],
    ],
)
def test_ways_to_write_an_argument(given):
    assert truth_table(*given) == truth_table("P & R", "P => Q", conclusion="Q")


def test_subsentences_come_once_and_before_their_sentence():
    table = truth_table("~P | (Q => ~P)", "Pit[1,2], P & Q |- Q", subsentences=True)
    assert list(map(str, table.columns)) == [
        "~P",
        "Q => ~P",
        "~P | (Q => ~P)",
        "Pit[1,2]",
        "P & Q",
        "Q",
    ]


def test_what_a_table_refuses():
    with pytest.raises(LimitError, match="40 symbols make too many rows"):
        truth_table(" | ".join(f"x{n}" for n in range(40)))
    with pytest.raises(EntailError, match="one conclusion"):
        truth_table("P |- Q", conclusion="R")
    with pytest.raises(EntailError, match="needs a sentence"):
        truth_table()
    with pytest.raises(ParseError) as caught:
        truth_table("P, Q & & R")
    assert caught.value.column == 8

"""Choices that come from forms and tables."""

import sqlite3
import warnings
from contextlib import closing

import numpy as np
import pytest

from kb import EntailError, EntailWarning, KnowledgeBase, Symbol

RULES = "Towbar => ~Electric; Electric | Petrol"


def assume(kb, choices):
    with kb.assuming(choices):
        return dict(kb.backbone())


def enter(kb, choices):
    with kb.assuming(choices):
        pass


def warnings_of(call, *arguments):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", EntailWarning)
        call(*arguments)
    assert {each.filename for each in caught} <= {__file__}
    return [str(each.message) for each in caught]


def row(select):
    with closing(sqlite3.connect(":memory:")) as database:
        database.row_factory = sqlite3.Row
        return database.execute(f"select {select}").fetchone()


@pytest.mark.parametrize(
    "choice",
    [{"Towbr": True}, {"Towbr": 0}, "~Towbr", ["Towbr", "Towbr | Petrol"], Symbol("Towbr")],
)
def test_an_unknown_name_warns_once_with_the_nearest(choice):
    assert warnings_of(assume, KnowledgeBase(RULES), choice) == [
        "the knowledge base never mentions Towbr; did you mean Towbar?"
    ]


def test_an_earlier_query_or_block_does_not_make_a_name_known():
    kb = KnowledgeBase(RULES)
    for _ in range(2):
        assert len(warnings_of(kb.ask, "(Towbr xor Petrol) & (Towbr xor Electric)")) == 1
        assert len(warnings_of(assume, kb, "Towbr")) == 1
        assert len(warnings_of(assume, kb, "Towbr")) == 1


def test_a_name_from_an_outer_block_is_known():
    kb = KnowledgeBase(RULES)
    with pytest.warns(EntailWarning, match="Trailer"), kb.assuming("Trailer => Towbar"):
        inner = warnings_of(assume, kb, "Trailer")
    assert inner == []


@pytest.mark.parametrize("use", [enter, KnowledgeBase.tell])
@pytest.mark.parametrize(
    "value", ["yes", "No", "true", "False", "on", "ja", "not chosen", "Petrol", np.str_("Y")]
)
def test_a_label_that_is_a_known_symbol_warns_once(use, value):
    kb = KnowledgeBase(RULES)
    [message] = warnings_of(use, kb, {"Towbar": value})
    assert "write {'Towbar': True}" in message


@pytest.mark.parametrize("use", [enter, KnowledgeBase.tell, lambda _, told: KnowledgeBase(told)])
@pytest.mark.parametrize("value", ["yes", "OFF", "true", "false"])
def test_a_word_for_a_truth_value_warns_under_any_label(use, value):
    [message] = warnings_of(use, KnowledgeBase(RULES), {"Towbr": value, "fuel": "Petrol"})
    assert "Towbr is taken for the label" in message


def test_a_label_may_be_a_symbol_of_the_same_call_or_come_as_text():
    assert len(warnings_of(KnowledgeBase, [RULES, {"Towbar": "ja"}])) == 1
    assert len(warnings_of(assume, KnowledgeBase(RULES), "Towbar: Petrol")) == 1


def test_text_keeps_its_meaning():
    with pytest.warns(EntailWarning):
        assert assume(KnowledgeBase(RULES), {"Towbar": "yes"}) == {"yes": True}


@pytest.mark.parametrize("use", [enter, KnowledgeBase.tell])
def test_a_warning_that_is_an_error_leaves_nothing(use):
    kb = KnowledgeBase(RULES)
    with pytest.raises(EntailWarning):
        use(kb, {"Towbar": "yes"})
    assert (len(kb), kb.symbols) == (2, ("Towbar", "Electric", "Petrol"))


def test_what_is_meant_draws_no_warning():
    kb = KnowledgeBase({"rule": "On => Light", "fact": "On"})
    kb.tell({"Light": "Light => Power", "Power": "Power"})
    kb.tell("On: Light")
    assert all(assume(kb, {"choice": "Light", "Light": "Light"}).values())


@pytest.mark.parametrize("beside", [{}, {"Petrol": True}])
@pytest.mark.parametrize("value", ["", " ", "1", "0", None, float("nan"), 0.5, np.int8(2), b"on"])
def test_a_value_with_no_meaning_is_refused_by_its_key(value, beside):
    with pytest.raises(EntailError, match="Towbar is True"):
        assume(KnowledgeBase(RULES), {**beside, "Towbar": value})


@pytest.mark.parametrize("one", [True, 1, 1.0, np.True_, np.int8(1), np.float32(1)])
def test_the_numbers_of_a_table_are_truth_values(one):
    kb = KnowledgeBase(RULES)
    assert assume(kb, {"Towbar": one}) == {"Towbar": True, "Electric": False, "Petrol": True}
    assert assume(kb, {"Towbar": type(one)(0)}) == {"Towbar": False}


def test_a_row_is_read_by_its_column_names():
    kb = KnowledgeBase(RULES)
    forced = assume(kb, row("0 as Petrol, 1 as Electric"))
    assert forced == {"Towbar": False, "Electric": True, "Petrol": False}
    [message] = warnings_of(assume, kb, row("'true' as Towbar"))
    assert message.startswith("Towbar is taken for the label")
    assert list(map(str, KnowledgeBase(row("'A => B' as rule, 'A' as fact")))) == ["A => B", "A"]
    with pytest.raises(EntailError, match="name of its own"):
        kb.tell(row("0 as Petrol, 1 as Petrol"))


def test_a_whole_table_is_not_read_as_its_column_names():
    class Frame(list):
        columns, keys = ("Towbar",), list.copy

    with pytest.raises(EntailError, match="one row"):
        KnowledgeBase(RULES).assuming(Frame(["Towbar"]))

"""`validate` and `validate_many`, against truth tables and PySAT."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from random import Random

import numpy as np
import pytest
from pysat.solvers import Minisat22

from kb import (
    ArgumentError,
    ArgumentTypeError,
    KnowledgeBase,
    Symbol,
    UndecidedError,
    parse,
)
from kb.configuration.given_choices import ChoiceReader
from tests.oracle import (
    as_text,
    holds,
    models,
    pigeonhole,
    random_clauses,
    random_sentence,
)

CAR = "tow: Towbar => Petrol; fuel: ~(Petrol & Electric); Sunroof => Comfort"


def allows(sentences, choices, names):
    return any(choices.items() <= model.items() for model in models(sentences, names))


def without(choices, *names):
    return {name: value for name, value in choices.items() if name not in names}


@pytest.mark.parametrize("complete", [False, True])
def test_every_part_agrees_with_the_truth_table(complete):
    for seed in range(60):
        random = Random(seed)
        rules = [random_sentence(random, "ABCDE", 2) for _ in range(3)]
        rules += [parse("atmost(4, 2*A, 3*B, 2*C)")] * (seed % 3 == 0)
        kb = KnowledgeBase(rules)
        names = list(kb.symbols)
        chosen = random.sample(names, random.randint(0, len(names)))
        given = {name: random.random() < 0.6 for name in chosen}
        choices = dict.fromkeys(names, False) | given if complete else given
        result = kb.validate(given, complete)
        kb.tell("false")  # The reasons are for the rules as they were.
        assert result.choices == given
        assert result.valid is bool(result) is allows(rules, choices, names)
        if result:
            assert (result.conflict, result.conflicting_choices, result.take_back) == ([], {}, {})
            continue
        broken, mus = [entry.sentence for entry in result.conflict], result.conflicting_choices
        assert mus.items() <= choices.items()
        assert not allows(rules, mus, names)
        assert all(allows(rules, without(mus, name), names) for name in mus)
        assert allows(rules, given, names) or mus.keys() <= given.keys()
        if len(choices) == len(names):
            assert broken == [rule for rule in rules if not holds(rule, choices)]
        else:
            assert not allows(broken, mus, names)
            assert all(
                allows(broken[:at] + broken[at + 1 :], mus, names) for at in range(len(broken))
            )
        changes = [
            {name for name in choices if model[name] != choices[name]}
            for model in models(rules, names)
        ]
        if not changes:
            assert result.take_back is None
            assert "inconsistent" in str(result)
            continue
        back = result.take_back
        assert back.items() <= choices.items()
        assert allows(rules, without(choices, *back), names)
        cheapest = min((len(each), len(each & given.keys())) for each in changes)
        assert (len(back), len(back.keys() & given.keys())) == cheapest


@pytest.mark.parametrize("workers", [False, True])
def test_a_batch_agrees_with_pysat_and_a_bad_row_spoils_only_itself(workers):
    random = Random(0)
    clauses = random_clauses(random, 30, 80)
    kb = KnowledgeBase(as_text(clauses))
    names = {int(name[1:]): name for name in kb.symbols}
    picks = [
        [n * random.choice([1, -1]) for n in random.sample(list(names), 6)] for _ in range(300)
    ]
    orders = [{names[abs(each)]: each > 0 for each in pick} for pick in picks]
    orders.insert(280, {"nothing": True})
    with ThreadPoolExecutor(2) as pool:
        batch = kb.validate_many(iter(orders), executor=pool if workers else None)
        kb.tell("false")
        results = list(batch)
    spoiled = results.pop(280)
    assert (spoiled.valid, bool(spoiled), spoiled.verdict) == (None, False, "unreadable")
    assert "nothing" in spoiled.error
    with Minisat22(bootstrap_with=clauses) as peer:
        expected = [peer.solve(pick) for pick in picks]
    assert [each.valid for each in results] == expected
    assert results[expected.index(False)].take_back


def test_a_batch_is_lazy():
    orders = iter([["Towbar"], ["Petrol"]])
    assert next(KnowledgeBase(CAR).validate_many(orders))
    assert list(orders) == [["Petrol"]]


@pytest.mark.parametrize(
    "choices",
    [
        {"Towbar": 1, "Petrol": 0.0},
        {"Towbar": np.True_, "Petrol": np.False_},
        {"Towbar": np.int8(1), "Petrol": False, "Sunroof": None, "Comfort": float("nan")},
        {Symbol("Towbar"): True, "Petrol": False},
        ["Towbar", "~Petrol", "Towbar"],
        {"Towbar", "~Petrol"},
        [("Towbar", True), ("Petrol", False)],
        (Symbol("Towbar"), "!Petrol"),
        "Towbar & ~Petrol",
    ],
)
def test_the_forms_of_choices(choices):
    assert KnowledgeBase(CAR).validate(choices).choices == {"Towbar": True, "Petrol": False}
    reader = ChoiceReader({"Towbar": 1, "Petrol": 3, "Sunroof": 2, "Comfort": 4}, 4)
    assert sorted(reader.read(choices)) == sorted(reader.read_any(choices))


def test_pandas_rows():
    pandas = pytest.importorskip("pandas")
    kb, table = KnowledgeBase(CAR), pandas.DataFrame({"Towbar": [1, 1], "Petrol": [None, 0]})
    assert [each.valid for each in kb.validate_many(table)] == [True, False]
    assert [kb.validate(row).valid for _, row in table.iterrows()] == [True, False]
    assert not kb.validate(pandas.Series(["Towbar", "Electric"]))
    with pytest.raises(ArgumentTypeError, match="validate_many"):
        kb.validate(table)


@pytest.mark.parametrize(
    ("choices", "error", "message"),
    [
        ({"Towbar": "no"}, ArgumentTypeError, "True or False"),
        ({"Towbar": 2}, ArgumentError, "True or False"),
        ({"Towbr": False}, ArgumentError, "did you mean Towbar"),
        (["Tow bar"], ArgumentError, "did you mean Towbar"),
        (["Towbar", "~Towbar"], ArgumentError, "both on and off"),
        (["Towbar | Petrol"], ArgumentError, "not a symbol"),
        ([True, False], ArgumentTypeError, "not a name"),
        (None, ArgumentTypeError, "not a name"),
    ],
)
def test_bad_choices(choices, error, message):
    with pytest.raises(error, match=message):
        KnowledgeBase(CAR).validate(choices)


def test_one_configuration_is_not_a_batch():
    with pytest.raises(ArgumentTypeError):
        KnowledgeBase(CAR).validate_many({"Towbar": True})


def test_assumptions_count_as_rules():
    kb = KnowledgeBase(CAR)
    with kb.assuming("Electric"):
        result = kb.validate(["Towbar"])
    assert [entry.assumed for entry in result.conflict] == [False, False, True]
    assert kb.validate(["Towbar"])


def test_renderings_and_pickles():
    result = KnowledgeBase('"<b>" => Q').validate(["<b>"], complete=True)
    copy = pickle.loads(pickle.dumps(result))
    assert (str(copy), copy.to_json()) == (str(result), result.to_json())
    assert json.loads(copy.to_json())["take_back"] == {"Q": False}
    assert "&lt;b&gt;" in copy._repr_html_()


def test_a_timeout_is_never_a_verdict():
    kb = KnowledgeBase(as_text(random_clauses(Random(0), 600, 2700)))
    with pytest.raises(UndecidedError):
        kb.validate({}, timeout=0.02)
    (result,) = kb.validate_many([{}], timeout=0.02)
    assert (result.valid, result.verdict) == (None, "unknown")
    with pytest.raises(UndecidedError):
        bool(result)
    whole = next(kb.validate_many([{}], complete=True, timeout=0.2))
    assert "cut short" in str(whole)


def test_a_long_search_is_handed_over_with_its_choices(monkeypatch):
    monkeypatch.setattr("kb.configuration.validation.MOST_CONFLICTS", 1)
    kb = KnowledgeBase(as_text([[*clause, 99] for clause in pigeonhole(4)]))
    assert [kb.validate({"x99": value}).valid for value in (False, True)] == [False, True]

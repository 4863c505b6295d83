import copy
import io
import json
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count, product
from random import Random

import pytest

from kb import ArgumentError, InconsistentError, KnowledgeBase, Not, Symbol, UndecidedError, parse
from tests.oracle import EXAMPLES

NAMES = list("ABCDEF")


@pytest.fixture
def kb():
    return KnowledgeBase.load(EXAMPLES / "car.uvl")


def literal(name, value):
    return Symbol(name) if value else Not(Symbol(name))


def random_rules(random):
    """A knowledge base, and its models by a truth table."""
    clauses = [
        [(name, random.random() < 0.5) for name in random.sample(NAMES, random.choice([2, 3]))]
        for _ in range(5)
    ]
    table = (dict(zip(NAMES, row, strict=True)) for row in product([False, True], repeat=6))
    rows = [row for row in table if all(any(row[n] == v for n, v in each) for each in clauses)]
    told = [" | ".join(str(literal(*pair)) for pair in each) for each in clauses]
    return KnowledgeBase([*told, *(f"{name} | ~{name}" for name in NAMES)]), rows


def play(kb, rows, random):
    def left(pairs):
        return [row for row in rows if all(row[name] == value for name, value in pairs)]

    def forced(pairs):
        columns = {name: {row[name] for row in left(pairs)} for name in NAMES}
        return {name: min(values) for name, values in columns.items() if len(values) == 1}

    configurator, history = kb.configure(), [[]]
    for _ in range(20):
        chosen, pair = history[-1], (random.choice(NAMES), random.random() < 0.5)
        step = random.random()
        if step < 0.15 and chosen:
            pair = random.choice(chosen)
            outcome = configurator.take_back(pair[0])
            history.append([each for each in chosen if each != pair])
            assert set(outcome.released) == forced(chosen).keys() - forced(history[-1]).keys()
        elif step < 0.3 and history[1:]:
            configurator.undo()
            history.pop()
        elif outcome := configurator.choose(*pair):
            history += [] if pair in chosen else [[*chosen, pair]]
            new = forced(history[-1]).items() - forced(chosen).items() - {pair}
            assert outcome.forced == dict(new)
        else:
            assert not left([*chosen, pair])
            assert outcome.explanation.answer.entailed
            kept = [each for each in chosen if literal(*each) not in outcome.take_back]
            assert bool(left([*kept, pair])) == bool(left([pair]))
            assert not any(left([*kept, pair, each]) for each in chosen if each not in kept)
            if step < 0.6 and configurator.choose(*pair, override=True):
                history.append([*kept, pair])
        chosen = history[-1]
        assert configurator.choices == tuple(literal(*each) for each in chosen)
        assert configurator.forced == forced(chosen)
        assert configurator.count() == len(left(chosen))
        assert configurator.complete == (len(left(chosen)) == 1)
    assert configurator.cheapest().cost == min(sum(row.values()) for row in left(chosen))
    assert configurator.consequences() == {
        literal(*pair): dict(
            forced(chosen[: at + 1]).items() - forced(chosen[:at]).items() - {pair}
        )
        for at, pair in enumerate(chosen)
    }


@pytest.mark.parametrize("seed", range(12))
def test_random_steps_agree_with_the_truth_table(seed):
    play(*random_rules(Random(seed)), Random(seed))


def test_threads_share_a_knowledge_base_and_not_their_choices():
    kb, rows = random_rules(Random(1))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(6) as pool:
            list(pool.map(lambda seed: play(kb, rows, Random(seed)), range(6)))
    finally:
        sys.setswitchinterval(interval)
    assert kb.count() == len(rows)


def test_an_interrupt_at_any_call_changes_all_or_nothing(kb):
    car = kb.configure()
    car.choose("Manual")
    before = car.to_json()
    for stop in count(1, 7):
        calls = count(1)

        def trace(frame, *_, calls=calls, stop=stop):
            # Python discards an interrupt that lands in a generator as it is closed.
            if not frame.f_code.co_flags & 0x20 and next(calls) == stop:
                raise KeyboardInterrupt

        earlier = sys.gettrace()
        sys.settrace(trace)
        try:
            car.choose("Towbar")
            break
        except KeyboardInterrupt:
            pass
        finally:
            sys.settrace(earlier)
        assert (car.to_json(), "Towbar" in kb.backbone()) == (before, False)
    assert (stop > 50, car.forced["Towbar"]) == (True, True)


def test_a_timeout_changes_nothing(kb):
    car = kb.configure(timeout=1e-9)
    with pytest.raises(UndecidedError):
        car.choose("Towbar")
    assert car.choices == ()


def test_it_follows_the_knowledge_base_and_assumptions(kb):
    car = kb.configure()
    car.choose(["Manual", "Towbar"])
    with kb.assuming("Navigation"):
        assert car.forced["Comfort"]
    assert "Comfort" in car.open
    kb.tell("~Towbar")
    assert (car.consistent, car.conflicting) == (False, (Symbol("Towbar"),))
    assert json.loads(car.to_json())["conflicting"][0]["symbol"] == "Towbar"
    with pytest.raises(InconsistentError):
        car.choose("Comfort")
    car.take_back(car.conflicting)
    assert car.forced["Towbar"] is False


def test_groups_that_need_a_choice(kb):
    car = kb.configure()
    assert [group.parent for group in car.open_groups] == ["Engine", "Gearbox"]
    car.choose("Towbar")
    assert json.loads(car.to_json())["open_groups"][0]["members"] == ["Manual", "Automatic"]
    kb.retract("Gearbox.alternative")
    assert car.open_groups == ()


def test_any_sentence_is_a_choice_but_only_values_are_saved(kb):
    car = kb.configure()
    car.choose("Towbar | Electric")
    assert car.choose("Electric", False).forced["Towbar"]
    assert car.why("Heat pump").answer.query == parse('~"Heat pump"')
    with pytest.raises(ArgumentError, match=r"Towbar \| Electric"):
        car.save(io.StringIO(), "json")


@pytest.mark.parametrize(
    "choice", ["Towbr", "", {"Towbar": "no"}, {"Towbar": None}, ["Towbar", "X"]]
)
def test_a_bad_choice_is_an_error(kb, choice):
    car = kb.configure()
    with pytest.raises(ArgumentError):
        car.choose(choice)
    assert not car.can_undo


@pytest.mark.parametrize("suffix", ["csv", "json", "xml", "config"])
@pytest.mark.parametrize("values", [{}, {"Towbar": True}, {"Heat pump": True, "Navigation": False}])
def test_saved_choices_come_back(kb, tmp_path, suffix, values):
    car, other, path = kb.configure(), kb.configure(), tmp_path / f"order.{suffix}"
    car.choose(values)
    other.choose("Manual")
    if suffix == "config" and False in values.values():
        with pytest.raises(ArgumentError, match="Navigation"):
            car.save(path)
        car.save(path, forced=True)
        assert other.load(path, complete=True)
        assert other.forced == car.forced
        return
    car.save(path)
    assert other.load(path)
    assert other.choices == car.choices


def test_a_file_that_cannot_be_used_changes_nothing(kb):
    car = kb.configure()
    refusal = car.load(io.StringIO('{"Towbar": true, "Electric": true}'))
    assert (bool(refusal), refusal.chosen) == (False, (Symbol("Electric"),))
    assert json.loads(refusal.to_json())["accepted"] is False
    for text in ['{"Towbr": true}', '[{"Towbar": true}, {"Manual": true}]']:
        with pytest.raises(ArgumentError):
            car.load(io.StringIO(text))
    assert car.choices == ()


@pytest.mark.parametrize("clone", [copy.copy, lambda car: pickle.loads(pickle.dumps(car))])
def test_a_copy_is_independent(kb, clone):
    car = kb.configure()
    car.choose("Towbar")
    other = clone(car)
    assert other.to_json() == car.to_json()
    other.undo()
    assert (other.choices, car.choices) == ((), (Symbol("Towbar"),))


def test_counts_share_one_compilation(kb, monkeypatch):
    before = kb.configure().count()
    monkeypatch.delattr("kb.questions.counting.compile_formula")
    counts = []
    for value in (False, True):
        car = kb.configure()
        car.choose("Towbar", value)
        counts.append(car.count())
    assert sum(counts) == before

"""A query that is a clause goes from its text to the solver without becoming a sentence."""

import copy
import dataclasses
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from enum import Enum
from random import Random

import numpy as np
import pytest

from cnf.encoding.kernel import negation_assumptions
from cnf.errors import AmbiguityWarning
from cnf.parsing.fast_parser import ClauseOutline
from cnf.parsing.parser import read_query
from kb import Answer, KnowledgeBase, ParseError, Symbol, parse, valid
from tests.marks import needs_fast_paths
from tests.oracle import assignments, holds

SPELLINGS = ["A", "v", "P[1,2]", "P[1, 2]", '"A"', '"q r"', "é", "e\u0301", "f(a)"]
VARIABLES = {name: at for at, name in enumerate(["A", "v", "P[1,2]", "q r", "é", "f(a)"], 1)}
SIGNS = [*[" | ", " & ", " => "] * 4, " v ", "∨", " and ", "->", " implies ", " xor ", " <=> "]


def random_text(random, depth):
    negations = "".join(random.choices(["~", "not ", "¬", "!"], k=random.choice([0, 0, 1, 1, 2])))
    if not depth or random.random() < 0.4:
        odd = ["true", "false", "atmost(1, A, v)", "~", "A A"]
        return negations + random.choice(odd if random.random() < 0.03 else SPELLINGS)
    text = random_text(random, depth - 1)
    for _ in range(random.randint(1, 3)):
        text += random.choice(SIGNS) + random_text(random, depth - 1)
    return f"{negations}({text})" if random.random() < 0.6 else text


@pytest.mark.filterwarnings("ignore")
@needs_fast_paths
def test_an_outline_is_false_in_the_rows_where_the_sentence_is():
    random, lengths = Random(0), []
    rows = [
        (row, {VARIABLES[name] * (1 if value else -1) for name, value in row.items()})
        for row in assignments(VARIABLES)
    ]
    for _ in range(5000):
        text = random_text(random, random.randint(1, 2))
        try:
            outline = read_query(text)
        except ParseError:
            continue
        if isinstance(outline, ClauseOutline):
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                sentence = parse(text)
            [negation] = negation_assumptions(outline, VARIABLES)
            lengths.append(len(negation))
            for row, literals in rows if len(negation) > 1 else rows[::9]:
                assert literals.issuperset(negation) != holds(sentence, row), text
    assert sum(length > 2 for length in lengths) > 150


@pytest.mark.parametrize("size", [62, 63, 64, 65, 200])
def test_long_clauses_keep_their_signs(size):
    names = [f"P{at}" for at in range(size)]
    text = f"{' & '.join(names[:-1])} => {names[-1]}"
    answer = KnowledgeBase(" | ".join(names)).ask(text)
    assert answer.counterexample == {name: name != names[-1] for name in names}
    assert answer.query == parse(text)


@pytest.mark.parametrize(
    "duplicate",
    [copy.copy, copy.deepcopy, dataclasses.replace, lambda a: pickle.loads(pickle.dumps(a))],
)
def test_an_answer_is_whole_though_nobody_has_read_it(duplicate):
    kb = KnowledgeBase("P => Q")
    answer = kb.ask("Q -> P")
    kb.retract("P => Q")
    kb.tell("R; ~Q")
    twin = duplicate(answer)
    assert type(twin) is Answer
    assert (twin.query, twin.entailed, twin.inconsistent) == (parse("Q => P"), False, False)
    assert twin.counterexample == {"P": False, "Q": True}


def test_fields_can_be_set_and_matched():
    answer = KnowledgeBase("P => Q").ask("Q => P")
    assert answer.query is answer.query
    answer.query, answer.counterexample = "any text", None
    match answer:
        case Answer(query, False, None):
            assert query == "any text"
        case _:
            pytest.fail("the fields are not as they were set")


def test_a_bad_query_is_refused_even_when_the_time_is_up():
    kb = KnowledgeBase("P")
    with pytest.raises(ParseError):
        kb.ask("P =>", timeout=0)
    assert kb.ask("P | ~P", timeout=0).query == parse("P | ~P")


class Spelled(str, Enum):
    NAME, RULE = "P", "P => Q"


@pytest.mark.parametrize(
    ("name", "rule"), [tuple(Spelled), np.array(["P", "P => Q"])], ids=["enum", "numpy"]
)
def test_a_subclass_of_str_is_text(name, rule):
    kb = KnowledgeBase([rule, Symbol(name)])
    assert parse(rule) == parse("P => Q")
    assert all([kb.ask(rule), kb.ask(Symbol(name)), kb.why(rule).entailed])
    assert [answer.entailed for answer in kb.ask_many([rule, name])] == [True, True]
    assert not valid(rule)
    assert kb.count(over=[name]) == 1
    assert KnowledgeBase(rule).minimize({name: -2, rule: 1}).cost == -1
    kb.retract(rule)
    assert kb.backbone() == {"P": True}


def test_an_ambiguity_in_a_batch_is_warned_of_once():
    kb, queries = KnowledgeBase("P"), ["P"] * 600 + ["P# x"]
    with ThreadPoolExecutor(2) as pool, pytest.warns(AmbiguityWarning) as caught:
        read = [answer.query for answer in kb.ask_many(queries, executor=pool)]
    assert read[-1] == parse("P")
    assert [each.filename for each in caught] == [__file__]

"""Prints what `test_fast_paths.py` compares. It runs in a process of its own, for the switch."""

import io
import json
import sys
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from random import Random

from lark import Lark
from sympy.logic import boolalg

from cnf import to_cnf
from kb import EntailError, KnowledgeBase, parse
from tests.oracle import cases
from tests.texts import COMMON, nested_text

CALLS = Counter()


def count_calls(owner, name):
    real = getattr(owner, name)

    def counted(*arguments, **options):
        CALLS[name] += 1
        return real(*arguments, **options)

    setattr(owner, name, counted)


def calls_in(work):
    """How many times it runs lark and sympy."""
    CALLS.clear()
    work()
    return CALLS["parse"], CALLS["to_cnf"]


def load(text):
    return KnowledgeBase.load(io.StringIO(text))


def calls_in_a_query():
    count_calls(Lark, "parse")
    count_calls(boolalg, "to_cnf")
    kb = KnowledgeBase("A; B")
    return calls_in(lambda: kb.ask("A | ~B"))


def calls():
    """Every sentence has a new shape, since sympy converts each shape only once."""
    found = {"query": calls_in_a_query()}
    kb = load("A; B; C; D; E")
    found["file"] = calls_in(lambda: load("A\nA | B | C\nA <=> B\nA | B & C\nB\n").ask("A"))
    found["tell"] = calls_in(lambda: kb.tell("A & B & C => D"))
    found["small query"] = calls_in(lambda: kb.ask("A <=> B & C"))
    found["batch"] = calls_in(lambda: list(kb.ask_many(["A", "A | B | C | D | E", "B"])))
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        found["worker"] = pool.submit(calls_in_a_query).result()
    return found


def outcome(work):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = work()
        except EntailError as error:
            result = f"{type(error).__name__}: {error}"
    return str(result), [str(each.message) for each in caught]


def answer(query):
    found = KnowledgeBase("A | b2; P => Q").ask(query)
    return found.query, found.entailed, found.counterexample


def loaded(text):
    kb = load(f"first\nsecond\n{text}\nthird\nlast\n")
    return [(str(entry), entry.source) for entry in kb], kb.symbols, kb.count()


def clauses(text):
    formula = to_cnf(text)
    return list(formula), formula.names


def reported(text):
    from kb.cli import main

    streams = sys.stdin, sys.stdout, sys.stderr
    sys.stdin = io.TextIOWrapper(io.BytesIO(f"A\n{text}\nb2\n".encode()), encoding="utf-8")
    sys.stdout = sys.stderr = shown = io.StringIO()
    try:
        return main(["ask", sys.argv[2], "--queries", "-"]), shown.getvalue()
    finally:
        sys.stdin, sys.stdout, sys.stderr = streams


def outcomes():
    random = Random(0)
    texts = [nested_text(random, random.randint(0, 5), COMMON).text for _ in range(40)]
    texts += [typed for typed, *_ in cases("spellings.tsv")]
    texts += ["not[P]", "Equivalent(A,b2)", "Nand[A].x", "A |-Q", "A# x", "p | P", "T", "A | New"]
    texts += ["A | false", "A | A | ~A", "goal: A", "A &", "(A", '""', "e\u0301 | é", "A\r| Q"]
    texts += [" | ".join(["A", "~Q", "P"] * size) for size in (4, 8, 40)]
    steps = parse, answer, loaded, clauses, reported
    return {
        f"{step.__name__} {text}": outcome(partial(step, text)) for text in texts for step in steps
    }


if __name__ == "__main__":
    print(json.dumps({"calls": calls, "outcomes": outcomes}[sys.argv[1]]()))

"""Minimal DNF and CNF, against a search over every cube."""

import heapq
import json
from itertools import product
from random import Random
from xml.etree import ElementTree

import pytest

from kb import (
    And,
    ArgumentError,
    EntailWarning,
    InconsistentError,
    KnowledgeBase,
    LimitError,
    Not,
    Or,
    Symbol,
    UndecidedError,
    Xor,
    equivalent,
    minimal_form,
    parse,
    simplify,
)
from kb.questions import two_level


def models(width):
    return [dict(zip("ABCD", row, strict=False)) for row in product((False, True), repeat=width)]


def minterms(rows, width):
    """It mentions every symbol, even with no rows."""
    terms = [
        And(Symbol(name) if value else ~Symbol(name) for name, value in models(width)[row].items())
        for row in rows
    ]
    return Or(*terms, And(~Symbol("A"), *map(Symbol, "ABCD"[:width])))


def least(on, off, width):
    """The fewest literals and then terms, by Dijkstra's search over the sets of uncovered rows."""
    rows, cubes = list(product((0, 1), repeat=width)), []
    for cube in product((0, 1, None), repeat=width):
        held = {
            at
            for at, row in enumerate(rows)
            if all(want in (None, bit) for want, bit in zip(cube, row, strict=True))
        }
        if not held & off:
            cubes.append((width - cube.count(None), held))
    queue, seen = [(0, 0, tuple(sorted(on)))], set()
    while True:
        literals, terms, left = heapq.heappop(queue)
        if not left:
            return literals, terms
        if left not in seen:
            seen.add(left)
            for size, held in cubes:
                if left[0] in held:
                    rest = tuple(row for row in left if row not in held)
                    heapq.heappush(queue, (literals + size, terms + 1, rest))


def check(on, off, width, form):
    free = set(range(2**width)) - on - off
    rules = KnowledgeBase(Not(minterms(free, width)))
    found = rules.minimal_form(minterms(on | set(sorted(free)[::2]), width), form)
    assert found.optimal
    assert all(found.sentence.evaluate(models(width)[row]) == (row in on) for row in on | off)
    wanted = least(on, off, width) if form == "dnf" else least(off, on, width)
    assert (found.literals, len(found.terms)) == wanted
    drawn = json.loads(found.to_json())["karnaugh_map"]
    for cells, values in zip(drawn["cells"], drawn["values"], strict=True):
        assert values == [None if cell in free else cell in on for cell in cells]
    for group in drawn["groups"]:
        values = [parse(group["term"]).evaluate(model) for model in models(width)]
        assert group["cells"] == [at for at, value in enumerate(values) if value == (form == "dnf")]


@pytest.fixture(params=["table", "row generation"])
def either_search(request, monkeypatch):
    if request.param != "table":
        monkeypatch.setattr(two_level, "MOST_TABLED_SYMBOLS", 0)


@pytest.mark.usefixtures("either_search")
@pytest.mark.parametrize("form", ["dnf", "cnf"])
def test_every_function_of_three_symbols(form):
    for table in range(256):
        on = {row for row in range(8) if table >> row & 1}
        check(on, set(range(8)) - on, 3, form)


@pytest.mark.usefixtures("either_search")
@pytest.mark.parametrize("form", ["dnf", "cnf"])
def test_four_symbols_with_dont_cares(form):
    random = Random(form)
    for _ in range(40):
        kinds = random.choices("10x", [5, 3, 2] if form == "dnf" else [3, 5, 2], k=16)
        on, off = ({at for at, kind in enumerate(kinds) if kind == each} for each in "10")
        check(on, off, 4, form)


def test_a_hundred_symbols_need_no_truth_table():
    pairs = [f"a{at} & b{at}" for at in range(50)]
    given = parse(" | ".join(f"({pair} & c) | ~(c | ~({pair}))" for pair in pairs))
    found = minimal_form(given)
    assert found.optimal
    assert set(found.terms) == set(map(parse, pairs))
    assert json.loads(found.to_json())["karnaugh_map"] is None


@pytest.mark.parametrize(
    ("text", "dnf", "cnf"),
    [
        ("P | ~P", "true", "true"),
        ("P & ~P", "false", "false"),
        ("true", "true", "true"),
        ("atleast(2, A, B, C)", "A & B | A & C | B & C", "(A | B) & (A | C) & (B | C)"),
    ],
)
def test_simplify_gives_a_plain_sentence(text, dnf, cnf):
    assert simplify(text, form="dnf") == parse(dnf)
    assert simplify(text, form="CNF", solver="dpll") == parse(cnf)


def test_a_search_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(two_level, "SECONDS_TO_IMPROVE", 0)
    given = "~(A & B & C) & (A | B | C)"
    found = minimal_form(given)
    assert not found.optimal
    assert "not proved minimal" in str(found)
    assert json.loads(found.to_json())["reason"] == "timed out after 0 s"
    with pytest.warns(EntailWarning, match="not proved minimal"):
        assert equivalent(simplify(given, form="dnf"), given)


def test_errors(monkeypatch):
    monkeypatch.setattr(two_level, "MOST_LITERALS", 100)
    with pytest.raises(LimitError, match="at most 100 literals"):
        simplify(Xor(Symbol(f"x{at}") for at in range(30)), form="dnf")
    with pytest.raises(ArgumentError, match="'dnf' or 'cnf'"):
        simplify("P", form="nnf")
    with pytest.raises(UndecidedError):
        simplify("P xor Q", form="dnf", timeout=0)
    with pytest.raises(InconsistentError):
        KnowledgeBase("P & ~P").simplify("P", form="cnf")


def test_assumptions_give_dont_cares_too():
    rules = KnowledgeBase("R => ~(P & Q)")
    assert rules.minimal_form("P xor Q").literals == 4
    with rules.assuming("R"):
        assert rules.simplify("P xor Q", form="dnf") == parse("P | Q")


def test_the_map_is_in_gray_order():
    found = KnowledgeBase("~(A & B & C)").minimal_form("~A & C | A & B & ~C")
    assert str(found).splitlines()[3:] == [
        "A \\ B C  00  01   11   10",
        "0        0   1 b  1 b  0",
        "1        0   0    X a  1 a",
        "",
        "a: A & B  (cells 6, 7)",
        "b: ~A & C  (cells 1, 3)",
        "X: don't care",
    ]


def test_names_stay_text_in_html():
    page = ElementTree.fromstring(minimal_form(Symbol("<i>") & Symbol("B"))._repr_html_())
    assert page.find(".//i") is None
    assert "<i>" in "".join(page.find(".//th").itertext())

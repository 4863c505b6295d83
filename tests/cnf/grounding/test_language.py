import pickle
import random
from fractions import Fraction
from pathlib import Path

import pytest

from cnf import parse
from cnf.errors import EntailError
from cnf.grounding import Scope, as_value, is_schema_text, read_schema, read_value, value_text
from cnf.parsing.signs import Fault
from cnf.sentence import And, AtLeast, Implies, Not, Or, Symbol
from tests.cnf.grounding.helpers import ground, scope_of

SPELLINGS = Path(__file__).parents[2] / "cases" / "spellings.tsv"


@pytest.mark.parametrize(
    ("schema", "written"),
    [
        ("forall x in {a, b}: Man(x) => Mortal(x)", "Man(a) => Mortal(a); Man(b) => Mortal(b)"),
        ("A & ∃x∈1..2: P[x] -> B", "A & ((P[1] => B) | (P[2] => B))"),
        ("(forall x in 1..2: P[x]) | B", "P[1] & P[2] | B"),
        ("~exists x, y in 1..2 if x <= y: R[x,y]", "~(R[1,1] | R[1,2] | R[2,2])"),
        ("forall x in {a, b}: P(x), Q |- R", "(P(a) & P(b)) & Q => R"),
        ("forall X in {a}: p(X) :- q(f(X), N), r", "q(f(a),4) & r => p(a)"),
        ("atmost(1000, price[o]*P[o] for o in price)", "atmost(1000, 900*P[motor], 39.9*P[rack])"),
        ("exactly(N-3, Off, (i+1)*On[i] for i in 1..2)", "exactly(1, Off, 2*On[1], 3*On[2])"),
        ("for k in -1..0: atmost(k, A) | atleast(k, B)", "false | true; atmost(0,A)|atleast(0,B)"),
        ("all(P[i] for i in 1..0) & any(P[i] for i in {})", "true & false"),
        ("for x in next for y in next[x]: E[x][y].on", "E[a][b].on; E[a][c].on; E[b][c].on"),
        ("for x in {7}: P[x div 2, x mod 4, -x, max(x, 9), len(Day), 01]", "P[3,3,-7,9,7,01]"),
        ("for x in Day if not (x < 6 or x not in {1..6}): P[x]", "P[6]"),
        ("xor(s for s in {Rain, Snow})", "Rain xor Snow"),
        ('for c in {"New York"}: P[c, "N"] & "P[c]"', '"P[New York,N]" & "P[c]"'),
        (
            "for v in {1}: for & in | all & any v let & forall[v]",
            "for&in | all&any | let&forall[1]",
        ),
        ("any(P[x] # (for\n for x in {2*i for i in 1..2}).", "P[2] | P[4]"),
    ],
)
def test_a_schema_stands_for_its_instances(schema, written):
    assert is_schema_text(schema, scope_of())
    instances = read_schema(schema).instances(scope_of(), lambda *_: None)
    assert [sentence for _, sentence in instances] == list(map(parse, written.split(";")))


@pytest.mark.filterwarnings("ignore")
def test_every_spelling_means_the_same_in_a_schema():
    compared = 0
    for row in SPELLINGS.read_text("utf-8").splitlines():
        text = row.split("\t")[0]
        try:
            expected = parse(text)
        except EntailError:
            continue
        assert not is_schema_text(text, Scope())
        assert read_schema(f"for _ in 1..1: {text}").sentence(Scope(), lambda *_: None) == expected
        compared += 1
    assert compared > 20


@pytest.mark.parametrize(
    "text", ["for v in", "let => all(x)", "forall or in", "N & ~(N | Day)", '"P[N]" # for x in S']
)
def test_ordinary_text_is_no_schema(text):
    assert not is_schema_text(text, scope_of())


@pytest.mark.parametrize("text", ["P[N]", "~f(g(1, N))", "atmost(N, A)", "atmost(9, N*A)"])
def test_a_value_of_let_makes_a_schema(text):
    assert is_schema_text(text, scope_of())
    assert not is_schema_text(text, Scope())


@pytest.mark.parametrize(
    "given", [-3, Fraction(1, 3), 0.1, "not", "7", range(2, 5), ["a b", 1], {"a": {1: [2]}}, []]
)
def test_a_value_reads_back(given):
    value = as_value(given)
    assert read_value(value_text(value), Scope()) == value
    assert pickle.loads(pickle.dumps(Scope().define("v", value)))["v"] == value


def random_number(rng, variables, depth=2):
    """The same expression for a schema and for Python."""
    if not depth or rng.random() < 0.4:
        leaf = rng.choice([*variables, str(rng.randint(-2, 3))])
        return leaf, lambda at: at[leaf] if leaf in at else int(leaf)
    (a, f), (b, g) = (random_number(rng, variables, depth - 1) for _ in "ab")
    return rng.choice(
        [
            (f"({a} + {b})", lambda at: f(at) + g(at)),
            (f"({a}-{b}*2)", lambda at: f(at) - g(at) * 2),
            (f"({a} div 2)", lambda at: f(at) // 2),
            (f"({a} mod 3)", lambda at: f(at) % 3),
            (f"abs({a})", lambda at: abs(f(at))),
            (f"min({a}, {b})", lambda at: min(f(at), g(at))),
        ]
    )


def random_loop(rng, variables):
    name = f"x{len(variables)}"
    low, first = random_number(rng, variables, 1)
    (a, f), (b, g) = (random_number(rng, [*variables, name]) for _ in "ab")

    def bindings(at):
        for value in range(first(at), 4):
            inner = {**at, name: value}
            if f(inner) < g(inner) or (f(inner) != 1 and value > 0):
                yield inner

    text = f"{name} in {low}..3 if {a} < {b} or {a} != 1 and {name} > 0"
    return text, bindings, [*variables, name]


def random_sentence(rng, variables, depth):
    if not depth:
        (a, f), (b, g) = (random_number(rng, variables) for _ in "ab")
        return f"P[{a},{b}]", lambda at: Symbol(f"P[{f(at)},{g(at)}]")
    loop, bindings, inner = random_loop(rng, variables)
    body, build = random_sentence(rng, inner, depth - 1)
    other, build_other = random_sentence(rng, variables, depth - 1)

    def each(at):
        return [build(binding) for binding in bindings(at)]

    return rng.choice(
        [
            (f"any({body} for {loop})", lambda at: Or(each(at))),
            (f"~all({body} for {loop})", lambda at: Not(And(each(at)))),
            (f"({other} => ∀ {loop}: {body})", lambda at: Implies(build_other(at), And(each(at)))),
            (f"(exists {loop}: {body})", lambda at: Or(each(at))),
            (
                f"atleast(2, {other}, {body} for {loop})",
                lambda at: AtLeast(2, build_other(at), each(at)),
            ),
        ]
    )


@pytest.mark.parametrize("seed", range(100))
def test_grounding_agrees_with_python_loops(seed):
    rng = random.Random(seed)
    outer, firsts, variables = random_loop(rng, [])
    inner, seconds, variables = random_loop(rng, variables)
    body, build = random_sentence(rng, variables, rng.randint(0, 2))
    expected = [(tuple(at.items()), build(at)) for first in firsts({}) for at in seconds(first)]
    assert ground(f"for {outer}, {inner}: {body}")[0] == expected


def test_damaged_text_is_read_or_refused():
    rng, scope, refused = random.Random(1), scope_of(), 0
    texts = [
        "for x in 1..N , p in Person if x mod 2 == 1 : B[ x - 1 , p ] <=> ∃ y in Day : f( y )",
        "atmost( N , price[ o ] * P[ o ] for o in price if o not in { a , 1.5 } )",
        'let t = { a : { x * 2 for x in 1 .. 3 } , "b" : min( Day ) div 2 }',
    ]
    words = " ".join(texts).split()
    for _ in range(1500):
        parts = rng.choice(texts).split()
        at = rng.randrange(len(parts))
        parts[at : at + rng.randint(0, 2)] = rng.choices(words, k=rng.randint(0, 1))
        text = " ".join(parts)
        try:
            read = read_schema(text)
            if hasattr(read, "evaluate"):
                value_text(read.evaluate(scope))
            else:
                list(read.instances(scope, lambda *_: None))
        except Fault as fault:
            offset, refused = fault.offset, refused + 1
        else:
            offset = 0
        assert 0 <= offset <= len(text)
    assert 0 < refused < 1500

"""Every question about nested, negated, fractional and huge sums, against truth tables."""

from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

from cnf import And, AtLeast, AtMost, Exactly, Iff, Implies, Not, Or, Symbol, Xor
from cnf.encoding.kernel import Circuit, literal_of
from cnf.parsing.parser import parse
from kb import KnowledgeBase
from kb.engine import incremental
from tests.oracle import assignments, holds

pytestmark = pytest.mark.filterwarnings("ignore")

NAMES = "ABCDEG"
ROWS = assignments(NAMES)
HURRIED = {"restart_interval": 1, "reduce_interval": 2, "inprocess_interval": 2}


def random_literal(random):
    symbol = Symbol(random.choice(NAMES))
    return Not(symbol) if random.random() < 0.3 else symbol


def random_sum(random, depth):
    operands = [
        random_rule(random, depth - 1)
        if depth and random.random() < 0.2
        else random_literal(random)
        for _ in range(random.randint(3, 7))
    ]
    unit = random.choice((0, 1, Fraction(1, 4), 2**61, 10**30))
    weights = [unit * random.randint(0, 5) + random.randint(1, 1 + bool(unit)) for _ in operands]
    bound = sum(weight for weight in weights if random.random() < 0.5)
    kind = random.choice((AtLeast, AtLeast, AtMost, AtMost, Exactly))
    return kind(bound, *(weight * each for weight, each in zip(weights, operands, strict=True)))


def random_rule(random, depth=1):
    kind, inner = (
        random.choice((None, None, Not, Implies, Implies, Or, Iff, Xor)),
        random_sum(random, depth),
    )
    if kind in (None, Not):
        return Not(inner) if kind else inner
    return kind(random.choice((random_literal(random), random_sum(random, 0))), inner)


def rows_of(*sentences):
    return [row for row in ROWS if all(holds(each, row) for each in sentences)]


def knowing(rules):
    kb = KnowledgeBase()
    kb.tell(Or(*map(Symbol, NAMES), Not(Symbol("A"))), "names")
    for index, rule in enumerate(rules):
        kb.tell(rule, f"rule{index}")
    return kb


def forced_in(rows):
    return {name: rows[0][name] for name in NAMES if len({row[name] for row in rows}) == 1}


@pytest.mark.parametrize(
    ("solver", "options", "most_conflicts", "seeds"),
    [
        ("cdcl", {}, 5000, 12),
        ("cdcl", HURRIED, 5000, 12),
        ("cdcl", HURRIED, 1, 6),
        ("dpll", {}, 5000, 2),
        ("portfolio", {}, 5000, 1),
    ],
)
def test_asking_while_rules_come_and_go(monkeypatch, solver, options, most_conflicts, seeds):
    monkeypatch.setattr(incremental, "FEWEST_DEAD_VARIABLES", 0)
    monkeypatch.setattr(incremental, "MOST_CONFLICTS", most_conflicts)
    for seed in range(seeds):
        random = Random(seed)
        rules = {"rule0": random_rule(random)}
        kb = knowing(rules.values())
        for step in range(20):
            if rules and (len(rules) > 2 or random.random() < 0.3):
                label = random.choice(list(rules))
                kb.retract(label)
                del rules[label]
            else:
                rules[f"later{step}"] = random_rule(random)
                kb.tell(rules[f"later{step}"], f"later{step}")
            assumed = [random.choice((random_literal, random_rule))(random)][: step % 2]
            rows = rows_of(*rules.values(), *assumed)
            with kb.assuming(*assumed):
                for query in (random_rule(random), Or(*(random_literal(random) for _ in "123"))):
                    answer = kb.ask(query, solver, **options)
                    assert bool(answer) == all(holds(query, row) for row in rows)
                    if not answer:
                        assert dict(answer.counterexample) in rows
                        assert not holds(query, answer.counterexample)
                if rows and not options and solver == "cdcl":
                    assert dict(kb.backbone()) == forced_in(rows)


@pytest.mark.parametrize(
    ("solver", "seeds"), [("cdcl", range(25)), ("dpll", range(3)), ("pysat:glucose4", [1])]
)
def test_the_other_questions(solver, seeds):
    for seed in seeds:
        random = Random(seed)
        rules = [random_rule(random) for _ in range(random.randint(2, 5))]
        if rows := rows_of(*rules):
            check_consistent(knowing(rules), rules, rows, random, solver)
        else:
            check_inconsistent(knowing(rules), rules, solver)


def check_consistent(kb, rules, rows, random, solver):
    assert sorted([each[name] for name in NAMES] for each in kb.models(solver=solver)) == [
        list(row.values()) for row in rows
    ]
    assert kb.count() == len(rows)
    assert dict(kb.backbone(solver=solver)) == forced_in(rows)
    assert {entry.label for entry in kb.redundant(solver=solver)} - {"names"} == {
        f"rule{at}" for at in range(len(rules)) if rows_of(*rules[:at], *rules[at + 1 :]) == rows
    }
    for finding in kb.check(solver=solver).findings:
        assert all(holds(each, row) for each in (finding.claim, *finding.forces) for row in rows)
    costs = {name: random.randint(1, 9) for name in NAMES}
    assert kb.minimize(costs).cost == min(sum(costs[n] for n in NAMES if row[n]) for row in rows)
    query = random_rule(random)
    assert rows_of(*rules, kb.simplify(query, solver=solver)) == rows_of(*rules, query)
    for literals in kb.abduce(query, list("ABC"), solver=solver):
        assert rows_of(*rules, *literals) == rows_of(*rules, *literals, query) != []
    claim = Or(rules[0], query)
    premises = [entry.sentence for entry in kb.why(claim).premises]
    assert not rows_of(*premises, Not(claim))
    for fewer in combinations(premises, len(premises) - 1) if premises else ():
        assert rows_of(*fewer, Not(claim))


def check_inconsistent(kb, rules, solver):
    subsets = [set(each) for n in range(len(rules) + 1) for each in combinations(set(rules), n)]
    failing = [each for each in subsets if not rows_of(*each)]
    assert {frozenset(e.sentence for e in each) for each in kb.conflicts(solver=solver)} == {
        frozenset(each) for each in failing if not any(other < each for other in failing)
    }
    repair = {entry.sentence for entry in next(kb.repairs(solver=solver))}
    assert set(rules) - repair not in failing
    assert len(set(rules) - repair) == max(len(each) for each in subsets if each not in failing)


def test_workers_get_the_sums():
    random = Random(1)
    rule = parse("atmost(7, 2*A, 3*B, 4*C, 5*D, 6*E)")
    queries = [Or(random_rule(random), Not(And(*map(Symbol, "BC")))) for _ in range(60)]
    queries += [Not(And(*map(Symbol, pair))) for pair in combinations(NAMES, 2)]
    with ThreadPoolExecutor(2) as executor:
        answers = list(map(bool, knowing([rule]).ask_many(queries, executor=executor)))
    assert answers == [not rows_of(rule, Not(query)) for query in queries]


def test_check_names_the_sum_that_kills_an_option():
    kb = KnowledgeBase()
    kb.tell("Frame")
    kb.tell("atmost(10, 6*Frame, 5*Motor, 2*Bell, 2*Rack, 1*Lamp)", "budget")
    kb.tell("Display => Motor")
    (dead,) = [each for each in kb.check().findings if each.kind == "dead"]
    assert (dead.symbol, dead.rule.label, dead.forces) == ("Motor", "budget", [parse("~Display")])


def test_equal_sums_share_a_gate():
    circuit = Circuit(keep_sums=True)
    literal = literal_of(circuit, parse("atleast(4, 1*A, 2*B, 3*C, 2*D)"))
    for text, sign in [
        ("atleast(7, 4*D, 2*B, 6*C, 2*A, 2*B)", 1),
        ("atleast(5, 2*A, 1*~A, 2*B, 3*C, 2*D)", 1),
        ("atmost(4, 1*~A, 2*~B, 3*~C, 2*~D)", 1),
        ("atmost(1.5, 0.5*A, 1*B, 1.5*C, 1*D)", -1),
    ]:
        assert literal_of(circuit, parse(text)) == sign * literal
    assert len(circuit.linear_gates) == 1
    circuit.release(circuit.hold())
    assert not circuit.linear_gates

import json
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

from cnf.formats.spreadsheet.costs import read_costs
from kb import (
    EntailError,
    EntailWarning,
    InconsistentError,
    KnowledgeBase,
    ParseError,
    UndecidedError,
)
from solvers.budget import OutOfBudgetError
from solvers.maxsat.oll import Oll
from tests.oracle import (
    EXAMPLES,
    as_text,
    holds,
    models,
    names_in,
    pigeonhole,
    random_clause_sentence,
    random_sentence,
)

pytestmark = pytest.mark.filterwarnings("ignore:the knowledge base never mentions")


def test_the_optimum_agrees_with_the_truth_table():
    random = Random(1)
    for turn in range(300):
        told = [
            random_clause_sentence(random, "ABCDEFG", random.randint(2, 3))
            for _ in range(turn % 12)
        ]
        told += [random_sentence(random, "ABCDEFG", 2) for _ in range(turn % 2)]
        numbers = [1, 1, 2, 7, 0, -3, 10**40, 0.1, Decimal("2.50"), Fraction(-1, 3)][: 2 + turn % 9]
        weights = {
            random_sentence(random, "ABCDEFGH", random.choice([0, 0, 1])): random.choice(numbers)
            for _ in range(turn % 15)
        }
        kb, rows = KnowledgeBase(told[1:]), models(told, names_in(*told, *weights))

        def cost(row, weights=weights):
            return sum(
                Fraction(str(weight)) for each, weight in weights.items() if holds(each, row)
            )

        for ask, choose in [(kb.minimize, min), (kb.maximize, max)]:
            with kb.assuming(told[:1]):
                if not rows:
                    with pytest.raises(InconsistentError, match="conflict"):
                        ask(weights)
                    continue
                found = ask(weights)
            assert (found.optimal, found.model in rows) == (True, True)
            assert found.cost == found.bound == cost(found.model) == choose(map(cost, rows))


@pytest.mark.parametrize("solver", ["walksat", "multiflip", "ga"])
def test_a_model_finder_claims_only_a_cost_of_nothing(entail, solver):
    def solve(text):
        return entail("solve", "-", "--solver", solver, "--timeout", 3, stdin=text)

    assert solve("h 1 2 0\n3 -1 0\n4 -2 0")[:1] == (10,)
    assert solve("h 1 2 0\n3 -1 0").code == 30
    assert not KnowledgeBase("A | B").minimize(solver=solver).optimal


@pytest.mark.parametrize(
    ("stop", "code"), [(OutOfBudgetError("timed out"), 3), (KeyboardInterrupt(), 130)]
)
def test_the_best_so_far_outlives_a_stop(entail, monkeypatch, stop, code):
    def stopped(*_):
        raise stop

    monkeypatch.setattr(Oll, "_add_totalizers", stopped)
    monkeypatch.setattr(Oll, "_merge_exclusions", lambda _: None)
    outcome = entail("optimize", "-", "--json", stdin="atleast(3, A, B, C, D)")
    found = json.loads(outcome.out)
    assert (outcome.code, found["optimal"]) == (code, False)
    assert 0 < found["bound"] < 3 <= found["cost"] == sum(found["model"].values())
    assert (
        entail("solve", "-", stdin="h 1 2 0\nh 1 3 0\nh 2 3 0\n1 -1 0\n1 -2 0\n1 -3 0").code == 10
    )


def test_no_model_in_time_is_no_result():
    with pytest.raises(UndecidedError):
        KnowledgeBase(as_text(pigeonhole(3))).minimize(timeout=0)
    with pytest.raises(EntailError, match="finite number"):
        KnowledgeBase("A").minimize({"A": float("nan")})


@pytest.mark.parametrize(
    "text",
    [
        'Part,Price\nA,"$1,200.50"\nB,(3)\n',
        "Preise\n\nTeil;Preis (€)\nA;1.200,50 €\nB;-3,00 €\n",
        "A\tCHF 1'200.50\nB\t−3.–\n",
        "sep=;\n;A;1\u00a0200,5 kr;\n;B;3-;\n",
        'A,"1200,5"\r\nB,-3e0\r\n',
        "Price,Part\n1200.50,A\n-3,B\n",
    ],
)
def test_tables_of_costs(file, text):
    assert [each[:2] for each in read_costs(file(text, "a.csv"), {"A", "B"})] == [
        ("A", 1200.5),
        ("B", -3),
    ]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("A,9,50", "3 cells"),
        ("A,n/a\nB,1", "no amount"),
        ("A;1,5\nB;2.5", "decimal mark"),
        ("A;1\nA;2", "already"),
        ("A;$1\nB;2 €", "one currency"),
        ("A;10%", "no amount"),
        ("Part;Price", "no row"),
    ],
)
def test_tables_that_are_refused(file, text, said):
    with pytest.raises(ParseError, match=said):
        read_costs(file(text, "a.csv"), {"A", "B"})


def test_a_mark_that_could_be_either_is_doubted(file):
    with pytest.warns(EntailWarning, match="1.200 is read as 1200"):
        read_costs(file("A;1.200", "a.csv"), {"A"})


def test_the_command_and_the_repl(entail, file):
    costs = file("Motr,900\nTotal,5\nhub gears,2\n~Lights,1\nDerailleur,3", "a.csv")
    code, out, err = entail(
        "optimize", EXAMPLES / "bicycle.kb", "--costs", costs, "--tell", "~Dynamo & ~Battery"
    )
    assert (code, out.splitlines()[:3]) == (
        0,
        ["optimal: total 3", '  2  "hub gears"', "  1  ~Lights"],
    )
    assert "did you mean Motor" in err
    script = f"load {EXAMPLES / 'car.uvl'}\nassume Heat pump\noptimize --attribute Price\noptimize"
    assert [line for line in entail(stdin=script).out.splitlines() if "total" in line] == [
        "optimal: total 9500",
        "optimal: total 8",
    ]
    assert entail("optimize", file("A; ~A")).code == 1
    assert (
        "did you mean Price" in entail("optimize", EXAMPLES / "car.uvl", "--attribute", "price").err
    )


def test_repairs_with_costs_and_rules_that_must_stay():
    random = Random(4)
    for _ in range(60):
        told = {
            str(n): random_clause_sentence(random, "ABC", random.randint(1, 2)) for n in range(8)
        }
        keep, costs = (
            random.sample(list(told), 2),
            {label: random.choice([0.5, 2, 7]) for label in random.sample(list(told), 4)},
        )
        free = [label for label in told if label not in keep]
        mending = [
            set(gone)
            for size in range(7)
            for gone in combinations(free, size)
            if models([told[each] for each in told if each not in gone])
        ]
        found = [
            {entry.label for entry in each}
            for each in KnowledgeBase(told).repairs(keep=keep, costs=costs)
        ]
        assert sorted(map(sorted, found)) == sorted(
            sorted(each) for each in mending if not any(other < each for other in mending)
        )
        totals = [sum(costs.get(label, 1) for label in each) for each in found]
        assert totals == sorted(totals)


def test_check_takes_those_too(entail):
    def retracted(*flags):
        return entail("check", "-", *flags, stdin="a: A; b: A => B; c: ~B").out

    assert "the least to retract:\n    c: ~B" in retracted("--keep", "a", "--cost", "b=5")
    assert "nothing that may be retracted" in retracted("--keep", "a", "--keep", "b", "--keep", "c")


@pytest.mark.parametrize("nothing", ["$ -  ", " -   € ", "£--"])
def test_a_dash_in_the_accounting_format_is_zero(file, nothing):
    assert read_costs(file(f"A\t{nothing}\nB\t2\n", "a.csv"), {"A", "B"})[0][:2] == ("A", 0)


def test_an_error_points_at_the_amount_or_at_nothing(file):
    with pytest.raises(ParseError) as caught:
        read_costs(file("Axle,TBD", "a.csv"), {"Axle"})
    assert caught.value.column == 6
    with pytest.raises(ParseError) as caught:
        read_costs(file("A;$1\nB;2 €", "a.csv"), {"A", "B"})
    assert "^" not in str(caught.value)


def test_a_large_budget_implies_a_looser_one():
    random = Random(0)
    terms = ", ".join(f"{random.randint(20, 2000)}*I{item}" for item in range(60))
    kb = KnowledgeBase(f"atmost(19000, {terms})")
    assert kb.ask(f"atmost(19100, {terms})")
    assert not kb.ask(f"atmost(18000, {terms})")

import runpy
from itertools import product
from random import Random

import pytest

from kb import KnowledgeBase, Truth
from tests.oracle import EXAMPLES

pytestmark = pytest.mark.filterwarnings("error::kb.EntailWarning")


def test_wumpus_world():
    kb = KnowledgeBase.load(EXAMPLES / "wumpus.kb")
    assert kb.ask("~Pit[1,2] & Pit[3,1] & Wumpus[1,3] & ~Pit[2,2] & ~Wumpus[2,2]")
    kb.retract("at-1-2")
    assert kb.decide("Pit[2,2]") is Truth.UNDETERMINED


def test_knights_and_knaves():
    assert KnowledgeBase.load(EXAMPLES / "knights.kb").decide("~A & B & ~C") is Truth.ENTAILED


def test_product_configuration():
    kb = KnowledgeBase.load(EXAMPLES / "bicycle.kb")
    assert all(entry.label for entry in kb)
    with kb.assuming("Road"):
        assert kb.decide("Belt") is Truth.CONTRADICTED
        assert kb.decide('"disc brakes"') is Truth.UNDETERMINED


def load(name, **let):
    return KnowledgeBase.load(EXAMPLES / f"{name}.kb", let=let)


def test_sudoku():
    kb = load("sudoku")
    rows = [[digit for (digit,) in row] for row in kb.model().grid("Cell").cells]
    boxes = [
        [digit for row in rows[top : top + 3] for digit in row[left : left + 3]]
        for top in (0, 3, 6)
        for left in (0, 3, 6)
    ]
    groups = [*rows, *zip(*rows, strict=True), *boxes]
    assert all(sorted(group) == list(range(1, 10)) for group in groups)
    assert kb.count() == 1


@pytest.mark.parametrize(("size", "solutions"), [(1, 1), (2, 0), (3, 0), (4, 2), (6, 4), (8, 92)])
def test_queens(size, solutions):
    assert load("queens", N=size).count() == solutions


def test_zebra():
    kb = load("zebra")
    assert kb.count() == 1
    assert kb.ask("At[japanese,5] & At[zebra,5] & At[norwegian,1] & At[water,1]")


def test_shifts():
    rows = load("shifts").model().grid("On").cells
    days = zip(*rows, strict=True)
    assert all(
        sorted(shift for cell in day for shift in cell) == ["early", "night"] for day in days
    )
    assert [sum(map(bool, row)) for row in rows] == [5, 5, 4]
    assert not any(row[d : d + 2] == (("night",), ("early",)) for row in rows for d in range(6))
    assert rows[0][2] == ()
    assert load("shifts", Days=8).model() is None


def test_the_river_takes_seven_crossings():
    assert [load("river", T=steps).count() for steps in range(1, 8)] == [0] * 6 + [2]
    assert load("river").ask("Carry[goat,1] & Carry[goat,4] & Carry[goat,7]")


@pytest.mark.parametrize("size", [2, 3, 6])
def test_a_cave_has_a_model_for_each_placing_of_pits_and_wumpus(size):
    others = size * size - 1
    assert load("cave", N=size).count() == others * 2**others


def test_the_agent_finds_the_gold_and_never_dies(capsys):
    agent = runpy.run_path(str(EXAMPLES / "wumpus_agent.py"), run_name="__main__")
    assert capsys.readouterr().out.endswith("Found the gold.\n")
    random, squares = Random(0), list(product(range(1, 6), repeat=2))
    for _ in range(10):
        wumpus, *pits = random.sample(squares[1:], 3)
        assert set(agent["explore"](5, set(pits), wumpus)).isdisjoint([wumpus, *pits])
    assert set(agent["explore"](5, set(), (5, 5))) == set(squares[:-1])

import runpy

from kb import KnowledgeBase, Truth
from tests.oracle import EXAMPLES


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


def test_sudoku(capsys):
    example = runpy.run_path(str(EXAMPLES / "sudoku.py"), run_name="__main__")
    *lines, verdict = capsys.readouterr().out.splitlines()
    rows = [line.split() for line in lines]
    boxes = [
        [digit for row in rows[top : top + 3] for digit in row[left : left + 3]]
        for top in (0, 3, 6)
        for left in (0, 3, 6)
    ]
    assert all(
        sorted(group) == list("123456789") for group in [*rows, *zip(*rows, strict=True), *boxes]
    )
    cells = zip(example["PUZZLE"].split(), " ".join(lines).split(), strict=True)
    assert all(clue in (".", digit) for clue, digit in cells)
    assert verdict == "This is the only solution."


def test_queens(capsys):
    runpy.run_path(str(EXAMPLES / "queens.py"), run_name="__main__")
    *lines, total = capsys.readouterr().out.splitlines()
    columns = [line.split().index("Q") for line in lines]
    assert all(
        len({each + slope * row for row, each in enumerate(columns)}) == 8 for slope in (-1, 0, 1)
    )
    assert total == "There are 92 solutions."

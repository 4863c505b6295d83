"""Solves a Sudoku through the Python API, and proves that the solution is the only one."""

from itertools import product

from kb import And, Exactly, KnowledgeBase, Sentence, Symbol

PUZZLE = """
. . 7 . . 2 8 . 4
. . . 5 . . . . 6
2 . 3 . . . . . .
. . . 3 . 9 6 . 1
1 . 5 4 . 6 7 . 3
6 . 9 7 . 5 . . .
. . . . . . 1 . 8
9 . . . . 4 . . .
7 . 4 2 . . 9 . .
"""
NINE = range(9)
DIGITS = range(1, 10)
Cell = Symbol("Cell")  # Cell[row, column, digit]


def rules() -> list[Sentence]:
    rows = [[(row, column) for column in NINE] for row in NINE]
    columns = [[(row, column) for row in NINE] for column in NINE]
    thirds = [range(start, start + 3) for start in (0, 3, 6)]
    boxes = [list(product(down, across)) for down, across in product(thirds, thirds)]
    one_digit_a_cell = [
        Exactly(1, (Cell[row, column, digit] for digit in DIGITS))
        for row, column in product(NINE, NINE)
    ]
    each_digit_once = [
        Exactly(1, (Cell[row, column, digit] for row, column in group))
        for group, digit in product(rows + columns + boxes, DIGITS)
    ]
    return [*one_digit_a_cell, *each_digit_once]


def main() -> None:
    kb = KnowledgeBase(rules())
    for (row, column), clue in zip(product(NINE, NINE), PUZZLE.split(), strict=True):
        if clue != ".":
            kb.tell(Cell[row, column, int(clue)])

    model = kb.model()
    if model is None:
        print("There is no solution.")
        return
    solution = {
        (row, column): digit
        for row, column, digit in product(NINE, NINE, DIGITS)
        if model[Cell[row, column, digit]]
    }
    for row in NINE:
        print(*(solution[row, column] for column in NINE))

    forced = kb.ask(And(Cell[row, column, digit] for (row, column), digit in solution.items()))
    print("This is the only solution." if forced else "There are other solutions.")


if __name__ == "__main__":
    main()

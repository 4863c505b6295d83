"""Places eight queens so that none attacks another, and counts the ways."""

from itertools import product

from kb import AtMost, Exactly, KnowledgeBase, Symbol

Queen = Symbol("Queen")


def queens(size: int) -> KnowledgeBase:
    kb, lines = KnowledgeBase(), range(size)
    squares = list(product(lines, lines))
    for line in lines:
        kb.tell(Exactly(1, (Queen[line, column] for column in lines)), label=f"row-{line}")
        kb.tell(Exactly(1, (Queen[row, line] for row in lines)), label=f"column-{line}")
    for offset in range(2 - size, size - 1):
        kb.tell(
            AtMost(1, (Queen[row, column] for row, column in squares if row - column == offset))
        )
    for total in range(1, 2 * size - 2):
        kb.tell(AtMost(1, (Queen[row, column] for row, column in squares if row + column == total)))
    return kb


def main(size: int = 8) -> None:
    kb = queens(size)
    model = kb.model()
    if model is None:
        print("There is no solution.")
        return
    for row in range(size):
        print(*("Q" if model[Queen[row, column]] else "." for column in range(size)))
    print(f"There are {kb.count()} solutions.")


if __name__ == "__main__":
    main()

"""An agent explores a cave by `tell` and `ask`, as in chapter 7 of Russell and Norvig.

It enters only squares that it has proved safe, and learns of the cave only through its percepts.
"""

from collections.abc import Iterator
from itertools import product
from pathlib import Path

from kb import KnowledgeBase

Square = tuple[int, int]


def neighbours(square: Square, size: int) -> list[Square]:
    x, y = square
    every = product(range(1, size + 1), repeat=2)
    return [(i, j) for i, j in every if abs(i - x) + abs(j - y) == 1]


def percept(square: Square, size: int, pits: set[Square], wumpus: Square) -> str:
    x, y = square
    near = neighbours(square, size)
    breeze = "" if pits.intersection(near) else "~"
    stench = "" if wumpus in near else "~"
    return f"{breeze}Breeze[{x},{y}] & {stench}Stench[{x},{y}]"


def explore(size: int, pits: set[Square], wumpus: Square) -> Iterator[Square]:
    """Yields each square that the agent enters, until no other is known to be safe."""
    kb = KnowledgeBase.load(Path(__file__).with_name("cave.kb"), let={"N": size})
    visited: set[Square] = set()
    frontier = {(1, 1)}
    while safe := [(x, y) for x, y in frontier if kb.ask(f"~Pit[{x},{y}] & ~Wumpus[{x},{y}]")]:
        square = min(safe)
        yield square
        kb.tell(percept(square, size, pits, wumpus))
        visited.add(square)
        frontier = frontier.union(neighbours(square, size)) - visited


def main() -> None:
    """The cave of the book's figure 7.2."""
    size, pits, wumpus, gold = 4, {(3, 1), (3, 3), (4, 4)}, (1, 3), (2, 3)
    for square in explore(size, pits, wumpus):
        print(f"{square} is safe. There: {percept(square, size, pits, wumpus)}")
        if square == gold:
            print("Found the gold.")
            return
    print("No other square is known to be safe.")


if __name__ == "__main__":
    main()

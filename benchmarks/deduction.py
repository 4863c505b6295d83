"""The lines of the proofs that `prove` finds, beside a book's, and its CPU time for each."""

from __future__ import annotations

import argparse
import csv
from pathlib import Path
from time import process_time

from benchmarks.harness import Scorecard
from kb import prove

LAWS = [
    "|- ((P -> Q) -> P) -> P",
    "|- P v ~P",
    "|- ~(P & ~P)",
    "|- (P -> Q) v (Q -> P)",
    "|- ~(P & Q) <-> (~P v ~Q)",
    "|- ~(P v Q) <-> (~P & ~Q)",
    "|- (P -> Q) <-> (~P v Q)",
    "|- ~(P -> Q) <-> (P & ~Q)",
    "|- (P & (Q v R)) <-> ((P & Q) v (P & R))",
    "|- ((P v Q) v R) <-> (P v (Q v R))",
    "|- ((P & Q) -> R) <-> (P -> (Q -> R))",
    "|- ~(P <-> ~P)",
    "|- ~(P <-> Q) <-> (P <-> ~Q)",
    "P -> (Q v R) |- (P -> Q) v (P -> R)",
    "(P & Q) -> R |- (P -> R) v (Q -> R)",
    "P v Q, P -> R, Q -> S |- R v S",
    "~R v ~S, P -> R, Q -> S |- ~P v ~Q",
    "(P -> Q) -> Q |- (Q -> P) -> P",
    "P <-> Q, Q <-> R |- P <-> R",
    "P <-> Q |- (P & Q) v (~P & ~Q)",
    "~P <-> ~Q |- P <-> Q",
]
# Pelletier (1986), problems 1 to 17, but for 6, 8, 15 and 16, which are above.
PELLETIER = [
    "|- (P -> Q) <-> (~Q -> ~P)",
    "|- ~~P <-> P",
    "|- ~(P -> Q) -> (Q -> P)",
    "|- (~P -> Q) <-> (~Q -> P)",
    "|- ((P v Q) -> (P v R)) -> (P v (Q -> R))",
    "|- P v ~~~P",
    "|- (((P v Q) & (~P v Q)) & (P v ~Q)) -> ~(~P v ~Q)",
    "Q -> R, R -> (P & Q), P -> (Q v R) |- P <-> Q",
    "|- P <-> P",
    "|- ((P <-> Q) <-> R) <-> (P <-> (Q <-> R))",
    "|- (P v (Q & R)) <-> ((P v Q) & (P v R))",
    "|- (P <-> Q) <-> ((Q v ~P) & (~Q v P))",
    "|- ((P & (Q -> R)) -> S) <-> (((~P v Q) v S) & ((~P v ~R) v S))",
]
CHAIN = ", ".join(f"P{index} -> P{index + 1}" for index in range(50)) + " |- P0 -> P50"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--book", type=Path, help="a folder of proofs, with ANSWERS.tsv")
    parser.add_argument("--basic", action="store_true", help="use no derived rule")
    options, score = parser.parse_args(), Scorecard()
    prove("P |- P")  # the imports are not timed
    book = _book(options.book) if options.book else {}
    lines, seconds = {}, []
    for argument in dict.fromkeys([*book, *LAWS, *PELLETIER, CHAIN]):
        start = process_time()
        lines[argument] = len(prove(argument, basic=options.basic).lines)
        seconds.append(process_time() - start)
        print(
            f"{lines[argument]:4} {book.get(argument, ''):4} {seconds[-1]:6.2f} s  {argument:.70}"
        )
    print(f"{sum(lines.values())} lines in all")
    score.at_least("lines of the shortest proof", min(lines.values()), 1)
    score.at_most("slowest, seconds", max(seconds), 1)
    if book:
        score.at_most(
            "lines / the book's", sum(map(lines.__getitem__, book)) / sum(book.values()), 1.25
        )
    score.finish()


def _book(folder: Path) -> dict[str, int]:
    """The lines of the book's proof of each argument."""
    with (folder / "ANSWERS.tsv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    return {
        row["argument"]: (folder / row["file"]).read_text(encoding="utf-8").count(":")
        for row in rows
    }


if __name__ == "__main__":
    main()

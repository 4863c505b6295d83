"""The corpus, and generated input to stand in for it.

A corpus folder has knowledge/NAME.kb or .dimacs, each with NAME.queries and NAME.answers, feature
models in feature-models/uvl and xml, and DIMACS files that ANSWERS.tsv lists as SAT or UNSAT.
projected/ has DIMACS files with `c ind` lines, and their counts in an ANSWERS.tsv of its own.
"""

from __future__ import annotations

import atexit
import shutil
import tempfile
from functools import cache
from itertools import product
from pathlib import Path
from random import Random
from typing import NamedTuple

from kb import KnowledgeBase


class RuleBase(NamedTuple):
    path: Path
    queries: list[str]
    answers: list[bool] | None


@cache
def scratch_folder() -> Path:
    folder = tempfile.mkdtemp(prefix="entail-benchmark-")
    atexit.register(shutil.rmtree, folder)
    return Path(folder)


def rule_bases(corpus: Path | None) -> list[RuleBase]:
    if corpus is None:
        return [_with_queries(cave_file(None, side)) for side in (30, 100)]
    found = []
    for queries in sorted(corpus.glob("knowledge/*.queries")):
        path = queries.with_suffix(".kb")
        answers = queries.with_suffix(".answers").read_text().splitlines()
        found.append(
            RuleBase(
                path if path.exists() else queries.with_suffix(".dimacs"),
                queries.read_text(encoding="utf-8").splitlines(),
                [answer == "entailed" for answer in answers],
            )
        )
    return found


def labelled_formulas(corpus: Path, *folders: str) -> dict[Path, str]:
    """The files under these folders, each with SAT or UNSAT."""
    rows = (line.split("\t") for line in (corpus / "ANSWERS.tsv").read_text().splitlines()[1:])
    prefixes = tuple(f"{folder}/" for folder in folders)
    return {corpus / row[0]: row[1] for row in rows if row[0].startswith(prefixes)}


def cave_file(corpus: Path | None, side: int) -> Path:
    if corpus is not None:
        return corpus / "knowledge" / f"wumpus-{side}.kb"
    path = scratch_folder() / f"wumpus-{side}.kb"
    path.write_text(cave(side))
    return path


def feature_model_file(size: int) -> Path:
    """Groups of ten features, and a constraint for each group."""
    random, lines = Random(size), ["features", "\tRoot", "\t\toptional"]
    for first in range(0, size, 10):
        lines += [f"\t\t\tf{first}", "\t" * 4 + random.choice(["or", "alternative", "optional"])]
        lines += ["\t" * 5 + f"f{number}" for number in range(first + 1, first + 10)]
    pairs = (random.sample(range(size), 2) for _ in range(size // 10))
    lines += ["constraints", *(f"\tf{one} => f{other}" for one, other in pairs)]
    path = scratch_folder() / f"features-{size}.uvl"
    path.write_text("\n".join(lines))
    return path


def cave(side: int) -> str:
    """A wumpus world in which about half of the safe squares have been visited."""
    random = Random(side)
    squares = list(product(range(1, side + 1), repeat=2))
    pits = {square for square in squares if random.random() < 0.1}
    wumpus = random.choice(squares)
    lines = ["exactly(1, " + ", ".join(f"Wumpus[{x},{y}]" for x, y in squares) + ")"]
    for x, y in squares:
        steps = ((x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1))
        near = [(i, j) for i, j in steps if 0 < i <= side and 0 < j <= side]
        lines += [
            f"Breeze[{x},{y}] <=> " + " | ".join(f"Pit[{i},{j}]" for i, j in near),
            f"Stench[{x},{y}] <=> " + " | ".join(f"Wumpus[{i},{j}]" for i, j in near),
            f"Safe[{x},{y}] <=> ~Pit[{x},{y}] & ~Wumpus[{x},{y}]",
        ]
        if (x, y) not in pits and (x, y) != wumpus and random.random() < 0.5:
            lines += [
                f"Safe[{x},{y}]",
                ("~" if pits.isdisjoint(near) else "") + f"Breeze[{x},{y}]",
                ("" if wumpus in near else "~") + f"Stench[{x},{y}]",
            ]
    return "\n".join(lines) + "\n"


def _with_queries(path: Path) -> RuleBase:
    random, names = Random(0), KnowledgeBase.load(path).symbols
    queries: dict[str, None] = {}
    while len(queries) < 5000:
        chosen = random.sample(names, random.randint(1, 4))
        queries[" | ".join(random.choice(["", "~"]) + name for name in chosen)] = None
    return RuleBase(path, list(queries), None)
